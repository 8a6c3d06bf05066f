#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <screenwave/problem.hpp>
#include <utility>

#include "base/limits.hpp"
#include "base/message.hpp"

namespace screenwave {
namespace {

using detail::refuse;

std::string text(const Interval& interval) {
    return detail::message("(", interval.start, ", ", interval.end, ")");
}

void check_alone(const Interval& interval) {
    if (std::isnan(interval.start) || std::isnan(interval.end)) {
        refuse("intervals: ", text(interval), " has an end that is not a finite number");
    }
    if (interval.start == interval.end) {
        refuse("intervals: ", text(interval), " has zero length");
    }
    if (interval.start > interval.end) {
        refuse("intervals: ", text(interval), " is reversed: its start must be below its end");
    }
    if (std::isinf(interval.start) && std::isinf(interval.end)) {
        refuse("intervals: ", text(interval), " is the whole line; one end must be finite");
    }
}

Direction unit_vector(const char* name, double x, double y) {
    const double largest = std::max(std::abs(x), std::abs(y));
    if (!std::isfinite(x) || !std::isfinite(y) || largest == 0.0) {
        refuse(name, " must be finite and not zero, but is (", x, ", ", y, ")");
    }
    const double length = std::hypot(x / largest, y / largest);
    return {.x = x / largest / length, .y = y / largest / length};
}

}  // namespace

Geometry::Geometry(Kind kind, std::vector<Interval> intervals, Boundary boundary)
    : kind_(kind), material_(boundary), intervals_(std::move(intervals)) {
    if (intervals_.empty()) {
        refuse("intervals is empty: give at least one pair (start, end)");
    }
    if (intervals_.size() > detail::limits::intervals) {
        refuse("intervals: there are ", intervals_.size(), ", and the limit is ",
               detail::limits::intervals, "; solve a shorter part of the geometry");
    }
    std::ranges::for_each(intervals_, check_alone);
    std::ranges::sort(intervals_, {}, &Interval::start);
    for (std::size_t index = 1; index < intervals_.size(); ++index) {
        const Interval& left = intervals_[index - 1];
        const Interval& right = intervals_[index];
        if (left.end > right.start) {
            refuse("intervals: ", text(left), " and ", text(right), " overlap");
        }
        if (left.end == right.start) {
            refuse("intervals: ", text(left), " and ", text(right), " touch; merge them into ",
                   text({.start = left.start, .end = right.end}), " or leave a gap");
        }
    }
}

Geometry Geometry::screen(std::vector<Interval> strips, Boundary boundary) {
    return {Kind::screen, std::move(strips), boundary};
}

Geometry Geometry::aperture(std::vector<Interval> openings, Boundary boundary) {
    return {Kind::aperture, std::move(openings), boundary};
}

Geometry Geometry::grating(std::vector<Interval> strips, double period, const Material& material) {
    if (!(period > 0.0) || !std::isfinite(period)) {
        refuse("period must be positive and finite, not ", period);
    }
    Geometry cell = screen(std::move(strips)).made_of(material);
    const Interval first = cell.intervals_.front();
    const Interval last = cell.intervals_.back();
    const double gap = period - (last.end - first.start);
    // Ends that are a period apart on paper may be this far from it.
    const double rounding = 2 * std::numeric_limits<double>::epsilon() *
                            std::max({std::abs(first.start), std::abs(last.end), period});
    if (!(gap >= -rounding) || std::isinf(gap)) {
        refuse("intervals: they run from ", first.start, " to ", last.end,
               ", which does not fit in period = ", period, "; give the strips of one period");
    }
    if (gap <= rounding && cell.intervals_.size() == 1) {
        refuse("intervals: ", text(first), " fills period = ", period,
               ", which makes a whole wall; leave a gap");
    }
    if (gap <= rounding) {
        refuse("intervals: ", text(last), " touches ", text(first), " of the next period; merge ",
               "them into ", text({.start = last.start, .end = first.end + period}),
               " or leave a gap");
    }
    cell.period_ = period;
    return cell;
}

Geometry Geometry::made_of(const Material& material) const {
    Geometry changed = *this;
    changed.material_ = material;
    return changed;
}

Boundary Geometry::boundary() const {
    const std::optional<Boundary> perfect = material_.perfect();
    if (!perfect) {
        refuse("boundary() gives soft or hard, and this geometry is neither; use material()");
    }
    return *perfect;
}

Geometry Geometry::placed(Point origin, Direction axis) const {
    if (!std::isfinite(origin.x) || !std::isfinite(origin.y)) {
        refuse("origin must be finite, but is (", origin.x, ", ", origin.y, ")");
    }
    Geometry moved = *this;
    moved.origin_ = origin;
    moved.axis_ = unit_vector("axis", axis.x, axis.y);
    return moved;
}

PlaneWave PlaneWave::from_radians(double angle) {
    if (!std::isfinite(angle)) {
        refuse("radians must be finite, not ", angle);
    }
    return PlaneWave({.x = std::cos(angle), .y = std::sin(angle)});
}

PlaneWave PlaneWave::from_degrees(double angle) {
    if (!std::isfinite(angle)) {
        refuse("degrees must be finite, not ", angle);
    }
    int quarter_turns = 0;
    const double rest = std::remquo(angle, 90.0, &quarter_turns) * (std::numbers::pi / 180);
    Direction direction{.x = std::cos(rest), .y = std::sin(rest)};
    for (int turn = 0; turn < (quarter_turns % 4 + 4) % 4; ++turn) {
        direction = {.x = 0.0 - direction.y, .y = direction.x};
    }
    return PlaneWave(direction);
}

PlaneWave PlaneWave::from_direction(double x, double y) {
    // A vector of unit length keeps its bits, so that a wave can be rebuilt from its direction.
    if (std::abs(std::hypot(x, y) - 1.0) <= 2 * std::numeric_limits<double>::epsilon()) {
        return PlaneWave({.x = x, .y = y});
    }
    return PlaneWave(unit_vector("direction", x, y));
}

LineSource::LineSource(double x, double y) : position_{.x = x, .y = y} {
    if (!std::isfinite(x) || !std::isfinite(y)) {
        refuse("the position of a line source must be finite, but is (", x, ", ", y, ")");
    }
}

GaussianBeam::GaussianBeam(double waist, Point focus, const PlaneWave& axis)
    : waist_(waist), focus_(focus), direction_(axis.direction()) {
    if (!(waist > 0.0) || !std::isfinite(waist)) {
        refuse("waist must be positive and finite, not ", waist);
    }
    if (!std::isfinite(focus.x) || !std::isfinite(focus.y)) {
        refuse("focus must be finite, but is (", focus.x, ", ", focus.y, ")");
    }
}

}  // namespace screenwave
