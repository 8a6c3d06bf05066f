#include "geometry/vertex_pool.hpp"

#include <cmath>

namespace screenwave::detail {

/// Cells are so much wider than the snap distance that a search seldom needs more than one.
VertexPool::Cell VertexPool::cell_of(double x, double y) const {
    return {std::llround(x / (64 * snap_)), std::llround(y / (64 * snap_))};
}

std::optional<std::size_t> VertexPool::near(Point point, std::size_t except) const {
    const Cell low = cell_of(point.x - snap_, point.y - snap_);
    const Cell high = cell_of(point.x + snap_, point.y + snap_);
    for (std::int64_t column = low.first; column <= high.first; ++column) {
        for (auto entry = cells_.lower_bound({column, low.second});
             entry != cells_.end() && entry->first <= Cell(column, high.second); ++entry) {
            if (entry->second != except && distance(points_[entry->second], point) <= snap_) {
                return entry->second;
            }
        }
    }
    return std::nullopt;
}

std::size_t VertexPool::add(Point point) {
    if (const auto found = near(point, points_.size())) {
        return *found;
    }
    cells_.emplace(cell_of(point.x, point.y), points_.size());
    points_.push_back({.x = point.x + 0.0, .y = point.y + 0.0});  // never -0.0
    return points_.size() - 1;
}

void VertexPool::nudge(std::size_t vertex, Point to) {
    if (!same_point(points_[vertex], to) && !near(to, vertex)) {
        points_[vertex] = to;
        cells_.emplace(cell_of(to.x, to.y), vertex);
    }
}

}  // namespace screenwave::detail
