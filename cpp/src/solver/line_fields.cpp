// The fields of one wave on a line.
#include <algorithm>
#include <array>
#include <cmath>

#include "solver/line_solution.hpp"
#include "solver/settings.hpp"
#include "special/hankel.hpp"

namespace screenwave::detail {
namespace {

/// A field and its gradient at one point, in the frame of the strips.
struct Sample {
    Complex u;
    Complex du_dx;
    Complex du_dy;
};

Sample incident_wave(const LineSolution& state, Point point, bool gradient) {
    const double k = state.setup().screen.k;
    if (const auto* direction = std::get_if<Direction>(&state.wave().incident)) {
        const Complex u = std::polar(1.0, k * (direction->x * point.x + direction->y * point.y));
        const Complex slope(-k * u.imag(), k * u.real());
        return {.u = u, .du_dx = direction->x * slope, .du_dy = direction->y * slope};
    }
    const auto& source = std::get<Point>(state.wave().incident);
    const double x = point.x - source.x;
    const double y = point.y - source.y;
    const double distance = std::hypot(x, y);
    if (k * distance == 0.0) {
        return {.u = infinity, .du_dx = infinity, .du_dy = infinity};
    }
    const Complex quarter_i(0.0, 0.25);
    const Complex slope = gradient ? -k * quarter_i * hankel1(k * distance) : 0.0;
    return {.u = quarter_i * hankel0(k * distance),
            .du_dx = slope * (x / distance),
            .du_dy = slope * (y / distance)};
}

/// What the total field has besides the scattered one: the incident wave, which for an aperture
/// is joined by its reflection in the whole wall and is absent beyond it.
Sample background(const LineSolution& state, Point point, bool gradient) {
    if (!state.setup().is_aperture()) {
        return incident_wave(state, point, gradient);
    }
    if (!state.wave().lights(point.y)) {
        return {};
    }
    const double sign = state.setup().geometry.boundary() == Boundary::hard ? 1.0 : -1.0;
    const Sample direct = incident_wave(state, point, gradient);
    const Sample image = incident_wave(state, {.x = point.x, .y = -point.y}, gradient);
    if (std::isinf(direct.u.real())) {
        return direct;
    }
    return {.u = direct.u + sign * image.u,
            .du_dx = direct.du_dx + sign * image.du_dx,
            .du_dy = direct.du_dy - sign * image.du_dy};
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
        shortfall = state.wave().rounding.at_points(setup.screen.k, furthest,
                                                    tolerance(setup.problem.method));
    }

    [[nodiscard]] Point operator[](std::size_t n) const { return {.x = along[n], .y = across[n]}; }

    /// Writes the scattered field of the screen itself, or of the complementary one.
    void scatter(const LineSolution& state, FieldBlock block) {
        block.x = {along.data(), size};
        block.y = {across.data(), size};
        keep_worse(shortfall, state.scattered().field(block));
    }

    std::size_t size;
    std::array<double, block_size> along;
    std::array<double, block_size> across;
    std::optional<Shortfall> shortfall;
};

bool is_tip(const Screen& screen, Point point) {
    const auto index = point.y == 0.0 ? interval_at(screen.strips, point.x) : std::nullopt;
    return index &&
           (point.x == screen.strips[*index].start || point.x == screen.strips[*index].end);
}

/// Turns the gradient that scatter() wrote into that of the total field, in the user's frame.
void complete_gradient(const LineSolution& state, Point point, Complex& du_dx, Complex& du_dy) {
    const Sample rest = background(state, point, true);
    if (std::isinf(rest.u.real()) || is_tip(state.setup().screen, point)) {
        du_dx = du_dy = infinity;
        return;
    }
    const Direction axis = state.setup().geometry.axis();
    const double sign = state.babinet_sign(point.y);
    const Complex along = state.wave().phase * (rest.du_dx + sign * du_dx);
    const Complex across = state.wave().phase * (rest.du_dy + sign * du_dy);
    du_dx = axis.x * along - axis.y * across;
    du_dy = axis.y * along + axis.x * across;
}

}  // namespace

std::optional<Shortfall> LineSolution::field(Field which, const FieldBlock& block) const {
    LocalPoints points(*this, block.x, block.y);
    if (which != Field::incident) {
        points.scatter(*this, block);
    }
    for (std::size_t n = 0; n < points.size; ++n) {
        const Point point = points[n];
        if (!block.du_dx.empty()) {
            complete_gradient(*this, point, block.du_dx[n], block.du_dy[n]);
        } else if (which == Field::incident) {
            block.u[n] = scaled(wave_.phase, incident_wave(*this, point, false).u);
        } else {
            const Complex u = babinet_sign(point.y) * block.u[n];
            block.u[n] = scaled(wave_.phase,
                                which == Field::total ? background(*this, point, false).u + u : u);
        }
    }
    return points.shortfall;
}

std::optional<Shortfall> LineSolution::insertion_loss(std::span<const double> x,
                                                      std::span<const double> y,
                                                      std::span<double> out,
                                                      std::size_t /*points_in_all*/) const {
    LocalPoints points(*this, x, y);
    std::array<Complex, block_size> u;
    points.scatter(*this, {.x = x, .y = y, .u = {u.data(), x.size()}, .du_dx = {}, .du_dy = {}});
    for (std::size_t n = 0; n < points.size; ++n) {
        const Point point = points[n];
        out[n] = loss_between(incident_wave(*this, point, false).u,
                              background(*this, point, false).u + babinet_sign(point.y) * u[n]);
    }
    return points.shortfall;
}

}  // namespace screenwave::detail
