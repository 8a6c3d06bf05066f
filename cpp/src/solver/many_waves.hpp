// The total fields of many waves at the same points, as a mean over directions or sources needs.
#pragma once

#include <optional>
#include <screenwave/solver.hpp>
#include <span>
#include <vector>

namespace screenwave::detail {

/// Fills one row of `out` for each wave, and returns the worst shortfall, of a solve or a point.
std::optional<Shortfall> fields_of(const Solver& solver, const std::vector<Superposition>& waves,
                                   std::span<const double> x, std::span<const double> y,
                                   Complex* out);

}  // namespace screenwave::detail
