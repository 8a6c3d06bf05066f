// Distances in the plane. None is squared, so they hold for coordinates of any size.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <screenwave/problem.hpp>
#include <span>
#include <string>

#include "base/layout.hpp"
#include "base/message.hpp"

namespace screenwave::detail {

inline bool same_point(Point a, Point b) { return a.x == b.x && a.y == b.y; }

inline double distance(Point a, Point b) { return std::hypot(b.x - a.x, b.y - a.y); }

inline std::string point_text(Point point) { return message("(", point.x, ", ", point.y, ")"); }

inline double largest_coordinate(std::span<const Point> points) {
    double largest = 0.0;
    for (const Point point : points) {
        largest = std::max({largest, std::abs(point.x), std::abs(point.y)});
    }
    return largest;
}

/// Points this close are one point. It is some tens of roundings of the largest coordinate: enough
/// for vertices that were computed or turned, and far below any gap that is meant.
inline double snap_distance(double largest) {
    return std::max(0x1p-46 * largest, std::numeric_limits<double>::min());
}

/// The straight line from one point to another.
struct Chord {
    Chord(Point from, Point to) : start(from), end(to), length(distance(from, to)) {
        if (length > 0.0) {
            tangent = {.x = (to.x - from.x) / length, .y = (to.y - from.y) / length};
        }
    }

    [[nodiscard]] double along(Point point) const {
        return tangent.x * (point.x - start.x) + tangent.y * (point.y - start.y);
    }

    /// Positive on the left.
    [[nodiscard]] double across(Point point) const {
        return tangent.x * (point.y - start.y) - tangent.y * (point.x - start.x);
    }

    [[nodiscard]] double distance_to(Point point) const {
        const double s = along(point);
        return std::hypot(s - std::clamp(s, 0.0, length), across(point));
    }

    [[nodiscard]] Point at(double fraction) const {
        return {.x = start.x + fraction * (end.x - start.x),
                .y = start.y + fraction * (end.y - start.y)};
    }

    Point start;
    Point end;
    double length;
    Direction tangent{.x = 1.0, .y = 0.0};
};

/// A rectangle along the axes. It starts empty.
struct Box {
    static constexpr double far = std::numeric_limits<double>::infinity();

    static Box around(Point a, Point b, double margin = 0.0) {
        return {.low = {.x = std::min(a.x, b.x) - margin, .y = std::min(a.y, b.y) - margin},
                .high = {.x = std::max(a.x, b.x) + margin, .y = std::max(a.y, b.y) + margin}};
    }

    void add(const Box& other) {
        low = {.x = std::min(low.x, other.low.x), .y = std::min(low.y, other.low.y)};
        high = {.x = std::max(high.x, other.high.x), .y = std::max(high.y, other.high.y)};
    }

    void add(Point point) { add(Box{.low = point, .high = point}); }

    [[nodiscard]] bool meets(const Box& other) const {
        return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
               other.low.y <= high.y;
    }

    [[nodiscard]] bool is_empty() const { return low.x > high.x; }
    [[nodiscard]] bool is_wide() const { return high.x - low.x >= high.y - low.y; }

    Point low{.x = far, .y = far};
    Point high{.x = -far, .y = -far};
};

/// Around the finite ends of the segments, and their images in the ground. A segment that has none
/// counts by its middle.
inline Box box_of(const Layout& layout) {
    Box box;
    for (const Segment& segment : layout.segments) {
        const Point start = layout.vertices[segment.start];
        const Point end = layout.vertices[segment.end];
        box.add(!segment.endless_start ? start
                : segment.endless_end  ? Chord(start, end).at(0.5)
                                       : end);
        if (!segment.endless_end) {
            box.add(end);
        }
    }
    if (layout.ground && !box.is_empty()) {
        box.low.y = -box.high.y;
    }
    return box;
}

}  // namespace screenwave::detail
