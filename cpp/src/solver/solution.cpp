// A solution's far field, jumps and properties. fields.cpp and paper.cpp hold the rest.
#include <algorithm>
#include <array>
#include <cmath>
#include <screenwave/solver.hpp>
#include <stdexcept>
#include <utility>

#include "base/blocks.hpp"
#include "base/message.hpp"
#include "solver/settings.hpp"
#include "solver/state.hpp"

namespace screenwave {
namespace {

using detail::block_size;
using detail::not_a_number;
using detail::SolutionState;

constexpr double jump_seconds = 5e-7;

void mark_not_finite(std::span<const double> given, std::span<Complex> out) {
    for (std::size_t n = 0; n < given.size(); ++n) {
        if (!std::isfinite(given[n])) {
            out[n] = not_a_number;
        }
    }
}

/// Calls write(index, F) for each angle.
template <class Write>
void far_fields(const SolutionState& state, std::size_t count, const double* theta,
                const Write& write) {
    const std::optional<detail::FarFunction> table = state.tabulated_far_field(count);
    const double seconds_each = table ? table->seconds_each : state.problem().costs.direction;
    detail::for_each_block(count, seconds_each, [&](std::size_t first, std::size_t size) {
        const std::span angles(theta + first, size);
        state.check_angles(angles);
        std::array<Direction, block_size> leaving;
        std::ranges::transform(angles, leaving.begin(), [](double angle) {
            constexpr Direction any{.x = 0.6, .y = 0.8};
            return std::isfinite(angle) ? Direction{.x = std::cos(angle), .y = std::sin(angle)}
                                        : any;
        });
        std::array<Complex, block_size> values;
        if (table) {
            table->evaluate({leaving.data(), size}, {values.data(), size});
        } else {
            state.far_field({leaving.data(), size}, {values.data(), size});
        }
        mark_not_finite(angles, values);
        for (std::size_t n = 0; n < size; ++n) {
            write(first + n, values[n]);
        }
    });
}

}  // namespace

void SolutionState::check_angles(std::span<const double> theta) const {
    for (const Direction pole : far_poles()) {
        for (const double angle : theta) {
            if (std::hypot(std::cos(angle) - pole.x, std::sin(angle) - pole.y) < detail::grazing) {
                throw std::domain_error(detail::message(
                    "the far field is infinite at theta = ", angle,
                    " radians, a shadow boundary or reflection boundary of a geometry with an ",
                    "infinite end; use field() there"));
            }
        }
    }
}

Solution::Solution(std::shared_ptr<const SolutionState> state) : state_(std::move(state)) {}

void Solution::far_field(std::size_t count, const double* theta, Complex* out) const {
    far_fields(*state_, count, theta, [&](std::size_t index, Complex f) { out[index] = f; });
}

Complex Solution::far_field(double theta) const {
    Complex value;
    far_field(1, &theta, &value);
    return value;
}

Complex Solution::monostatic() const { return state_->monostatic(); }

void Solution::echo_width(std::size_t count, const double* theta, double* out) const {
    const double k = state_->problem().k;
    far_fields(*state_, count, theta,
               [&](std::size_t index, Complex f) { out[index] = std::norm(f) / (4 * k); });
}

double Solution::echo_width(double theta) const {
    double width = 0.0;
    echo_width(1, &theta, &width);
    return width;
}

void Solution::density(std::size_t count, const double* s, Complex* out) const {
    detail::for_each_block(count, jump_seconds, [&](std::size_t first, std::size_t size) {
        state_->density({s + first, size}, {out + first, size});
        mark_not_finite({s + first, size}, {out + first, size});
    });
}

Complex Solution::density(double s) const {
    Complex value;
    density(1, &s, &value);
    return value;
}

void Solution::jumps(std::size_t count, const double* s, Complex* of_u, Complex* of_du_dn) const {
    detail::for_each_block(count, jump_seconds, [&](std::size_t first, std::size_t size) {
        state_->jumps({s + first, size}, {of_u + first, size}, {of_du_dn + first, size});
        mark_not_finite({s + first, size}, {of_u + first, size});
        mark_not_finite({s + first, size}, {of_du_dn + first, size});
    });
}

std::array<Complex, 2> Solution::jumps(double s) const {
    Complex of_u;
    Complex of_du_dn;
    jumps(1, &s, &of_u, &of_du_dn);
    return {of_u, of_du_dn};
}

double Solution::cross_section() const { return state_->cross_section(); }

double Solution::absorption() const { return state_->absorption(); }

double Solution::transmission() const { return state_->transmission(); }

double Solution::error_estimate() const { return state_->error_estimate(); }

const std::optional<Shortfall>& Solution::shortfall() const { return state_->shortfall(); }

std::size_t Solution::unknowns() const { return state_->unknowns(); }

const Method& Solution::method() const { return detail::as_method(state_->problem().method); }

std::string Solution::method_name() const { return state_->problem().method.name(); }

}  // namespace screenwave
