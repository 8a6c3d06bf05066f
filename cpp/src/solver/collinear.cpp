#include "solver/collinear.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/method.hpp"

namespace screenwave::detail {
namespace {

/// The origin and the axis of the line through the two outermost vertices, which runs the way of
/// the first segment.
std::pair<Point, Direction> line_through(const Layout& layout) {
    Box box;
    for (const Point vertex : layout.vertices) {
        box.add(vertex);
    }
    auto [first, last] = std::ranges::minmax(
        layout.vertices, {}, [&](Point vertex) { return box.is_wide() ? vertex.x : vertex.y; });
    const Direction tangent = layout.segments.front().tangent;
    if ((last.x - first.x) * tangent.x + (last.y - first.y) * tangent.y < 0.0) {
        std::swap(first, last);
    }
    const Direction axis{.x = last.x - first.x, .y = last.y - first.y};
    // Along an axis and near the origin, the user's own coordinates serve with no rounding.
    return {{.x = axis.y == 0.0 && std::abs(first.x) <= std::abs(axis.x) ? 0.0 : first.x,
             .y = axis.x == 0.0 && std::abs(first.y) <= std::abs(axis.y) ? 0.0 : first.y},
            axis};
}

Geometry placed_on(const Layout& layout, const Geometry& geometry) {
    const auto [origin, axis] = line_through(layout);
    return geometry.placed(origin, axis);
}

/// Only its placement matters.
Geometry frame_of(const Layout& layout) {
    return placed_on(layout, Geometry::screen({{.start = 0.0, .end = 1.0}}));
}

}  // namespace

Collinear::Wall Collinear::wall_of(const Layout& layout, const Geometry& frame,
                                   std::size_t segment) {
    const double start = in_frame_of(frame, layout.vertices[layout.segments[segment].start]).x;
    const double end = in_frame_of(frame, layout.vertices[layout.segments[segment].end]).x;
    const double way = end < start ? -Box::far : Box::far;
    const double first = layout.segments[segment].endless_start ? -way : start;
    const double last = layout.segments[segment].endless_end ? way : end;
    return {.range = {.start = std::min(first, last), .end = std::max(first, last)},
            .segment = segment,
            .backwards = end < start};
}

std::vector<Collinear::Wall> Collinear::walls_of(const Layout& layout, const Geometry& frame) {
    std::vector<Wall> walls;
    walls.reserve(layout.segments.size());
    for (std::size_t segment = 0; segment < layout.segments.size(); ++segment) {
        walls.push_back(wall_of(layout, frame, segment));
    }
    std::ranges::sort(walls, {}, [](const Wall& wall) { return wall.range.start; });
    return walls;
}

std::optional<std::string> Collinear::objection(const Scene& scene) {
    const Layout& layout = *layout_of(scene);
    if (layout.ground) {
        return "this scene has ground";
    }
    if (layout.segments.empty()) {
        return "every wall of this scene is transparent";
    }
    for (const Segment& segment : layout.segments) {
        if (segment.backing != Backing::fluid) {
            return message("part ", segment.part, " of this scene is a solid");
        }
        if (segment.left != segment.right) {
            return message("the two faces of part ", segment.part, " of this scene differ");
        }
    }
    constexpr const char* bent = "the walls of this scene do not lie on one line";
    const Geometry frame = frame_of(layout);
    if (std::ranges::any_of(layout.vertices, [&](Point vertex) {
            return std::abs(in_frame_of(frame, vertex).y) > plan_of(scene)->snap();
        })) {
        return bent;
    }
    double reached = -Box::far;
    bool has_edge = false;
    const Segment* last = nullptr;
    for (const Wall& wall : walls_of(layout, frame)) {
        if (wall.range.start < reached || wall.range.start == wall.range.end) {
            return bent;
        }
        const Segment& segment = layout.segments[wall.segment];
        if (last != nullptr && wall.range.start == reached && segment.left != last->left) {
            return message("two materials meet with no gap between them, in part ", segment.part,
                           " of this scene");
        }
        last = &segment;
        has_edge = has_edge || wall.range.start > reached;
        reached = wall.range.end;
    }
    if (!has_edge && reached == Box::far) {
        return "the wall of this scene has no end and no gap";
    }
    return std::nullopt;
}

Collinear::Collinear(const Scene& scene)
    : plan_(plan_of(scene)),
      screen_(frame_of(*layout_of(scene))),
      walls_(walls_of(*layout_of(scene), screen_)) {
    const Layout& layout = *layout_of(scene);
    std::vector<Interval> strips;
    for (const Wall& wall : walls_) {
        if (!strips.empty() && strips.back().end == wall.range.start) {
            strips.back().end = wall.range.end;
        } else {
            strips.push_back(wall.range);
            materials_.push_back(layout.segments[wall.segment].left);
        }
    }
    wobble_ = std::ranges::max(layout.segments, {}, &Segment::wobble).wobble;
    screen_ = placed_on(layout, Geometry::screen(std::move(strips)).made_of(materials_.front()));
    if (std::ranges::count(materials_, materials_.front()) == std::ssize(materials_)) {
        materials_.clear();
    }
}

Point Collinear::to_local(Point point) const {
    Point local = in_frame_of(screen_, point);
    if (std::abs(local.y) > 2 * (plan_->snap() + wobble_ * std::abs(local.x))) {
        return local;
    }
    const auto wall = std::ranges::lower_bound(walls_, local.x, {},
                                               [](const Wall& any) { return any.range.end; });
    if (wall != walls_.end() && local.x >= wall->range.start) {
        const Layout& layout = *plan_->layout();
        const Segment& segment = layout.segments[wall->segment];
        const Chord chord(layout.vertices[segment.start], layout.vertices[segment.end]);
        const double across = chord.across(point);
        const bool on_wall = std::abs(across) <= thickness(layout, segment, chord.along(point)) ||
                             same_point(point, chord.end);
        local.y = (wall->backwards ? -1.0 : 1.0) * (on_wall ? 0.0 : across);
    }
    return local;
}

Direction Collinear::arriving(Direction local) const {
    const Wall& first = local.x > 0.0 ? walls_.front() : walls_.back();
    const bool is_endless = std::isinf(local.x > 0.0 ? first.range.start : first.range.end);
    if (std::abs(local.y) > grazing + (is_endless ? wobble_ : 0.0)) {
        return local;
    }
    return {.x = local.x, .y = is_endless && first.backwards ? 0.0 : -0.0};
}

std::optional<Station> Collinear::station_of(double s) const {
    const std::optional<Place> place = plan_->place_of(s);
    if (!place) {
        return std::nullopt;
    }
    const Wall wall = wall_of(*plan_->layout(), screen_, place->segment);
    const double below = wall.backwards ? place->to_end : place->from_start;
    const double above = wall.backwards ? place->from_start : place->to_end;
    const bool by_start =
        std::isinf(wall.range.end) || (below <= above && std::isfinite(wall.range.start));
    return Station{.along = by_start ? wall.range.start + below : wall.range.end - above,
                   .reversed = wall.backwards != place->reversed};
}

}  // namespace screenwave::detail
