#include "geometry/contacts.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <vector>

#include "base/parallel.hpp"
#include "geometry/box_tree.hpp"

namespace screenwave::detail {
namespace {

/// A link, from its lower index to its higher.
struct Span {
    Link link;
    Chord chord;

    [[nodiscard]] bool ends_at(std::size_t vertex) const {
        return link.start == vertex || link.end == vertex;
    }
};

bool lies_to_one_side(const Chord& line, const Chord& other, double snap) {
    const double first = line.across(other.start);
    const double second = line.across(other.end);
    return std::min(first, second) > snap || std::max(first, second) < -snap;
}

/// Both halves must be shorter than the whole, so that cutting at such points comes to an end.
bool lies_within(const Chord& chord, Point point, double snap) {
    return std::abs(chord.across(point)) <= snap && distance(chord.start, point) < chord.length &&
           distance(point, chord.end) < chord.length;
}

bool straddles(const Chord& line, const Chord& other) {
    return (line.across(other.start) < 0.0) != (line.across(other.end) < 0.0);
}

std::optional<Point> crossing(const Chord& shorter, const Chord& longer) {
    if (!straddles(longer, shorter) || !straddles(shorter, longer)) {
        return std::nullopt;
    }
    const double before = longer.across(shorter.start);
    Point point = shorter.at(before / (before - longer.across(shorter.end)));
    // On one line, with a gap between them, the signs above are only rounding.
    if (const double s = longer.along(point); s < 0.0 || s > longer.length) {
        return std::nullopt;
    }
    // A link along an axis stays exactly so.
    if (longer.start.x == longer.end.x) {
        point.x = longer.start.x;
    }
    if (longer.start.y == longer.end.y) {
        point.y = longer.start.y;
    }
    return point;
}

void examine(std::span<const Span> spans, std::size_t first, std::size_t second, double snap,
             const ContactHandlers& handlers) {
    bool joined = false;
    for (const auto& [touched, other] : {std::pair(first, second), std::pair(second, first)}) {
        const auto& [link, chord] = spans[other];
        for (const auto& [vertex, point] :
             {std::pair(link.start, chord.start), std::pair(link.end, chord.end)}) {
            if (spans[touched].ends_at(vertex)) {
                joined = true;
            } else if (lies_within(spans[touched].chord, point, snap)) {
                joined = true;
                handlers.touch(touched, vertex);
            }
        }
    }
    if (joined) {
        return;
    }
    const auto& [shorter, longer] =
        std::ranges::minmax(spans[first], spans[second], {}, [](const Span& span) {
            return std::tuple(span.chord.length, span.link.start, span.link.end);
        });
    if (const auto point = crossing(shorter.chord, longer.chord)) {
        handlers.cross(first, second, *point);
    }
}

}  // namespace

void find_contacts(const VertexPool& pool, std::span<const Link> links,
                   const ContactHandlers& handlers) {
    const double snap = pool.snap();
    std::vector<Span> spans;
    std::vector<Box> boxes;
    for (const Link& link : links) {
        const auto [start, end] = std::minmax(link.start, link.end);
        const Chord chord(pool.points()[start], pool.points()[end]);
        spans.push_back({.link = {.start = start, .end = end}, .chord = chord});
        boxes.push_back(Box::around(chord.start, chord.end, snap));
    }
    const BoxTree tree(boxes);
    for (std::size_t first = 0; first < spans.size(); ++first) {
        checkpoint();
        tree.search(boxes[first], [&](std::size_t second) {
            if (second > first &&
                !lies_to_one_side(spans[first].chord, spans[second].chord, snap)) {
                examine(spans, first, second, snap, handlers);
            }
        });
    }
}

}  // namespace screenwave::detail
