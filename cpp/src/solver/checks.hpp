// Checks of a problem as a whole, and the error that rounding alone leaves in it.
#pragma once

#include <optional>

#include "solver/state.hpp"

namespace screenwave::detail {

/// Throws unless the method can solve this geometry at this wavenumber.
void check_problem(const Setup& setup);

/// Throws unless the method can take this wave, given in the frame of the strips.
void check_wave(const Setup& setup, const Incident& wave);

/// The typical error of the phase k times `distance`. Throws if no correct digit is left; `what`
/// names the distance.
double phase_rounding(double k, double distance, const char* what);

/// The error that users have asked for. The Galerkin method is asked for none.
double tolerance(const Method& method);

/// Rounding below this is not reported where no tolerance covers it: for the Galerkin method, and
/// at distant points and placements, for which `tol` is defined to hold above the rounding.
constexpr double notable_rounding = 1e-6;

std::optional<Shortfall> rounding_shortfall(double rounding, double allowed, const char* what);

/// The interval that holds s, ends included.
std::optional<std::size_t> interval_at(const std::vector<Interval>& intervals, double s);

}  // namespace screenwave::detail
