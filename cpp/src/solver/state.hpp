// What stands behind a Solver and a Solution, and the change to the frame of the strips.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <screenwave/solver.hpp>

#include "base/method.hpp"
#include "base/parallel.hpp"

namespace screenwave::detail {

/// What the solutions of one solver share.
struct Setup {
    Geometry geometry;
    /// The strips themselves, or by Babinet's principle those that fill the openings of a wall.
    Screen screen;
    Method method;
    Costs costs;
    /// From the first finite edge to the last.
    Interval extent;

    [[nodiscard]] bool is_aperture() const { return geometry.kind() == Kind::aperture; }

    [[nodiscard]] bool is_finite() const {
        return std::isfinite(screen.strips.front().start) &&
               std::isfinite(screen.strips.back().end);
    }

    /// The largest distance from a point in the frame of the strips to an edge.
    [[nodiscard]] double furthest_edge(Point point) const {
        const double along = std::max(point.x - extent.start, extent.end - point.x);
        return std::hypot(along, point.y);
    }

    /// The largest distance whose phase any solve rounds.
    [[nodiscard]] double phase_distance() const {
        return std::max(furthest_edge({}), extent.end - extent.start);
    }

    /// Adding zero turns -0.0 into +0.0, so that the line belongs to the upper side.
    [[nodiscard]] Point to_local(Point point) const {
        const auto [cosine, sine] = geometry.axis();
        const double x = point.x - geometry.origin().x;
        const double y = point.y - geometry.origin().y;
        return {.x = cosine * x + sine * y, .y = (cosine * y - sine * x) + 0.0};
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

struct SolverState {
    std::shared_ptr<const Setup> setup;
    std::shared_ptr<const Factored> factored;
};

struct SolutionState {
    std::shared_ptr<const Setup> setup;
    Wave wave;
    Incident incident{};
    /// The incident plane wave at the geometry's origin; 1 for a line source.
    Complex phase = 1.0;
    std::shared_ptr<const Scattered> scattered{};
    /// The error that the rounding of k x leaves.
    double rounding = 0.0;
    /// That of the placement, if it is enough to be reported.
    double placement_error = 0.0;
    std::optional<Shortfall> shortfall{};
    Lazy<double> cross_section{};

    /// The factor of the complementary screen's field on the side that the sign of y picks.
    [[nodiscard]] double babinet_sign(double y) const {
        return !setup->is_aperture() || is_lit(y) ? 1.0 : -1.0;
    }

    [[nodiscard]] bool is_lit(double y) const {
        const auto* direction = std::get_if<Direction>(&incident);
        const double side = direction != nullptr ? -direction->y : std::get<Point>(incident).y;
        return std::signbit(y) == std::signbit(side);
    }
};

/// Keeps the worse of two shortfalls in the first.
inline void keep_worse(std::optional<Shortfall>& kept, const std::optional<Shortfall>& other) {
    if (other && (!kept || other->error > kept->error)) {
        kept = other;
    }
}

/// The worst of the shortfalls that the tasks of one loop report.
class WorstShortfall {
  public:
    void add(const std::optional<Shortfall>& shortfall) {
        if (shortfall) {
            const std::scoped_lock lock(mutex_);
            keep_worse(worst_, shortfall);
        }
    }

    [[nodiscard]] const std::optional<Shortfall>& get() const { return worst_; }

  private:
    std::mutex mutex_;
    std::optional<Shortfall> worst_;
};

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr Complex not_a_number{std::numeric_limits<double>::quiet_NaN(),
                               std::numeric_limits<double>::quiet_NaN()};

/// Runs task(first, size) over blocks that do not depend on the number of threads.
template <class Task>
void for_each_block(std::size_t count, double seconds_each, const Task& task) {
    // Blocks of costly items are made short, so that a few of them can still be shared out.
    constexpr double longest_block_seconds = 0.02;
    std::size_t size = block_size;
    while (size > 8 && static_cast<double>(size) * seconds_each > longest_block_seconds) {
        size /= 2;
    }
    parallel_for(
        (count + size - 1) / size, seconds_each * static_cast<double>(size),
        [&](std::size_t block) { task(block * size, std::min(size, count - block * size)); });
}

}  // namespace screenwave::detail
