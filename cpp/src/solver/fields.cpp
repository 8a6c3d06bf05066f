// A solution's fields at points in the user's frame: the incident wave, Babinet's principle and
// the placement, around the scattered field that a method supplies.
#include <array>
#include <cmath>
#include <screenwave/solver.hpp>

#include "solver/checks.hpp"
#include "solver/state.hpp"
#include "special/hankel.hpp"

namespace screenwave {
namespace {

using detail::block_size;
using detail::infinity;
using detail::not_a_number;
using detail::SolutionState;

/// A field and its gradient at one point, in the frame of the strips.
struct Sample {
    Complex u;
    Complex du_dx;
    Complex du_dy;
};

Sample incident_wave(const SolutionState& state, Point point, bool gradient) {
    const double k = state.setup->screen.k;
    if (const auto* direction = std::get_if<Direction>(&state.incident)) {
        const Complex u = std::polar(1.0, k * (direction->x * point.x + direction->y * point.y));
        const Complex slope(-k * u.imag(), k * u.real());
        return {.u = u, .du_dx = direction->x * slope, .du_dy = direction->y * slope};
    }
    const auto& source = std::get<Point>(state.incident);
    const double x = point.x - source.x;
    const double y = point.y - source.y;
    const double distance = std::hypot(x, y);
    if (k * distance == 0.0) {
        return {.u = infinity, .du_dx = infinity, .du_dy = infinity};
    }
    const Complex quarter_i(0.0, 0.25);
    const Complex slope = gradient ? -k * quarter_i * detail::hankel1(k * distance) : 0.0;
    return {.u = quarter_i * detail::hankel0(k * distance),
            .du_dx = slope * (x / distance),
            .du_dy = slope * (y / distance)};
}

/// What the total field has besides the scattered one: the incident wave, which for an aperture
/// is joined by its reflection in the whole wall and is absent beyond it.
Sample background(const SolutionState& state, Point point, bool gradient) {
    if (!state.setup->is_aperture()) {
        return incident_wave(state, point, gradient);
    }
    if (!state.is_lit(point.y)) {
        return {};
    }
    const double sign = state.setup->geometry.boundary() == Boundary::hard ? 1.0 : -1.0;
    const Sample direct = incident_wave(state, point, gradient);
    const Sample image = incident_wave(state, {.x = point.x, .y = -point.y}, gradient);
    if (std::isinf(direct.u.real())) {
        return direct;
    }
    return {.u = direct.u + sign * image.u,
            .du_dx = direct.du_dx + sign * image.du_dx,
            .du_dy = direct.du_dy - sign * image.du_dy};
}

/// Calls write(index, point, scattered) for each finite point, with the point in the frame of the
/// strips, and skip(index) for each other one.
template <class Write, class Skip>
std::optional<Shortfall> evaluate(const SolutionState& state, std::size_t count, const double* x,
                                  const double* y, bool gradient, const Write& write,
                                  const Skip& skip) {
    constexpr const char* what = "the distance to a field point";
    const detail::Setup& setup = *state.setup;
    const double allowed =
        std::max({detail::tolerance(setup.method), detail::notable_rounding, 4 * state.rounding});
    detail::WorstShortfall worst;
    detail::for_each_block(
        count, setup.costs.field_point, [&](std::size_t first, std::size_t size) {
            std::array<std::size_t, block_size> indices;
            std::array<double, block_size> along;
            std::array<double, block_size> across;
            std::size_t finite = 0;
            Point corner{.x = setup.extent.start, .y = 0.0};
            Point opposite = corner;
            for (std::size_t index = first; index < first + size; ++index) {
                if (!std::isfinite(x[index]) || !std::isfinite(y[index])) {
                    skip(index);
                    continue;
                }
                const Point point = setup.to_local(Point{.x = x[index], .y = y[index]});
                corner = {.x = std::min(corner.x, point.x), .y = std::min(corner.y, point.y)};
                opposite = {.x = std::max(opposite.x, point.x), .y = std::max(opposite.y, point.y)};
                indices[finite] = index;
                along[finite] = point.x;
                across[finite++] = point.y;
            }
            if (finite == 0) {
                return;
            }
            const double furthest = std::max({setup.extent.end - corner.x, -corner.y,
                                              opposite.x - setup.extent.start, opposite.y});
            worst.add(detail::rounding_shortfall(
                detail::phase_rounding(setup.screen.k, furthest, what), allowed, what));

            std::array<std::array<Complex, block_size>, 3> values;
            const std::size_t slopes = gradient ? finite : 0;
            worst.add(state.scattered->field({.x = {along.data(), finite},
                                              .y = {across.data(), finite},
                                              .u = {values[0].data(), finite},
                                              .du_dx = {values[1].data(), slopes},
                                              .du_dy = {values[2].data(), slopes}}));
            for (std::size_t n = 0; n < finite; ++n) {
                const double sign = state.babinet_sign(across[n]);
                write(indices[n], Point{.x = along[n], .y = across[n]},
                      Sample{.u = sign * values[0][n],
                             .du_dx = sign * values[1][n],
                             .du_dy = sign * values[2][n]});
            }
        });
    return worst.get();
}

/// The product, except that an infinite value stays infinite instead of turning into NaN.
Complex with_phase(const SolutionState& state, Complex value) {
    return std::isinf(value.real()) ? Complex(infinity) : state.phase * value;
}

bool is_tip(const detail::Screen& screen, Point point) {
    const auto index = point.y == 0.0 ? detail::interval_at(screen.strips, point.x) : std::nullopt;
    return index &&
           (point.x == screen.strips[*index].start || point.x == screen.strips[*index].end);
}

}  // namespace

std::optional<Shortfall> Solution::field(std::size_t count, const double* x, const double* y,
                                         Complex* out) const {
    return evaluate(
        *state_, count, x, y, false,
        [&](std::size_t index, Point point, const Sample& scattered) {
            out[index] = with_phase(*state_, background(*state_, point, false).u + scattered.u);
        },
        [&](std::size_t index) { out[index] = not_a_number; });
}

std::optional<Shortfall> Solution::scattered_field(std::size_t count, const double* x,
                                                   const double* y, Complex* out) const {
    return evaluate(
        *state_, count, x, y, false,
        [&](std::size_t index, Point, const Sample& scattered) {
            out[index] = with_phase(*state_, scattered.u);
        },
        [&](std::size_t index) { out[index] = not_a_number; });
}

std::optional<Shortfall> Solution::gradient(std::size_t count, const double* x, const double* y,
                                            Complex* du_dx, Complex* du_dy) const {
    const Direction axis = state_->setup->geometry.axis();
    return evaluate(
        *state_, count, x, y, true,
        [&](std::size_t index, Point point, const Sample& scattered) {
            const Sample rest = background(*state_, point, true);
            if (std::isinf(rest.u.real()) || is_tip(state_->setup->screen, point)) {
                du_dx[index] = du_dy[index] = infinity;
                return;
            }
            const Complex along = state_->phase * (rest.du_dx + scattered.du_dx);
            const Complex across = state_->phase * (rest.du_dy + scattered.du_dy);
            du_dx[index] = axis.x * along - axis.y * across;
            du_dy[index] = axis.y * along + axis.x * across;
        },
        [&](std::size_t index) { du_dx[index] = du_dy[index] = not_a_number; });
}

std::optional<Shortfall> Solution::insertion_loss(std::size_t count, const double* x,
                                                  const double* y, double* out) const {
    return evaluate(
        *state_, count, x, y, false,
        [&](std::size_t index, Point point, const Sample& scattered) {
            const double without = std::abs(incident_wave(*state_, point, false).u);
            const double with = std::abs(background(*state_, point, false).u + scattered.u);
            out[index] = std::isinf(without) ? 0.0 : 20 * std::log10(without / with);
        },
        [&](std::size_t index) { out[index] = not_a_number.real(); });
}

Complex Solution::field(double x, double y) const {
    Complex u;
    static_cast<void>(field(1, &x, &y, &u));
    return u;
}

Complex Solution::scattered_field(double x, double y) const {
    Complex u;
    static_cast<void>(scattered_field(1, &x, &y, &u));
    return u;
}

std::array<Complex, 2> Solution::gradient(double x, double y) const {
    Complex du_dx;
    Complex du_dy;
    static_cast<void>(gradient(1, &x, &y, &du_dx, &du_dy));
    return {du_dx, du_dy};
}

double Solution::insertion_loss(double x, double y) const {
    double loss = 0.0;
    static_cast<void>(insertion_loss(1, &x, &y, &loss));
    return loss;
}

}  // namespace screenwave
