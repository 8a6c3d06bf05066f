// Cuts the parts of a scene into pieces that either coincide or meet only at their ends.
#pragma once

#include <cstddef>
#include <screenwave/scene.hpp>
#include <span>
#include <vector>

#include "geometry/contacts.hpp"

namespace screenwave::detail {

struct Piece {
    Link link;  ///< in the direction of its part
    std::size_t part;
    std::size_t segment;  ///< of that part
    Interval s;
};

struct Cutting {
    std::vector<Point> vertices;
    /// In the order of the parts, and along each. With ground, none passes through y = 0.
    std::vector<Piece> pieces;
    double snap;
};

/// `ranges` gives s at the ends of every segment of every part.
Cutting cut_parts(std::span<const Part> parts, std::span<const Interval> ranges, bool ground);

}  // namespace screenwave::detail
