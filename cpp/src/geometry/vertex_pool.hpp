// Vertices, of which no two are within the snap distance. The first to come keeps its coordinates.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "geometry/plane.hpp"

namespace screenwave::detail {

class VertexPool {
  public:
    explicit VertexPool(double snap) : snap_(snap) {}

    /// The index of the vertex that stands for this point.
    std::size_t add(Point point);
    /// Moves a vertex by at most the snap distance, unless that brings it too close to another.
    void nudge(std::size_t vertex, Point to);

    [[nodiscard]] const std::vector<Point>& points() const { return points_; }
    [[nodiscard]] double snap() const { return snap_; }

  private:
    using Cell = std::pair<std::int64_t, std::int64_t>;

    [[nodiscard]] Cell cell_of(double x, double y) const;
    [[nodiscard]] std::optional<std::size_t> near(Point point, std::size_t except) const;

    double snap_;
    std::vector<Point> points_;
    std::multimap<Cell, std::size_t> cells_;
};

}  // namespace screenwave::detail
