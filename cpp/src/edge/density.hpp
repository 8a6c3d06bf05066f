// The density on a strip, from the field of that strip's own edges just above it.
#pragma once

#include <span>

#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Twice du/dy or twice u, on the upper side, of the field of some edges. `s` is measured from
/// `origin`.
void evaluate_jump(const Response& response, const EdgeRange& range, std::span<const double> s,
                   std::span<Complex> out, double origin = 0.0);

/// Adds a multiple of this parity's jump across a strip of the screen, [du/dy] if it is even and
/// [u] if it is odd. There is at most a block of points, strictly inside the strip and within
/// reach.
void add_density(const Response& response, std::size_t strip, std::span<const double> s,
                 Complex weight, std::span<Complex> out);

}  // namespace screenwave::SCREENWAVE_ISA::edge
