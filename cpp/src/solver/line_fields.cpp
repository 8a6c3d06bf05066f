// The fields of a wave on a line.
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "base/blocks.hpp"
#include "solver/cancellation.hpp"
#include "solver/chosen_points.hpp"
#include "solver/free_waves.hpp"
#include "solver/line_solution.hpp"
#include "solver/settings.hpp"

namespace screenwave::detail {
namespace {

constexpr double placing_seconds = 1e-8;

Sample incident_wave(const LineSolution& state, Point point, bool gradient) {
    Sample sum{};
    for (const auto& [weight, wave] : state.wave().lighting.terms) {
        sum.add(weight, free_wave(wave, state.setup().screen.k, point, gradient));
    }
    return sum;
}

/// What the total field has besides the scattered one: the incident wave, which by Babinet's
/// principle is joined by its reflection in the whole wall and is absent beyond it.
Sample background(const LineSolution& state, Point point, bool gradient) {
    const Setup& setup = state.setup();
    if (!setup.by_babinet()) {
        return incident_wave(state, point, gradient);
    }
    const double sign = setup.screen.boundary == Boundary::soft ? 1.0 : -1.0;
    Sample sum{};
    for (const auto& [weight, wave] : state.wave().lighting.terms) {
        if (lights(wave, point.y)) {
            Sample image = free_wave(wave, setup.screen.k, {.x = point.x, .y = -point.y}, gradient);
            image.du_dy = -image.du_dy;
            sum.add(weight, free_wave(wave, setup.screen.k, point, gradient));
            sum.add(sign * weight, image);
        }
    }
    return sum;
}

/// The method's field of a wall is either all that it scatters, or what its openings add.
bool is_less_wall(const LineSolution& state, Field which) {
    return which == Field::scattered && state.setup().screen.is_wall;
}

/// A block of points in the frame of the strips.
struct LocalPoints {
    LocalPoints(const LineSolution& state, std::span<const double> x, std::span<const double> y)
        : size(x.size()) {
        const Setup& setup = state.setup();
        Box box =
            Box::around({.x = setup.extent.start, .y = 0.0}, {.x = setup.extent.start, .y = 0.0});
        for (std::size_t n = 0; n < size; ++n) {
            const Point point = setup.to_local(Point{.x = x[n], .y = y[n]});
            box.add(point);
            along[n] = point.x;
            across[n] = point.y;
        }
        const double furthest = std::max({setup.extent.end - box.low.x, -box.low.y,
                                          box.high.x - setup.extent.start, box.high.y});
        const double tol = tolerance(setup.problem.method);
        shortfall = state.wave().rounding.at_points(setup.screen.k, furthest, tol);
        keep_worse(shortfall, cancellation_at_points(state.wave().cancellation, setup.screen.k,
                                                     furthest, tol, state.shortfall()));
    }

    [[nodiscard]] Point operator[](std::size_t n) const { return {.x = along[n], .y = across[n]}; }

    /// Writes the scattered field of the screen itself, or of the complementary one.
    void scatter(const LineSolution& state, Field which, FieldBlock block) {
        block.x = {along.data(), size};
        block.y = {across.data(), size};
        keep_worse(shortfall, is_less_wall(state, which)
                                  ? state.by_edge_waves().many_fields(block, true)
                                  : state.scattered().field(block));
    }

    std::size_t size;
    std::array<double, block_size> along;
    std::array<double, block_size> across;
    std::optional<Shortfall> shortfall;
};

bool is_tip(const Setup& setup, Point point) {
    if (point.y != 0.0) {
        return false;
    }
    const std::vector<Interval>& strips = setup.screen.strips;
    const double s = setup.in_first_cell(point.x).second;
    const auto index = interval_at(strips, s);
    return index && (s == strips[*index].start || s == strips[*index].end);
}

/// Turns the gradient that scatter() wrote into that of the total field, in the user's frame.
void complete_gradient(const LineSolution& state, Point point, Complex& du_dx, Complex& du_dy) {
    const Sample rest = background(state, point, true);
    if (std::isinf(rest.u.real()) || is_tip(state.setup(), point)) {
        du_dx = du_dy = scaled(state.factor(), infinity);
        return;
    }
    const Direction axis = state.setup().geometry.axis();
    const double sign = state.babinet_sign(point.y);
    const Complex along = state.factor() * (rest.du_dx + sign * du_dx);
    const Complex across = state.factor() * (rest.du_dy + sign * du_dy);
    du_dx = axis.x * along - axis.y * across;
    du_dy = axis.y * along + axis.x * across;
}

}  // namespace

std::size_t LineSolution::points_together(std::size_t count) const {
    const bool is_screen = problem_.method.get_if<EdgeWaves>() != nullptr && !setup_->is_grating();
    return is_screen ? by_edge_waves().points_together(count) : 0;
}

std::optional<Shortfall> LineSolution::scatter_together(Field which, const FieldBlock& all) const {
    std::vector<double> along(all.x.size());
    std::vector<double> across(all.x.size());
    for_each_block(all.x.size(), placing_seconds, [&](std::size_t first, std::size_t size) {
        const ChosenPoints finite(all.x.subspan(first, size), all.y.subspan(first, size),
                                  is_finite_point);
        // This refuses points that are too far away. One that is not finite stands at an edge.
        const LocalPoints local(*this, finite.x(), finite.y());
        finite.spread<double>({local.along.data(), local.size}, {&along[first], size},
                              setup_->extent.start);
        finite.spread<double>({local.across.data(), local.size}, {&across[first], size}, 0.0);
    });
    FieldBlock local = all;
    local.x = along;
    local.y = across;
    return by_edge_waves().many_fields(local, is_less_wall(*this, which));
}

std::optional<Shortfall> LineSolution::field(Field which, const FieldBlock& block) const {
    LocalPoints points(*this, block.x, block.y);
    if (which != Field::incident && !block.is_scattered) {
        points.scatter(*this, which, block);
    }
    for (std::size_t n = 0; n < points.size; ++n) {
        const Point point = points[n];
        if (!block.du_dx.empty()) {
            complete_gradient(*this, point, block.du_dx[n], block.du_dy[n]);
        } else if (which == Field::incident) {
            block.u[n] = scaled(factor(), incident_wave(*this, point, false).u);
        } else {
            const Complex u = babinet_sign(point.y) * block.u[n];
            block.u[n] =
                scaled(factor(), which == Field::total ? background(*this, point, false).u + u : u);
        }
    }
    return points.shortfall;
}

}  // namespace screenwave::detail
