// A scene made tidy, as a method receives it: straight segments that meet only at their ends.
//
// Coordinates are the user's own. No two vertices coincide, every one is the end of a segment, and
// none is needless. With ground no vertex has y < 0, and one that is on the ground has y = 0.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <screenwave/scene.hpp>
#include <vector>

namespace screenwave::detail {

/// Endless walls that are this close in direction, beyond their wobble, never meet.
constexpr double parallel_angle = 1e-12;

/// The chord between two directions, which is their angle if they are close.
inline double angle_between(Direction first, Direction second) {
    return std::hypot(first.x - second.x, first.y - second.y);
}

/// What lies on the right of a segment. On its left there is always fluid.
enum class Backing {
    fluid,   ///< a thin wall
    solid,   ///< a face of a solid
    ground,  ///< a patch of other ground: it lies on y = 0 and runs towards +x
};

struct Segment {
    std::size_t start;  ///< indices of vertices
    std::size_t end;
    /// A sheet is on both sides. Unless the backing is fluid, they are the same opaque material.
    Material left;
    Material right;
    Backing backing;
    std::size_t part;  ///< the index of the part that it came from, or of its solid
    Direction tangent;
    double length;
    /// A thin wall may run on for ever, past a vertex that nothing else meets.
    bool endless_start = false;
    bool endless_end = false;
    /// The angle by which the rounding of the user's vertices may have turned an endless one.
    double wobble = 0.0;
    /// The rounding_across() of the user's segments that it was cut from, which may be far longer.
    double rounding = 0.0;

    [[nodiscard]] bool is_endless() const { return endless_start || endless_end; }
    [[nodiscard]] Direction normal() const { return {.x = -tangent.y, .y = tangent.x}; }
};

struct Layout {
    std::vector<Point> vertices;
    /// No patch is of the ground's own material. There may be none at all.
    std::vector<Segment> segments;
    std::optional<Material> ground;

    [[nodiscard]] bool has_endless_walls() const {
        return std::ranges::any_of(segments, &Segment::is_endless);
    }
};

/// What rounding leaves, across a line, in a point computed from these two on it. On a coordinate
/// axis that is zero.
inline double rounding_across(Point start, Point end, Direction tangent) {
    return 4 * std::numeric_limits<double>::epsilon() *
           (std::abs(tangent.y) * std::max(std::abs(start.x), std::abs(end.x)) +
            std::abs(tangent.x) * std::max(std::abs(start.y), std::abs(end.y)));
}

/// The distance from a segment's line within which a point counts as on it, so far `along` it.
inline double thickness(const Layout& layout, const Segment& segment, double along = 0.0) {
    const double reach = std::max(std::abs(along), std::abs(segment.length - along));
    const double own = rounding_across(layout.vertices[segment.start], layout.vertices[segment.end],
                                       segment.tangent);
    return std::max(own, segment.rounding) + segment.wobble * reach;
}

}  // namespace screenwave::detail
