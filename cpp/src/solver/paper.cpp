// The quantities of a solution that only the Galerkin method has.
#include <algorithm>
#include <cmath>
#include <screenwave/solver.hpp>

#include "base/message.hpp"
#include "solver/line_solution.hpp"
#include "solver/terms.hpp"

namespace screenwave {
namespace {

const detail::GalerkinScattered& galerkin(const detail::SolutionState& state, const char* name) {
    const AnyMethod& method = state.problem().method;
    if (method.get_if<Galerkin>() == nullptr) {
        detail::refuse(name, " belongs to the Galerkin method, and a solution here used ",
                       method.name());
    }
    if (state.on_line() == nullptr || !state.on_line()->wave().is_plain()) {
        detail::refuse_sum(name);
    }
    return static_cast<const detail::GalerkinScattered&>(state.on_line()->scattered());
}

}  // namespace

std::vector<Complex> Solution::coefficients() const {
    return galerkin(*state_, "coefficients").coefficients();
}

Amplitudes Solution::amplitudes(std::size_t strip, double s) const {
    const auto& scattered = galerkin(*state_, "amplitudes");
    const auto& strips = state_->on_line()->setup().screen.strips;
    if (strip >= strips.size()) {
        detail::refuse("strip must be from 0 to ", strips.size() - 1, ", not ", strip);
    }
    if (!std::isfinite(s)) {
        return {.plus = detail::not_a_number, .minus = detail::not_a_number};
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
    const auto& first = galerkin(*state_, "energy_distance");
    const auto& second = galerkin(*other.state_, "energy_distance");
    const detail::Screen& ours = state_->on_line()->setup().screen;
    const detail::Screen& theirs = other.state_->on_line()->setup().screen;
    if (ours.k != theirs.k) {
        detail::refuse("energy_distance needs two solutions at one k, not ", ours.k, " and ",
                       theirs.k);
    }
    if (!std::ranges::equal(ours.strips, theirs.strips, [](Interval a, Interval b) {
            return a.start == b.start && a.end == b.end;
        })) {
        detail::refuse("energy_distance needs two solutions of one geometry, with equal intervals");
    }
    return first.energy_distance(second);
}

}  // namespace screenwave
