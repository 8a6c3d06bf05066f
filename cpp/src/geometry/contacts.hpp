// Where straight links between vertices meet, other than end to end.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "geometry/vertex_pool.hpp"

namespace screenwave::detail {

/// Indices of two different vertices.
struct Link {
    std::size_t start;
    std::size_t end;
};

struct ContactHandlers {
    /// An end of one link lies on the link `touched`, between its ends.
    std::function<void(std::size_t touched, std::size_t vertex)> touch;
    /// Two links that do not touch cross at a point.
    std::function<void(std::size_t first, std::size_t second, Point point)> cross;
};

/// Reports every contact. Links between the same two vertices, either way round, have the same
/// contacts to the last bit. The handlers may change the pool.
void find_contacts(const VertexPool& pool, std::span<const Link> links,
                   const ContactHandlers& handlers);

}  // namespace screenwave::detail
