// The steps are summed along a ray from the middle of a link to infinity. The ray takes the axis
// that is further from the link's own direction, so that rounding cannot mistake its side.
#include "geometry/winding.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "geometry/box_tree.hpp"

namespace screenwave::detail {

bool is_anticlockwise(std::span<const Point> outline) {
    const double size = largest_coordinate(outline);
    const auto scaled = [&](std::size_t n) {
        return Point{.x = (outline[n].x - outline[0].x) / size,
                     .y = (outline[n].y - outline[0].y) / size};
    };
    double twice_area = 0.0;
    for (std::size_t n = 1; n < outline.size(); ++n) {
        twice_area += scaled(n - 1).x * scaled(n).y - scaled(n - 1).y * scaled(n).x;
    }
    return twice_area > 0.0;
}

std::vector<int> solids_on_left(std::span<const Point> vertices, std::span<const Link> links,
                                std::span<const int> steps) {
    std::vector<Chord> chords;
    std::vector<Box> boxes;
    std::vector<std::size_t> sides;
    std::vector<int> degrees(vertices.size());
    for (const auto [start, end] : links) {
        if (steps[chords.size()] != 0) {
            sides.push_back(chords.size());
            boxes.push_back(Box::around(vertices[start], vertices[end]));
        }
        chords.emplace_back(vertices[start], vertices[end]);
        ++degrees[start];
        ++degrees[end];
    }
    const BoxTree tree(boxes);

    const auto cast_ray = [&](std::size_t own) {
        const Point from = chords[own].at(0.5);
        const bool upwards = std::abs(chords[own].tangent.x) >= std::abs(chords[own].tangent.y);
        const auto is_left_of_ray = [&](Point point) {
            return upwards ? point.x <= from.x : point.y >= from.y;
        };
        const Point to{.x = upwards ? from.x : Box::far, .y = upwards ? Box::far : from.y};
        int count = 0;
        tree.search({.low = from, .high = to}, [&](std::size_t side) {
            const Chord& chord = chords[sides[side]];
            // The ray passes from the right of such a link to its left.
            const bool rightwards = is_left_of_ray(chord.start);
            if (sides[side] != own && rightwards != is_left_of_ray(chord.end) &&
                rightwards == (chord.across(from) < 0.0)) {
                count += rightwards ? -steps[sides[side]] : steps[sides[side]];
            }
        });
        return is_left_of_ray(chords[own].start) ? count : count + steps[own];
    };

    std::vector<int> counts(links.size());
    for (std::size_t n = 0; n < links.size(); ++n) {
        checkpoint();
        const bool goes_on =
            n > 0 && links[n - 1].end == links[n].start && degrees[links[n].start] == 2;
        counts[n] = goes_on ? counts[n - 1] : cast_ray(n);
    }
    return counts;
}

}  // namespace screenwave::detail
