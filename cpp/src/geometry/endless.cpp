#include "geometry/endless.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/parallel.hpp"
#include "geometry/plane.hpp"

namespace screenwave::detail {
namespace {

/// In sizes of the scene. A crossing further off would cost the other coordinates their digits.
constexpr double furthest_crossing = 1e6;

/// However short the last segment, its direction is trusted this far.
constexpr double most_wobble = 1e-7;

double wobble_of(const Chord& chord) {
    return std::min(rounding_across(chord.start, chord.end, chord.tangent) / chord.length,
                    most_wobble);
}

/// The last segment of a wall that has any length, pointing to infinity.
struct Arm {
    std::size_t part;
    bool at_start;
    std::size_t segment;
    Chord chord;
};

Arm arm_of(const Part& part, std::size_t index, bool at_start) {
    const std::vector<Point>& vertices = part.vertices();
    const double snap = snap_distance(largest_coordinate(vertices));
    const auto from_tip = [&](std::size_t n) { return at_start ? n : vertices.size() - 1 - n; };
    std::size_t n = 1;
    while (n + 1 < vertices.size() &&
           distance(vertices[from_tip(n)], vertices[from_tip(0)]) <= snap) {
        ++n;
    }
    return {.part = index,
            .at_start = at_start,
            .segment = std::min(from_tip(n), from_tip(n - 1)),
            .chord = {vertices[from_tip(n)], vertices[from_tip(0)]}};
}

std::string arm_text(const Arm& arm) {
    return message("the infinite ", arm.at_start ? "start" : "end", " of part ", arm.part);
}

/// Around the vertices, and every point at which an arm crosses another or the ground.
Box crossings_box(std::span<const Part> parts, std::span<const Arm> arms, bool ground) {
    Box box;
    for (const Part& part : parts) {
        std::ranges::for_each(part.vertices(), [&](Point vertex) { box.add(vertex); });
    }
    const double size = distance(box.low, box.high);
    for (const Arm& arm : arms) {
        checkpoint();
        const Chord& own = arm.chord;
        const auto add_crossing = [&](const Chord& line, bool is_whole, const std::string& name) {
            const double sine = own.tangent.x * line.tangent.y - own.tangent.y * line.tangent.x;
            const double ahead = std::abs(sine) > parallel_angle + wobble_of(own) + wobble_of(line)
                                     ? line.across(own.end) / sine
                                     : 0.0;
            const Point crossing = own.at(1 + ahead / own.length);
            if (ahead <= 0.0 || (!is_whole && line.along(crossing) < 0.0)) {
                return;
            }
            if (ahead > furthest_crossing * size) {
                refuse(arm_text(arm), " is almost parallel to ", name, ", and crosses it only at ",
                       point_text(crossing), "; make them exactly parallel, or give one an end");
            }
            box.add(crossing);
        };
        for (const Arm& other : arms) {
            add_crossing(other.chord, false, arm_text(other));
        }
        if (ground) {
            add_crossing({{.x = 0.0, .y = 0.0}, {.x = 1.0, .y = 0.0}}, true, "the ground");
        }
    }
    return box;
}

/// Arms that run on along one line share a tip. Otherwise the one with the further tip would
/// prevail out there, and not the later part. The `earlier` tips are those of the first arms.
Point tip_for(const Chord& own, const Box& box, std::span<const Arm> arms,
              std::span<const Tip> earlier) {
    for (std::size_t n = 0; n < earlier.size(); ++n) {
        const Chord& other = arms[n].chord;
        if (angle_between(own.tangent, other.tangent) <=
                parallel_angle + wobble_of(own) + wobble_of(other) &&
            std::abs(other.across(own.end)) <=
                snap_distance(largest_coordinate({&earlier[n].point, 1}))) {
            return earlier[n].point;
        }
    }
    // A power of two keeps a direction exact wherever its coordinates allow.
    return own.at(1 + std::ldexp(4.0, std::ilogb(distance(box.low, box.high) / own.length)));
}

}  // namespace

Extended extend_endless(std::span<const Part> parts, std::span<const Interval> ranges,
                        bool ground) {
    std::vector<Arm> arms;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        const Infinite ends = parts[index].infinite();
        for (const Infinite end : {Infinite::start, Infinite::end}) {
            if (ends == end || ends == Infinite::both) {
                arms.push_back(arm_of(parts[index], index, end == Infinite::start));
            }
        }
    }
    if (arms.size() > limits::infinite_ends) {
        refuse("the scene has ", arms.size(), " infinite ends, and the limit is ",
               limits::infinite_ends);
    }
    Extended extended{.parts = {parts.begin(), parts.end()},
                      .ranges = {ranges.begin(), ranges.end()},
                      .tips = {}};
    const Box box = crossings_box(parts, arms, ground);
    for (const auto& [index, at_start, segment, chord] : arms) {
        checkpoint();
        const Point tip = tip_for(chord, box, arms, extended.tips);
        extended.tips.push_back({.point = tip, .wobble = wobble_of(chord)});

        std::size_t place = 0;
        for (const Part& earlier : std::span(extended.parts).first(index + (at_start ? 0 : 1))) {
            place += earlier.left().size();
        }
        const double s = at_start ? extended.ranges[place].start : extended.ranges[place - 1].end;
        const double length = distance(chord.end, tip);
        const Interval range{.start = place == 0 ? s - length : s,
                             .end = place == extended.ranges.size() ? s + length : s};
        extended.ranges.insert(extended.ranges.begin() + static_cast<std::ptrdiff_t>(place), range);

        const auto with = [&, first = at_start](auto list, const auto& item) {
            list.insert(first ? list.begin() : list.end(), item);
            return list;
        };
        Part& part = extended.parts[index];
        part =
            Part::wall(with(part.vertices(), tip), with(part.left(), parts[index].left()[segment]),
                       with(part.right(), parts[index].right()[segment]));
    }
    return extended;
}

}  // namespace screenwave::detail
