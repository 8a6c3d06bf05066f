// Which pieces the fluid touches, and what they are made of where several lie on each other.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/layout.hpp"
#include "geometry/cutting.hpp"

namespace screenwave::detail {

struct Surface {
    /// Between the vertices of the cutting.
    Segment segment;
    /// Those that lie here.
    std::vector<std::size_t> pieces;
};

/// In the order of their first pieces.
std::vector<Surface> find_surfaces(const Cutting& cutting, std::span<const Part> parts,
                                   const std::optional<Material>& ground);

}  // namespace screenwave::detail
