// A solution's far field, density and properties. fields.cpp and power.cpp hold the rest.
#include <algorithm>
#include <array>
#include <cmath>
#include <screenwave/solver.hpp>
#include <stdexcept>
#include <utility>

#include "base/message.hpp"
#include "solver/checks.hpp"
#include "solver/state.hpp"

namespace screenwave {
namespace {

using detail::block_size;
using detail::not_a_number;
using detail::SolutionState;

/// A plane wave that meets an infinite strip or opening is cut off along two rays, and the far
/// field has a pole on each.
void check_for_pole(const SolutionState& state, Direction direction, double theta) {
    const auto* wave = std::get_if<Direction>(&state.incident);
    if (wave == nullptr || state.setup->is_finite()) {
        return;
    }
    constexpr double same_direction = 1e-15;
    if (std::abs(direction.x - wave->x) < same_direction &&
        std::abs(std::abs(direction.y) - std::abs(wave->y)) < same_direction) {
        throw std::domain_error(detail::message(
            "the far field is infinite at theta = ", theta,
            ", a shadow boundary of a geometry with an infinite end; use field() there"));
    }
}

/// Calls write(index, F) for each angle.
template <class Write>
void far_fields(const SolutionState& state, std::size_t count, const double* theta,
                const Write& write) {
    const detail::Setup& setup = *state.setup;
    const Point origin = setup.geometry.origin();
    const auto* plane = std::get_if<PlaneWave>(&state.wave);
    const Direction arriving = plane != nullptr ? plane->direction() : Direction{};
    detail::for_each_block(count, setup.costs.direction, [&](std::size_t first, std::size_t size) {
        std::array<Direction, block_size> leaving;
        std::array<Direction, block_size> local;
        std::array<Complex, block_size> values;
        for (std::size_t n = 0; n < size; ++n) {
            const double angle = theta[first + n];
            if (!std::isfinite(angle)) {
                leaving[n] = local[n] = {.x = 0.6, .y = 0.8};  // any direction serves
                continue;
            }
            leaving[n] = {.x = std::cos(angle), .y = std::sin(angle)};
            local[n] = setup.to_local(leaving[n]);
            check_for_pole(state, local[n], angle);
        }
        state.scattered->far_field({local.data(), size}, {values.data(), size});
        for (std::size_t n = 0; n < size; ++n) {
            Complex value = state.babinet_sign(local[n].y) * values[n];
            if (origin.x != 0.0 || origin.y != 0.0) {
                value *= std::polar(1.0, setup.screen.k * ((arriving.x - leaving[n].x) * origin.x +
                                                           (arriving.y - leaving[n].y) * origin.y));
            }
            write(first + n, std::isfinite(theta[first + n]) ? value : not_a_number);
        }
    });
}

const detail::GalerkinScattered& galerkin(const SolutionState& state, const char* name) {
    if (!std::holds_alternative<Galerkin>(state.setup->method)) {
        detail::refuse(name, " belongs to the Galerkin method, and a solution here used EdgeWaves");
    }
    return static_cast<const detail::GalerkinScattered&>(*state.scattered);
}

}  // namespace

Solution::Solution(std::shared_ptr<const SolutionState> state) : state_(std::move(state)) {}

void Solution::far_field(std::size_t count, const double* theta, Complex* out) const {
    far_fields(*state_, count, theta, [&](std::size_t index, Complex f) { out[index] = f; });
}

Complex Solution::far_field(double theta) const {
    Complex value;
    far_field(1, &theta, &value);
    return value;
}

Complex Solution::monostatic() const {
    const auto* wave = std::get_if<Direction>(&state_->incident);
    if (wave == nullptr) {
        detail::refuse("monostatic needs a plane wave, and this solution is for a line source");
    }
    // This direction is always on the lit side, even where it lies along the line.
    const Direction back{.x = -wave->x, .y = -wave->y};
    const Direction arriving = std::get<PlaneWave>(state_->wave).direction();
    check_for_pole(*state_, back, std::atan2(-arriving.y, -arriving.x));
    Complex value;
    state_->scattered->far_field({&back, 1}, {&value, 1});
    return state_->phase * state_->phase * value;
}

void Solution::echo_width(std::size_t count, const double* theta, double* out) const {
    const double k = state_->setup->screen.k;
    far_fields(*state_, count, theta,
               [&](std::size_t index, Complex f) { out[index] = std::norm(f) / (4 * k); });
}

double Solution::echo_width(double theta) const {
    double width = 0.0;
    echo_width(1, &theta, &width);
    return width;
}

void Solution::density(std::size_t count, const double* s, Complex* out) const {
    constexpr double seconds_each = 5e-7;
    const detail::Screen& screen = state_->setup->screen;
    detail::for_each_block(count, seconds_each, [&](std::size_t first, std::size_t size) {
        // A method takes each run of points that lie inside one strip.
        for (std::size_t start = first, end = first; start < first + size; start = end) {
            const auto strip = detail::interval_at(screen.strips, s[start]);
            while (end < first + size && strip && s[end] > screen.strips[*strip].start &&
                   s[end] < screen.strips[*strip].end) {
                detail::phase_rounding(screen.k, std::abs(s[end++]), "the position s");
            }
            if (strip && end > start) {
                const std::span values(out + start, end - start);
                state_->scattered->density(*strip, {s + start, values.size()}, values);
                std::ranges::for_each(values, [&](Complex& value) { value *= state_->phase; });
            } else if (!std::isfinite(s[start])) {
                out[end++] = not_a_number;
            } else {
                out[end++] = strip && screen.boundary == Boundary::soft ? detail::infinity : 0.0;
            }
        }
    });
}

Complex Solution::density(double s) const {
    Complex value;
    density(1, &s, &value);
    return value;
}

double Solution::error_estimate() const {
    return std::max(
        {state_->scattered->error_estimate(), state_->rounding, state_->placement_error});
}

const std::optional<Shortfall>& Solution::shortfall() const { return state_->shortfall; }

std::size_t Solution::unknowns() const { return state_->scattered->unknowns(); }

const Method& Solution::method() const { return state_->setup->method; }

std::vector<Complex> Solution::coefficients() const {
    return galerkin(*state_, "coefficients").coefficients();
}

Amplitudes Solution::amplitudes(std::size_t strip, double s) const {
    const auto& scattered = galerkin(*state_, "amplitudes");
    const auto& strips = state_->setup->screen.strips;
    if (strip >= strips.size()) {
        detail::refuse("strip must be from 0 to ", strips.size() - 1, ", not ", strip);
    }
    if (!std::isfinite(s)) {
        return {.plus = not_a_number, .minus = not_a_number};
    }
    // The length that a caller works out may differ from ours by the rounding of the ends.
    const auto [start, end] = strips[strip];
    const double slack = 0x1p-50 * std::max(std::abs(start), std::abs(end));
    if (s < 0.0 || s > end - start + slack) {
        detail::refuse("s is a distance from an edge of strip ", strip, ", and must be from 0 to ",
                       end - start, ", not ", s);
    }
    return scattered.amplitudes(strip, std::min(s, end - start));
}

double Solution::energy_norm() const { return galerkin(*state_, "energy_norm").energy_norm(); }

double Solution::energy_distance(const Solution& other) const {
    const detail::Screen& ours = state_->setup->screen;
    const detail::Screen& theirs = other.state_->setup->screen;
    if (ours.k != theirs.k) {
        detail::refuse("energy_distance needs two solutions at one k, not ", ours.k, " and ",
                       theirs.k);
    }
    if (!std::ranges::equal(ours.strips, theirs.strips, [](Interval a, Interval b) {
            return a.start == b.start && a.end == b.end;
        })) {
        detail::refuse("energy_distance needs two solutions of one geometry, with equal intervals");
    }
    return galerkin(*state_, "energy_distance")
        .energy_distance(galerkin(*other.state_, "energy_distance"));
}

}  // namespace screenwave
