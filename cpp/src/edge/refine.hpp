// A solve that checks itself: two refinements must agree, or it refines until they do.
//
// They are compared in the far field or the orders, and in the strength of every tip's singularity.
// The second stands for the near field, which the peak would hide at high frequency. The finer
// solve is kept, so the difference overstates its error several times.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "base/limits.hpp"
#include "edge/response.hpp"
#include "edge/systems.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

using detail::limits::rounding_floor;

/// A NaN counts as the worst possible difference.
inline double larger(double kept, double other) {
    return std::isnan(other) ? std::numeric_limits<double>::infinity() : std::max(kept, other);
}

/// The sum of the incident waves' moduli at a point, or a little less.
double incident_amplitude(const detail::IncidentSum& terms, double k, Point point);

/// The largest difference in the field near a tip, relative to the incident amplitude.
double tip_difference(const Response& coarse, const Response& fine,
                      const detail::IncidentSum& terms);

Shortfall describe_shortfall(const Systems& systems, double error);

struct Disagreement {
    double far = 0.0;
    double near = 0.0;
    /// By how much less than the usual margin they may come below the tolerance.
    double trust = 1.0;
};

template <class Attempt>
struct Verified {
    Attempt attempt;
    std::size_t refinement = 0;
    double far_error = 0.0;
    std::optional<Shortfall> shortfall;

    [[nodiscard]] double error_estimate() const {
        return std::max(far_error, shortfall ? shortfall->error : 0.0);
    }
};

/// Starts at `refinement`. `solve` makes an attempt at one, and `compare` takes a coarse and a fine
/// attempt. `phase` is the largest that the solve rounds.
template <class Solve, class Compare>
auto refine(const Systems& systems, std::size_t refinement, double phase, const Solve& solve,
            const Compare& compare) {
    // Where rounding is what separates two far fields, either may be further off than they are
    // apart.
    constexpr double far_safety = 5.0;
    constexpr double near_safety = 2.0;
    // If a finer refinement does not help although epsilon is below this, rounding is what is left.
    constexpr double rounding_epsilon = 1e-13;

    const double tolerance = systems.tolerance();
    Verified<decltype(solve(refinement))> best;
    double best_error = std::numeric_limits<double>::infinity();
    // The exact wavenumber of a surface wave makes the error fall unevenly.
    const int patience = systems.is_perfect() ? 0 : 1;
    int stalls = 0;
    for (bool first = true;; first = false) {
        auto fine = solve(refinement);
        const Disagreement found = compare(solve(refinement - 1), fine);
        const double error =
            std::max(far_safety * found.far, near_safety * found.near) / found.trust;
        stalls = !(error < best_error / 2) && systems.epsilon(refinement) < rounding_epsilon
                     ? stalls + 1
                     : 0;
        if (error < best_error || first) {
            best.attempt = std::move(fine);
            best.refinement = refinement;
            best.far_error = found.far;
            best_error = error;
        }
        if (best_error <= tolerance) {
            return best;
        }
        if (stalls > patience || refinement == systems.last_refinement()) {
            if (best_error > tolerance + rounding_floor * phase ||
                tolerance < detail::limits::tightest_tolerance) {
                best.shortfall = describe_shortfall(systems, best_error);
            }
            return best;
        }
        // Aim at half of the tolerance, but do not trust the forecast over many refinements.
        const double steps = std::log(2 * error / tolerance) / std::log(Systems::epsilon_ratio);
        refinement =
            std::min(refinement + static_cast<std::size_t>(std::ceil(std::min(steps, 6.0))),
                     systems.last_refinement());
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
