// The checks of one wall or polygon. Vertices and segments are counted from 0, as given.
#include <algorithm>
#include <cmath>
#include <screenwave/scene.hpp>
#include <utility>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "geometry/contacts.hpp"

namespace screenwave {
namespace {

using detail::point_text;
using detail::refuse;

/// The segments of a part that join distinct vertices.
struct Outline {
    detail::VertexPool pool;
    std::vector<detail::Link> links{};
    /// Of each link, the index of its segment.
    std::vector<std::size_t> segments{};
};

void check_vertices(const std::vector<Point>& vertices, const char* kind) {
    namespace limits = detail::limits;
    if (vertices.size() > limits::scene_segments + 1) {
        refuse("a ", kind, " has ", vertices.size(), " vertices, and the limit is ",
               limits::scene_segments, " segments; simplify its outline");
    }
    for (std::size_t index = 0; index < vertices.size(); ++index) {
        const Point vertex = vertices[index];
        if (!std::isfinite(vertex.x) || !std::isfinite(vertex.y)) {
            refuse("vertex ", index, " of a ", kind, " must be finite, but is ",
                   point_text(vertex));
        }
        if (std::max(std::abs(vertex.x), std::abs(vertex.y)) > limits::largest_coordinate) {
            refuse("vertex ", index, " of a ", kind, " is ", point_text(vertex),
                   ", and the limit of a coordinate is ", limits::largest_coordinate,
                   "; check the units");
        }
    }
}

double snap_of(const std::vector<Point>& vertices) {
    return detail::snap_distance(detail::largest_coordinate(vertices));
}

Outline outline_of(const std::vector<Point>& vertices, const char* kind, std::size_t fewest) {
    Outline outline{.pool = detail::VertexPool(snap_of(vertices))};
    std::size_t last = 0;
    for (std::size_t index = 0; index < vertices.size(); ++index) {
        if (const std::size_t vertex = outline.pool.add(vertices[index]); vertex != last) {
            outline.links.push_back({.start = std::exchange(last, vertex), .end = vertex});
            outline.segments.push_back(index - 1);
        }
    }
    if (outline.pool.points().size() < fewest) {
        refuse("a ", kind, " needs at least ", fewest, " distinct vertices, and this has ",
               outline.pool.points().size());
    }
    return outline;
}

void check_area(const detail::VertexPool& pool) {
    const std::vector<Point>& points = pool.points();
    const detail::Chord longest(points[0], std::ranges::max(points, {}, [&](Point point) {
                                    return detail::distance(points[0], point);
                                }));
    if (std::ranges::all_of(
            points, [&](Point point) { return std::abs(longest.across(point)) <= pool.snap(); })) {
        refuse("a polygon has no area: its vertices lie on one line; for a thin one use a wall");
    }
}

void check_simple(const Outline& outline) {
    const std::vector<Point>& points = outline.pool.points();
    const std::vector<std::size_t>& segments = outline.segments;
    // The pool numbers vertices as they come, so the first that is out of step has come before.
    for (std::size_t index = 0; index < outline.links.size(); ++index) {
        if (const std::size_t vertex = outline.links[index].start; vertex != index) {
            refuse("a polygon touches itself: vertex ", segments[index], " returns to vertex ",
                   segments[vertex], ", at ", point_text(points[vertex]),
                   "; give each loop as a polygon of its own");
        }
    }
    detail::find_contacts(outline.pool, outline.links,
                          {.touch =
                               [&](std::size_t touched, std::size_t vertex) {
                                   refuse("a polygon touches or crosses itself: vertex ",
                                          segments[vertex], ", at ", point_text(points[vertex]),
                                          ", lies on segment ", segments[touched]);
                               },
                           .cross =
                               [&](std::size_t first, std::size_t second, Point point) {
                                   refuse("a polygon crosses itself: segments ", segments[first],
                                          " and ", segments[second], " meet at ", point_text(point),
                                          "; check the order of its vertices");
                               }});
}

std::vector<Material> for_each_segment(std::vector<Material> materials, std::size_t segments,
                                       const char* kind) {
    if (materials.size() == 1) {
        materials.resize(segments, Material(materials.front()));
    }
    if (materials.size() != segments) {
        refuse("a ", kind, " has ", segments, segments == 1 ? " segment" : " segments",
               " and a list of ", materials.size(),
               " materials; give one material for each segment, or one for all");
    }
    return materials;
}

}  // namespace

Part Part::wall(std::vector<Point> vertices, Material material, Infinite infinite) {
    return wall(std::move(vertices), {material}, {material}, infinite);
}

Part Part::wall(std::vector<Point> vertices, std::vector<Material> left,
                std::vector<Material> right, Infinite infinite) {
    check_vertices(vertices, "wall");
    const Outline outline = outline_of(vertices, "wall", 2);
    Part part;
    part.infinite_ = infinite;
    part.left_ = for_each_segment(std::move(left), vertices.size() - 1, "wall");
    part.right_ = for_each_segment(std::move(right), vertices.size() - 1, "wall");
    for (const std::size_t index : outline.segments) {
        const Material& on_left = part.left_[index];
        const Material& on_right = part.right_[index];
        if ((on_left.is_sheet() || on_right.is_sheet()) && on_left != on_right) {
            refuse("segment ", index, " of a wall has a sheet on one side and something else on ",
                   "the other; a sheet is the whole wall, so give the same one for both sides");
        }
    }
    part.vertices_ = std::move(vertices);
    return part;
}

Part Part::polygon(std::vector<Point> vertices, Material material) {
    return polygon(std::move(vertices), std::vector{material});
}

Part Part::polygon(std::vector<Point> vertices, std::vector<Material> materials) {
    check_vertices(vertices, "polygon");
    if (!vertices.empty() && !detail::same_point(vertices.front(), vertices.back())) {
        // A last vertex that misses the first by rounding repeats it, unless it has a material.
        if (detail::distance(vertices.front(), vertices.back()) <= snap_of(vertices) &&
            materials.size() != vertices.size()) {
            vertices.pop_back();
        }
        vertices.push_back(vertices.front());
    }
    const Outline outline = outline_of(vertices, "polygon", 3);
    check_area(outline.pool);
    check_simple(outline);
    Part part;
    part.solid_ = true;
    part.left_ = for_each_segment(std::move(materials), vertices.size() - 1, "polygon");
    for (const std::size_t index : outline.segments) {
        if (part.left_[index].is_sheet()) {
            refuse("segment ", index, " of a polygon is a sheet, but a solid is opaque; give it ",
                   "an impedance, or use a closed wall for a sheet with fluid inside");
        }
    }
    part.right_ = part.left_;
    part.vertices_ = std::move(vertices);
    return part;
}

}  // namespace screenwave
