// Joins surfaces across the vertices at which nothing changes.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/surfaces.hpp"

namespace screenwave::detail {

/// Indices of surfaces of one kind and material, each starting where the last ends. Nothing else
/// meets them on the way, and all lie within the snap distance of one straight line.
using Run = std::vector<std::size_t>;

/// Every surface is in exactly one.
std::vector<Run> straight_runs(const Cutting& cutting, std::span<const Surface> surfaces);

}  // namespace screenwave::detail
