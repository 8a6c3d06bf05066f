#include "geometry/plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/resources.hpp"
#include "geometry/doubts.hpp"
#include "geometry/endless.hpp"
#include "geometry/runs.hpp"

namespace screenwave::detail {
namespace {

/// Lines that cross make many pieces of a few parts, so only the cutting tells how many there are.
void require_room(std::size_t pieces) {
    constexpr double bytes_a_piece = 1000.0;
    if (const double bytes = bytes_a_piece * static_cast<double>(pieces);
        bytes >= least_checked_bytes) {
        require_memory(bytes, message("a scene of ", pieces, " segments"),
                       "simplify it, or solve a part");
    }
}

double rounding_of(const Piece& piece, std::span<const Part> parts) {
    const std::vector<Point>& vertices = parts[piece.part].vertices();
    const Chord whole(vertices[piece.segment], vertices[piece.segment + 1]);
    return rounding_across(whole.start, whole.end, whole.tangent);
}

/// Drops the vertices that no segment uses, and numbers the rest as they come.
void keep_used_vertices(Layout& layout) {
    const std::vector<Point> all = std::exchange(layout.vertices, {});
    std::vector<std::size_t> numbers(all.size(), all.size());
    for (Segment& segment : layout.segments) {
        for (std::size_t* vertex : {&segment.start, &segment.end}) {
            if (numbers[*vertex] == all.size()) {
                numbers[*vertex] = layout.vertices.size();
                layout.vertices.push_back(all[*vertex]);
            }
            *vertex = numbers[*vertex];
        }
    }
}

/// Returns the segments that it marks.
std::vector<std::size_t> mark_endless(Layout& layout, std::span<const Tip> tips, double snap) {
    std::vector<int> degrees(layout.vertices.size());
    for (const Segment& segment : layout.segments) {
        ++degrees[segment.start];
        ++degrees[segment.end];
    }
    const auto reaches_tip = [&](Segment& segment, std::size_t vertex) {
        const auto tip = std::ranges::find_if(tips, [&](const Tip& any) {
            return degrees[vertex] == 1 && distance(any.point, layout.vertices[vertex]) <= 2 * snap;
        });
        segment.wobble = std::max(segment.wobble, tip != tips.end() ? tip->wobble : 0.0);
        return tip != tips.end();
    };
    std::vector<std::size_t> marked;
    for (std::size_t index = 0; index < layout.segments.size(); ++index) {
        checkpoint();
        Segment& segment = layout.segments[index];
        segment.endless_start = reaches_tip(segment, segment.start);
        segment.endless_end = reaches_tip(segment, segment.end);
        if (segment.is_endless()) {
            marked.push_back(index);
        }
    }
    return marked;
}

}  // namespace

Plan::Plan(std::span<const Part> given, std::span<const Interval> given_ranges,
           const std::optional<Material>& ground) {
    const auto [parts, ranges, tips] = extend_endless(given, given_ranges, ground.has_value());
    const Cutting cutting = cut_parts(parts, ranges, ground.has_value());
    require_room(cutting.pieces.size());
    const std::vector<Surface> surfaces = find_surfaces(cutting, parts, ground);
    const std::vector<Point>& vertices = cutting.vertices;
    snap_ = cutting.snap;

    Layout layout{.vertices = vertices, .segments = {}, .ground = ground};
    std::vector<Box> boxes;
    std::vector<Box> face_boxes;
    for (const Run& run : straight_runs(cutting, surfaces)) {
        checkpoint();
        Segment segment = surfaces[run.front()].segment;
        segment.end = surfaces[run.back()].segment.end;
        const Chord chord(vertices[segment.start], vertices[segment.end]);
        segment.tangent = chord.tangent;
        segment.length = chord.length;
        for (const std::size_t index : run) {
            const Segment& within = surfaces[index].segment;
            for (const std::size_t piece : surfaces[index].pieces) {
                segment.rounding =
                    std::max(segment.rounding, rounding_of(cutting.pieces[piece], parts));
                stretches_.push_back(
                    {.s = cutting.pieces[piece].s,
                     .margins = {.segment = layout.segments.size(),
                                 .from_start = distance(chord.start, vertices[within.start]),
                                 .to_end = distance(vertices[within.end], chord.end),
                                 .reversed = cutting.pieces[piece].link.start != within.start}});
            }
        }
        boxes.push_back(Box::around(chord.start, chord.end, snap_));
        if (segment.backing == Backing::solid) {
            faces_.push_back(layout.segments.size());
            face_boxes.push_back(boxes.back());
        }
        chords_.push_back(chord);
        layout.segments.push_back(segment);
    }
    std::ranges::sort(stretches_, {}, [](const Stretch& stretch) {
        return std::pair(stretch.s.start, stretch.s.end);
    });
    segment_tree_ = BoxTree(boxes);
    face_tree_ = BoxTree(face_boxes);
    keep_used_vertices(layout);
    endless_ = mark_endless(layout, tips, snap_);
    if (!endless_.empty()) {
        const double below = stretches_.front().s.start;
        const double above = stretches_.back().s.end;
        open_below_ = below == ranges.front().start && below < given_ranges.front().start;
        open_above_ = above == ranges.back().end && above > given_ranges.back().end;
    }
    layout_ = std::make_shared<const Layout>(std::move(layout));
    doubts_ = find_doubts(*this, parts, cutting, surfaces);
}

bool Plan::lies_on(std::size_t segment, Point point) const {
    const Chord& chord = chords_[segment];
    const Segment& wall = layout_->segments[segment];
    const double along = chord.along(point);
    return same_point(point, chord.end) ||
           ((along >= 0.0 || wall.endless_start) && (along <= chord.length || wall.endless_end) &&
            std::abs(chord.across(point)) <= thickness(*layout_, wall, along));
}

bool Plan::is_fluid(Point point) const {
    if (!std::isfinite(point.x) || !std::isfinite(point.y) || (layout_->ground && point.y < 0.0)) {
        return false;
    }
    // The ray goes upwards, since a solid that stands on the ground has no face below.
    bool inside = false;
    bool on_face = false;
    face_tree_.search({.low = point, .high = {.x = point.x, .y = Box::far}}, [&](std::size_t face) {
        const Chord& chord = chords_[faces_[face]];
        const double across = chord.across(point);
        on_face = on_face || (std::abs(across) <= snap_ && lies_on(faces_[face], point));
        const bool rightwards = chord.start.x <= point.x;
        if (rightwards != (chord.end.x <= point.x) &&
            (point.y < std::min(chord.start.y, chord.end.y) || rightwards == (across < 0.0))) {
            inside = !inside;
        }
    });
    return on_face || !inside;
}

bool Plan::has_face_within(Point point, double reach) const {
    bool found = false;
    face_tree_.search(Box::around(point, point, reach), [&](std::size_t face) {
        found = found || chords_[faces_[face]].distance_to(point) <= reach;
    });
    return found;
}

std::optional<std::size_t> Plan::segment_at(Point point) const {
    const auto rank = [&](std::size_t segment) {
        return std::pair(layout_->segments[segment].backing == Backing::ground, segment);
    };
    std::optional<std::size_t> found;
    const auto try_segment = [&](std::size_t segment) {
        if ((!found || rank(segment) < rank(*found)) && lies_on(segment, point)) {
            found = segment;
        }
    };
    segment_tree_.search({.low = point, .high = point}, try_segment);
    std::ranges::for_each(endless_, try_segment);
    return found;
}

std::optional<Place> Plan::place_of(double s) const {
    const auto after = std::ranges::upper_bound(
        stretches_, s, {}, [](const Stretch& stretch) { return stretch.s.start; });
    const bool runs_on =
        std::isfinite(s) &&
        (after == stretches_.begin() ? open_below_ : after == stretches_.end() && open_above_);
    if (!runs_on && (after == stretches_.begin() || !(s <= std::prev(after)->s.end))) {
        return std::nullopt;
    }
    const Stretch& stretch = after == stretches_.begin() ? *after : *std::prev(after);
    const auto [start, end] = stretch.s;
    Place place = stretch.margins;
    place.from_start += place.reversed ? end - s : s - start;
    place.to_end += place.reversed ? s - start : end - s;
    // Rounding and snapping leave their sum a little off the length. The smaller keeps its digits.
    const double length = chords_[place.segment].length;
    const bool near_start = place.from_start <= place.to_end;
    const double smaller = std::min({place.from_start, place.to_end, length / 2});
    place.from_start = near_start ? smaller : length - smaller;
    place.to_end = near_start ? length - smaller : smaller;
    return place;
}

}  // namespace screenwave::detail
