// A problem on one line, its checks, and the change to the frame of the strips.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>

#include "solver/collinear.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {

/// What the solutions of one solver share.
struct Setup {
    Problem problem;
    Geometry geometry;
    /// Set if the geometry stands for a scene, whose sides and distances s are then the ones used.
    std::shared_ptr<const Collinear> walls;
    /// The strips themselves, or the wall round some openings. By Babinet's principle a soft or
    /// hard wall is replaced by the strips that fill its openings.
    Screen screen;
    /// From the first finite edge to the last.
    Interval extent;

    [[nodiscard]] bool is_aperture() const { return geometry.kind() == Kind::aperture; }
    [[nodiscard]] bool by_babinet() const { return is_aperture() && !screen.is_wall; }
    /// All soft or all hard.
    [[nodiscard]] bool is_perfect() const { return screen.materials.empty(); }
    [[nodiscard]] bool is_grating() const { return screen.period > 0.0; }

    [[nodiscard]] bool is_finite() const {
        return std::isfinite(geometry.intervals().front().start) &&
               std::isfinite(geometry.intervals().back().end);
    }

    [[nodiscard]] Frame frame() const {
        return {.origin = geometry.origin(), .axis = geometry.axis()};
    }

    /// For a grating, the number of periods to s, and the same place in the first.
    [[nodiscard]] std::pair<double, double> in_first_cell(double s) const {
        const double cell = is_grating() ? std::floor((s - extent.start) / screen.period) : 0.0;
        return {cell, cell == 0.0 ? s : std::fma(-cell, screen.period, s)};
    }

    /// The largest distance from a point in the frame of the strips to an edge.
    [[nodiscard]] double furthest_edge(Point point) const {
        const double along = std::max(point.x - extent.start, extent.end - point.x);
        return std::hypot(along, point.y);
    }

    /// The largest distance whose phase any solve rounds.
    [[nodiscard]] double phase_distance() const {
        return std::max(furthest_edge({}), std::max(screen.period, extent.end - extent.start));
    }

    [[nodiscard]] Point to_local(Point point) const {
        return walls ? walls->to_local(point) : in_frame_of(geometry, point);
    }

    /// A direction that only the rounding of the turn takes off the line is put back on it.
    [[nodiscard]] Direction to_local(Direction direction) const {
        const auto [cosine, sine] = geometry.axis();
        const double across = cosine * direction.y - sine * direction.x;
        const double noise = 4 * std::numeric_limits<double>::epsilon() * std::abs(sine * cosine);
        return {.x = cosine * direction.x + sine * direction.y,
                .y = std::abs(across) <= noise ? 0.0 : across};
    }
};

/// Throws unless the method can solve this geometry at this wavenumber.
Setup checked_setup(const Geometry& geometry, std::shared_ptr<const Collinear> walls, double k,
                    const AnyMethod& method);

/// Throws unless the method can take a line source here, in the user's frame.
void check_source(const Setup& setup, Point position);

Surroundings surroundings_of(const Setup& setup);

/// The interval that holds s, ends included.
std::optional<std::size_t> interval_at(const std::vector<Interval>& intervals, double s);

}  // namespace screenwave::detail
