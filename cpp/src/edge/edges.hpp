// The screen as one parity of the field sees it: edges, and the intervals between them.
//
// Interval i lies between edges i and i + 1, and is a strip or a gap in turn. A grating has one
// more, from its last edge to the first of the next cell. Throughout the method lengths are
// multiplied by k, but only after positions have been subtracted.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "base/edge_method.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// A perfect strip among imperfect ones is given this admittance, or its reciprocal.
constexpr double nearly_perfect = 1e60;

/// Some consecutive edges: those of one strip, or all of them.
struct EdgeRange {
    std::size_t first;
    std::size_t end;
    bool infinite_left;   ///< a strip runs from minus infinity to the first edge
    bool infinite_right;  ///< a strip runs from the last edge to plus infinity
    /// What a whole wall would scatter is to be left out of their field.
    bool less_wall = false;

    /// Whether a plane wave with this x component passes over an infinite strip to get here.
    [[nodiscard]] bool arrives_over_strip(double x) const {
        return x >= 0.0 ? infinite_left : infinite_right;
    }

    [[nodiscard]] bool is_finite() const { return !infinite_left && !infinite_right; }
};

/// What a transform is summed over.
enum class PieceKind { strips, openings };

struct Edges {
    /// Gaps carry the modes of this family. Each material has another.
    static constexpr std::size_t gap_family = 0;

    /// Of the strips that the even or the odd part of the field sees. There may be none.
    Edges(const detail::Screen& screen, bool even);

    [[nodiscard]] bool is_perfect() const { return admittances.empty(); }
    [[nodiscard]] bool is_periodic() const { return period > 0.0; }

    [[nodiscard]] std::size_t inner_intervals() const { return positions.size() - 1; }
    [[nodiscard]] std::size_t intervals() const {
        return inner_intervals() + (is_periodic() ? 1 : 0);
    }

    /// The interval from which waves that travel right (+1) or left (-1) reach an edge.
    [[nodiscard]] std::optional<std::size_t> behind(std::size_t edge, double travel) const {
        if (travel < 0.0) {
            return edge < intervals() ? std::optional(edge) : std::nullopt;
        }
        if (edge > 0) {
            return edge - 1;
        }
        return is_periodic() ? std::optional(inner_intervals()) : std::nullopt;
    }

    [[nodiscard]] std::size_t right_end(std::size_t interval) const {
        return interval < inner_intervals() ? interval + 1 : 0;
    }

    [[nodiscard]] double length(std::size_t interval) const {
        return k * (interval < inner_intervals() ? positions[interval + 1] - positions[interval]
                                                 : period - (positions.back() - positions.front()));
    }

    [[nodiscard]] double span() const { return k * (positions.back() - positions.front()); }

    /// In the user's unit.
    [[nodiscard]] double middle() const { return positions.front() / 2 + positions.back() / 2; }

    /// The distance from an edge over which its field is that of a lone tip: a radian, or as far as
    /// the next edge.
    [[nodiscard]] double tip_scale(std::size_t edge) const {
        const auto left = behind(edge, 1.0);
        const auto right = behind(edge, -1.0);
        return std::min({1.0, left ? length(*left) : 1.0, right ? length(*right) : 1.0});
    }

    /// +1 if a strip lies to the right of the edge, else -1.
    [[nodiscard]] double side(std::size_t edge) const {
        return (edge % 2 == 0) != all.infinite_left ? 1.0 : -1.0;
    }

    [[nodiscard]] std::size_t families() const {
        return 1 + std::max<std::size_t>(admittances.size(), 1);
    }
    /// That of the edge's own strip.
    [[nodiscard]] std::size_t family_at(std::size_t edge) const {
        return 1 + (kinds.empty() ? 0 : kinds[(edge + (all.infinite_left ? 1 : 0)) / 2]);
    }
    [[nodiscard]] std::size_t family(std::size_t interval) const {
        return side(interval) > 0.0 ? family_at(interval) : gap_family;
    }

    /// What a wall of the edge's material scatters of a wave with this sine, over what a perfect
    /// one does.
    [[nodiscard]] Complex reflection(std::size_t family, Complex sine) const {
        if (is_perfect()) {
            return 1.0;
        }
        const Complex b = admittances[family - 1];
        // Only a truly hard wall reflects a grazing wave without a change of sign.
        return !soft && b == 1 / nearly_perfect ? 1.0 : (soft ? b : sine) / (sine + b);
    }

    /// Whether a surface wave on some strip has so little loss that it may resonate sharply.
    [[nodiscard]] bool is_reactive() const {
        return std::ranges::any_of(admittances,
                                   [](Complex b) { return b.imag() < -30 * b.real(); });
    }

    [[nodiscard]] EdgeRange of_strip(std::size_t strip) const {
        return pair(strip, all.infinite_left);
    }
    [[nodiscard]] EdgeRange of_gap(std::size_t gap) const { return pair(gap, !all.infinite_left); }
    [[nodiscard]] std::size_t gaps() const {
        return strips + 1 - (all.infinite_left ? 1 : 0) - (all.infinite_right ? 1 : 0);
    }

    [[nodiscard]] std::size_t pieces(PieceKind kind) const {
        return kind == PieceKind::openings ? gaps() : strips;
    }
    [[nodiscard]] EdgeRange piece(PieceKind kind, std::size_t index) const {
        return kind == PieceKind::openings ? of_gap(index) : of_strip(index);
    }
    /// The edges of the strips from `first` to `last`.
    [[nodiscard]] EdgeRange of_strips(std::size_t first, std::size_t last) const {
        EdgeRange range = of_strip(first);
        range.end = of_strip(last).end;
        range.infinite_right = of_strip(last).infinite_right;
        return range;
    }

    /// The edges of a strip of the screen, unless this parity does not see it.
    [[nodiscard]] std::optional<EdgeRange> of_given_strip(std::size_t strip) const;

    double k;
    /// Whether this is the even part, which is all that soft strips scatter.
    bool soft;
    bool is_wall;
    double period;  ///< in the user's unit
    std::size_t strips = 0;
    std::vector<double> positions;  ///< in the user's unit
    EdgeRange all{};
    /// The distinct values of b. There are none if every strip is perfect.
    std::vector<Complex> admittances;

  private:
    [[nodiscard]] EdgeRange pair(std::size_t index, bool first_is_infinite) const {
        const std::size_t end = 2 * index + (first_is_infinite ? 1 : 2);
        return {.first = std::max<std::size_t>(end, 2) - 2,
                .end = std::min(end, all.end),
                .infinite_left = end == 1,
                .infinite_right = end > all.end};
    }

    void sort_materials(const detail::Screen& screen);

    /// If the strips have their own materials: each one's number in the screen, and in admittances.
    std::vector<std::size_t> given;
    std::vector<std::size_t> kinds;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
