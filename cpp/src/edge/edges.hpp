// The screen as the edge-wave method sees it: edges, and the intervals between them.
//
// Interval i lies between edges i and i + 1, and is a strip or a gap in turn. Throughout the method
// lengths are multiplied by k, but only after positions have been subtracted.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "base/method.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Some consecutive edges: those of one strip, or all of them.
struct EdgeRange {
    std::size_t first;
    std::size_t end;
    bool infinite_left;   ///< a strip runs from minus infinity to the first edge
    bool infinite_right;  ///< a strip runs from the last edge to plus infinity

    /// Whether a plane wave with this x component passes over an infinite strip to get here.
    [[nodiscard]] bool arrives_over_strip(double x) const {
        return x >= 0.0 ? infinite_left : infinite_right;
    }

    [[nodiscard]] bool is_finite() const { return !infinite_left && !infinite_right; }
};

struct Edges {
    explicit Edges(const detail::Screen& screen)
        : k(screen.k), soft(screen.boundary == Boundary::soft), strips(screen.strips.size()) {
        for (const auto [start, end] : screen.strips) {
            for (const double position : {start, end}) {
                if (std::isfinite(position)) {
                    positions.push_back(position);
                }
            }
        }
        all = {.first = 0,
               .end = positions.size(),
               .infinite_left = std::isinf(screen.strips.front().start),
               .infinite_right = std::isinf(screen.strips.back().end)};
    }

    [[nodiscard]] std::size_t intervals() const { return positions.size() - 1; }

    [[nodiscard]] double length(std::size_t interval) const {
        return k * (positions[interval + 1] - positions[interval]);
    }

    [[nodiscard]] double span() const { return k * (positions.back() - positions.front()); }

    /// The distance from an edge over which its field is that of a lone tip: a radian, or as far as
    /// the next edge.
    [[nodiscard]] double tip_scale(std::size_t edge) const {
        return std::min(
            {1.0, edge > 0 ? length(edge - 1) : 1.0, edge < intervals() ? length(edge) : 1.0});
    }

    /// +1 if a strip lies to the right of the edge, else -1.
    [[nodiscard]] double side(std::size_t edge) const {
        return (edge % 2 == 0) != all.infinite_left ? 1.0 : -1.0;
    }

    /// 0 where the field's odd or even part vanishes (a soft strip, or a gap between hard ones),
    /// and 1 where its normal derivative does.
    [[nodiscard]] std::size_t family(std::size_t interval) const {
        return (side(interval) > 0.0) == soft ? 0 : 1;
    }

    [[nodiscard]] EdgeRange of_strip(std::size_t strip) const {
        const std::size_t end = 2 * strip + (all.infinite_left ? 1 : 2);
        return {.first = std::max<std::size_t>(end, 2) - 2,
                .end = std::min(end, all.end),
                .infinite_left = end == 1,
                .infinite_right = end > all.end};
    }

    /// The distance from a point, given in the user's unit, to the furthest edge.
    [[nodiscard]] double furthest(double x, double y) const {
        const double along = k * std::max(x - positions.front(), positions.back() - x);
        return std::sqrt(along * along + (k * y) * (k * y));
    }

    double k;
    bool soft;
    std::size_t strips;
    std::vector<double> positions;  ///< in the user's unit
    EdgeRange all{};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
