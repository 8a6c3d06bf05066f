// How many solids lie on each side of the links of a plane graph.
#pragma once

#include <span>
#include <vector>

#include "geometry/contacts.hpp"

namespace screenwave::detail {

/// Of a closed outline that does not cross itself.
bool is_anticlockwise(std::span<const Point> outline);

/// The number of solids on the left of each link. The links meet only at their ends, and `steps`
/// gives for each the number on its left minus that on its right.
std::vector<int> solids_on_left(std::span<const Point> vertices, std::span<const Link> links,
                                std::span<const int> steps);

}  // namespace screenwave::detail
