// What is lost when the waves of a sum cancel. The cancellation is their total size over that of
// the sum, and it magnifies the error of each.
#pragma once

#include <limits>
#include <optional>
#include <screenwave/solver.hpp>

#include "base/scene_method.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave::detail {

/// Waves that only add have up to about this much, and a method's own margin covers it.
constexpr double slight_cancellation = 3.0;
/// What rounding leaves in any term.
constexpr double least_term_error = 4 * std::numeric_limits<double>::epsilon();

/// That of the incident waves, without the ground, on and beside the segments.
double incident_cancellation(const Layout& layout, double k, const IncidentSum& terms);

/// The same on strips along y = 0, of what they respond to: the waves' values, slopes or both.
double incident_cancellation(const Screen& screen, const IncidentSum& terms);

/// A method solves a sum as one wave, so only the rounding of its terms is magnified.
void magnify(Rounding& rounding, double cancellation, const IncidentSum& terms, double tol);

/// Each term rounds its own phase to a distant point. `known` is the shortfall of the solve.
std::optional<Shortfall> cancellation_at_points(double cancellation, double k, double distance,
                                                double tol, const std::optional<Shortfall>& known);

}  // namespace screenwave::detail
