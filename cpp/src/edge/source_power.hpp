// The cross-section for a line source G, at a cost that grows only like log k.
//
// By Green's theorem, k times it is Im int conj(density) G ds over soft strips, and
// -Im int conj(density) dG/dy ds over hard ones. The image's part of the density gives the angle
// that the strips subtend at the source, over 4 pi. Each edge's part has the phase R - r, with R
// the distance from the source and r that from the edge, and is integrated by Filon's rule in that
// phase, on panels graded towards the edge and towards the source.
#pragma once

#include <optional>

#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Nothing unless one line source of unit strength lights finite, perfect strips, or if the parts
/// cancel so far that digits are lost.
std::optional<double> source_cross_section(const Response& response);

}  // namespace screenwave::SCREENWAVE_ISA::edge
