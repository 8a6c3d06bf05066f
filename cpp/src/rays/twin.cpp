#include "rays/twin.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/method.hpp"
#include "geometry/plane.hpp"

namespace screenwave::detail::rays {
namespace {

using std::numbers::pi;

constexpr double endless = std::numeric_limits<double>::infinity();
/// How far vertices move, and endless faces turn.
constexpr double jitter = 0x1p-72;
/// A point this close to a face could be on its wrong side in the twin.
constexpr double beside_face = 0x1p-66;
/// How far a point is put from a face: far below the jitter, and far above the rounding.
constexpr double clearance = 0x1p-83;
/// A point this close to a vertex moves with it, and stays at least the second distance away.
constexpr double beside_vertex = 0x1p-38;
constexpr double least_distance = 0x1p-57;
/// The angle by which a direction is turned off an endless face.
constexpr double tilt = 0x1p-58;

/// A number between -1 and 1 that follows no pattern. Two uses of one seed would make a tie.
double scrambled(std::uint64_t seed) {
    for (const unsigned shift : {32U, 29U, 31U}) {
        seed = (seed + 1) * 0x9e3779b97f4a7c15U;
        seed ^= seed >> shift;
    }
    return static_cast<double>(seed >> 11U) * 0x1p-52 - 1;
}

Vec turned_slightly(const Vec& direction, double angle) {
    return direction + Wide{angle} * left_of(direction);
}

bool points_along(Direction a, Direction b, double within) {
    return std::abs(a.x * b.y - a.y * b.x) <= within && a.x * b.x + a.y * b.y > 0.0;
}

}  // namespace

Bearing bearing_of(const Vec& turn, double near) {
    const double angle = std::atan2(turn.y.high, turn.x.high);
    return {.angle = angle < near - pi ? angle + 2 * pi : angle, .turn = turn};
}

Twin::Twin(std::shared_ptr<const Layout> layout) : layout_(std::move(layout)) {
    if (const Box box = box_of(*layout_); !box.is_empty()) {
        centre_ = Chord(box.low, box.high).at(0.5);
        span_ = distance(box.low, box.high);
        unit_ = std::ldexp(2.0, std::ilogb(span_ > 0.0 ? span_ : layout_->segments.front().length));
    }
    origin_ = scaled({.x = 0.0, .y = 0.0});
    for (const Point point : layout_->vertices) {
        add_vertex(point, false);
    }
    add_segments();
    if (layout_->ground) {
        add_ground();
    }
    aim_endless_faces();
    for (Face& face : faces_) {
        const Vertex& start = vertices_[face.start];
        const Vertex& end = vertices_[face.end];
        face.base = start.is_infinite ? end.at : start.at;
        face.along = start.is_infinite ? -start.at
                     : end.is_infinite ? end.at
                                       : unit_of(end.at - start.at);
    }
    add_wedges();
}

Vec Twin::scaled(Point point) const {
    return Wide{1 / unit_} * Vec{exact_sum(point.x, -centre_.x), exact_sum(point.y, -centre_.y)};
}

std::size_t Twin::add_vertex(Point point, bool is_infinite) {
    const std::size_t index = vertices_.size();
    const Vec shift{{jitter * scrambled(3 * index)}, {jitter * scrambled(3 * index + 1)}};
    points_.push_back(point);
    vertices_.push_back({.at = scaled(point) + shift, .is_infinite = is_infinite});
    return index;
}

void Twin::add_edge(std::size_t start, std::size_t end, std::size_t segment) {
    Edge edge{.face = faces_.size(), .tangent = {.x = 1.0, .y = 0.0}, .thickness = 0, .wobble = 0};
    faces_.push_back({.start = start, .end = end, .segment = segment});
    if (segment != none) {
        const Segment& given = layout_->segments[segment];
        edge.tangent = given.tangent;
        edge.thickness = thickness(*layout_, given);
        edge.wobble = given.wobble;
        if (given.backing == Backing::fluid) {
            faces_.back().back = faces_.size();
            faces_.push_back({.start = end, .end = start, .segment = segment, .back = edge.face});
        }
    }
    edges_.push_back(edge);
    if (vertices_[start].is_infinite || vertices_[end].is_infinite) {
        arms_.insert(segment == none ? arms_.begin() : arms_.end(), edge);
    }
}

void Twin::add_segments() {
    for (std::size_t index = 0; index < layout_->segments.size(); ++index) {
        const Segment& segment = layout_->segments[index];
        vertices_[segment.start].is_infinite = segment.endless_start;
        vertices_[segment.end].is_infinite = segment.endless_end;
        first_edges_.push_back(edges_.size());
        if (segment.endless_start && segment.endless_end) {
            const Point point = Chord(points_[segment.start], points_[segment.end]).at(0.5);
            const std::size_t middle = add_vertex(point, false);
            add_edge(segment.start, middle, index);
            add_edge(middle, segment.end, index);
        } else {
            add_edge(segment.start, segment.end, index);
        }
    }
}

/// The ground is open on the right of a foot unless the lowest face there leaves it, as the face of
/// a solid that covers the ground does.
void Twin::add_ground() {
    std::vector<double> lowest(vertices_.size(), endless);
    std::vector<bool> is_covered(vertices_.size());
    for (const Segment& segment : layout_->segments) {
        for (const double sign : {1.0, -1.0}) {
            const std::size_t foot = sign > 0 ? segment.start : segment.end;
            const double angle = std::atan2(sign * segment.tangent.y, sign * segment.tangent.x);
            if (points_[foot].y == 0.0 && angle < lowest[foot]) {
                lowest[foot] = angle;
                is_covered[foot] = sign > 0 && segment.backing == Backing::solid;
            }
        }
    }
    std::vector<std::size_t> feet;
    for (std::size_t vertex = 0; vertex < lowest.size(); ++vertex) {
        if (lowest[vertex] < endless) {
            feet.push_back(vertex);
        }
    }
    std::ranges::sort(feet, {}, [&](std::size_t foot) { return points_[foot].x; });
    if (feet.empty()) {
        feet.push_back(add_vertex({.x = centre_.x, .y = 0.0}, false));
    }
    add_edge(add_vertex(points_[feet.front()], true), feet.front(), none);
    for (std::size_t n = 1; n < feet.size(); ++n) {
        if (!is_covered[feet[n - 1]]) {
            add_edge(feet[n - 1], feet[n], none);
        }
    }
    add_edge(feet.back(), add_vertex(points_[feet.back()], true), none);
}

/// Parallel arms fan out a little, so that they never cross.
void Twin::aim_endless_faces() {
    const auto outward = [&](const Edge& arm) {
        const double sign = vertices_[faces_[arm.face].end].is_infinite ? 1.0 : -1.0;
        return Direction{.x = sign * arm.tangent.x, .y = sign * arm.tangent.y};
    };
    const auto root_of = [&](const Edge& arm) {
        const Face& face = faces_[arm.face];
        return vertices_[face.end].is_infinite ? face.start : face.end;
    };
    for (const Edge& arm : arms_) {
        const auto is_parallel = [&](const Edge& other) {
            return points_along(outward(arm), outward(other),
                                parallel_angle + arm.wobble + other.wobble);
        };
        const Vec direction = unit_of(widened(outward(*std::ranges::find_if(arms_, is_parallel))));
        const auto rank = std::ranges::count_if(arms_, [&](const Edge& other) {
            return is_parallel(other) &&
                   !is_left(vertices_[root_of(arm)].at, direction, vertices_[root_of(other)].at);
        });
        const Face& face = faces_[arm.face];
        const std::size_t tip = face.start + face.end - root_of(arm);
        vertices_[tip].at = turned_slightly(
            direction, jitter * (3 * static_cast<double>(rank) + scrambled(3 * tip + 2)));
    }
}

void Twin::add_wedges() {
    std::vector<std::vector<std::size_t>> arriving(vertices_.size());
    for (std::size_t face = 0; face < faces_.size(); ++face) {
        arriving[faces_[face].end].push_back(face);
    }
    for (std::size_t first = 0; first < faces_.size(); ++first) {
        const Face& face = faces_[first];
        if (vertices_[face.start].is_infinite) {
            continue;
        }
        Wedge wedge{.vertex = face.start,
                    .first = first,
                    .last = face.back,
                    .opening = {.angle = 2 * pi, .turn = {{1.0}, {}}}};
        for (const std::size_t last : arriving[face.start]) {
            const Bearing opening = bearing_of(-faces_[last].along * conjugate(face.along), pi);
            if (last != face.back && opening.angle <= wedge.opening.angle) {
                wedge.last = last;
                wedge.opening = opening;
            }
        }
        faces_[first].start_wedge = faces_[wedge.last].end_wedge = wedges_.size();
        wedges_.push_back(wedge);
    }
}

Spot Twin::near_vertex(std::size_t vertex, const Vec& direction, double distance,
                       const Vec& aside) const {
    return {.at = vertices_[vertex].at + Wide{std::max(distance, least_distance)} * direction +
                  Wide{clearance * (1 + distance)} * aside,
            .vertex = vertex,
            .distance = distance};
}

Spot Twin::on_face(std::size_t index, double from_start, double to_end) const {
    const Face& face = faces_[index];
    const Vec inward = left_of(face.along);
    return vertices_[face.end].is_infinite ||
                   (from_start <= to_end && !vertices_[face.start].is_infinite)
               ? near_vertex(face.start, face.along, from_start / unit_, inward)
               : near_vertex(face.end, -face.along, to_end / unit_, inward);
}

Spot Twin::beside(std::size_t segment, bool on_left, double from_start, double to_end) const {
    std::size_t edge = first_edges_[segment];
    if (const Segment& given = layout_->segments[segment];
        given.endless_start && given.endless_end) {
        edge += from_start > to_end ? 1 : 0;
        from_start = to_end = std::abs(from_start - to_end) / 2;
    }
    const std::size_t face = edges_[edge].face;
    // NOLINTNEXTLINE(readability-suspicious-call-argument): the back runs the other way
    return on_left ? on_face(face, from_start, to_end)
                   : on_face(faces_[face].back, to_end, from_start);
}

Spot Twin::locate(Point point) const {
    std::size_t nearest = none;
    double least = beside_vertex * unit_;
    for (const Edge& edge : edges_) {
        const Face& face = faces_[edge.face];
        const auto from = [&](std::size_t vertex) {
            return Point{.x = point.x - points_[vertex].x, .y = point.y - points_[vertex].y};
        };
        const bool has_start = !vertices_[face.start].is_infinite;
        const bool has_end = !vertices_[face.end].is_infinite;
        const auto [cosine, sine] = edge.tangent;
        const Point start = from(face.start);
        const Point end = from(face.end);
        const double from_start = has_start ? cosine * start.x + sine * start.y : endless;
        const double to_end = has_end ? -cosine * end.x - sine * end.y : endless;
        const Point offset = from_start <= to_end ? start : end;
        const double along = std::min(from_start, to_end);
        const double across = cosine * offset.y - sine * offset.x;
        const double margin = edge.thickness + edge.wobble * std::abs(along);
        const double unsure = std::min(beside_face * (unit_ + along), 0x1p-26 * along);
        if (along >= 0.0 && std::abs(across) <= margin + unsure) {
            return across >= -margin || face.back == none
                       ? on_face(edge.face, from_start, to_end)
                       // NOLINTNEXTLINE(readability-suspicious-call-argument): as above
                       : on_face(face.back, to_end, from_start);
        }
        if (std::abs(along) < least && std::hypot(along, across) < least) {
            least = std::hypot(along, across);
            nearest = from_start <= to_end ? face.start : face.end;
        }
    }
    if (nearest == none) {
        return {.at = scaled(point)};
    }
    const Vec direction{{(point.x - points_[nearest].x) / least},
                        {(point.y - points_[nearest].y) / least}};
    return near_vertex(nearest, direction, least / unit_, left_of(direction));
}

Vec Twin::heading(Direction direction) const {
    for (const Edge& arm : arms_) {
        const Face& face = faces_[arm.face];
        const bool outwards = vertices_[face.end].is_infinite;
        const Vec& tip = vertices_[outwards ? face.end : face.start].at;
        if (points_along(tip.rough(), direction, grazing + arm.wobble)) {
            return turned_slightly(tip, outwards ? tilt : -tilt);
        }
    }
    const Vec given = widened(direction);
    return exact_sum(1.0, (Wide{1.0} - dot(given, given)).high / 2) * given;
}

}  // namespace screenwave::detail::rays
