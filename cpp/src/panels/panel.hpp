// A straight piece of a segment, with the shapes of its two jumps. Lengths are in radians.
//
// Positions are measured from the nearer vertex of the segment, in the user's own coordinates. So
// a panel of any smallness keeps its digits, wherever the scene lies.
#pragma once

#include <array>
#include <screenwave/problem.hpp>

#include "panels/legendre.hpp"
#include "panels/shapes.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// A point of a segment, so far along its tangent from its start (0) or from its end (1).
struct Joint {
    std::size_t vertex;
    double along;
};

/// Coordinates along a panel from its start, and across it towards its normal.
struct Local {
    double along;
    double across;
};

enum Jump : std::size_t { sigma, mu };

struct Panel {
    std::size_t segment;
    /// A vertex's panel starts at its vertex, and so may run against the segment's tangent.
    bool at_vertex;
    double sense;
    Joint start;
    Joint end;
    double length;
    /// The vertex from which `start` is measured.
    Point anchor;
    Direction direction;
    /// To the left of the segment, whichever way the panel runs.
    Direction normal;

    std::array<Space, 2> spaces;
    Complex tie;
    /// The wavenumber of the ground's surface wave where that reaches the panel, or else 1.
    double ground_rate;
    /// Of a kernel along it, for the error of quadrature.
    Resolution resolution;

    /// 1 if the normal is on the left of its direction, and -1 if on the right.
    [[nodiscard]] double handedness() const {
        return direction.x * normal.y - direction.y * normal.x > 0 ? 1.0 : -1.0;
    }

    [[nodiscard]] std::size_t most_shapes() const {
        return std::max(spaces[sigma].count, spaces[mu].count);
    }

    [[nodiscard]] Local to_local(Direction vector) const {
        return {.along = vector.x * direction.x + vector.y * direction.y,
                .across = vector.x * normal.x + vector.y * normal.y};
    }

    /// The vector from a point to its start. The terms may cancel, so they are added in extended
    /// precision.
    [[nodiscard]] std::array<long double, 2> start_from(Point point, double k) const {
        const long double along = sense * start.along;
        const long double x = anchor.x;
        const long double y = anchor.y;
        return {k * (x - point.x) + along * direction.x, k * (y - point.y) + along * direction.y};
    }

    [[nodiscard]] Local locate(Point point, double k) const {
        const auto [x, y] = start_from(point, k);
        return to_local({.x = static_cast<double>(-x), .y = static_cast<double>(-y)});
    }

    /// Where the start of another panel lies.
    [[nodiscard]] Local start_of(const Panel& other, double k) const {
        const auto [x, y] = other.start_from(anchor, k);
        const long double along = sense * start.along;
        return to_local({.x = static_cast<double>(x - along * direction.x),
                         .y = static_cast<double>(y - along * direction.y)});
    }

    /// Its image in y = 0.
    [[nodiscard]] Panel mirrored() const {
        Panel image = *this;
        image.anchor.y = -anchor.y;
        image.direction.y = -direction.y;
        image.normal.y = -normal.y;
        return image;
    }

    /// How many Gauss nodes serve for a kernel that is singular on that ellipse. None, if too many.
    [[nodiscard]] std::size_t nodes_for(double ellipse) const;
    /// How many serve for product integration, at any distance.
    [[nodiscard]] std::size_t near_nodes() const;

    /// The parts of a vertex's panel, inner and outer, for an error of exp(-decay).
    [[nodiscard]] std::array<Panel, 2> cut(double decay) const;
};

/// The sizes of the rules in use. They are few, so that their tables are.
constexpr std::array<std::size_t, 24> rule_sizes{
    3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 208, 256};

/// The index of the smallest that has so many nodes, or else of the largest.
std::size_t rule_index(double nodes);

}  // namespace screenwave::SCREENWAVE_ISA::panels
