#include "solver/scene_checks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/message.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {
namespace {

/// In radians. The field changes by the rise times the patch's admittance. Near an end, which may
/// be the tip of a soft face, it changes by the rise over the square root of the distance.
double rise_off(const Layout& layout, const Segment& patch, double k, Point position) {
    constexpr double change = 1e-13;
    const double to_end = k * std::min(distance(position, layout.vertices[patch.start]),
                                       distance(position, layout.vertices[patch.end]));
    const double admittance = std::abs(patch.left.admittance().value_or(0.0));
    return change * std::clamp(std::sqrt(to_end), change, 1.0) / std::clamp(admittance, 1.0, 1e3);
}

}  // namespace

Point clear_of_walls(const Layout& layout, Point source) {
    for (const Segment& segment : layout.segments) {
        const Point start = layout.vertices[segment.start];
        const Point end = layout.vertices[segment.end];
        const auto [cosine, sine] = segment.tangent;
        const double from_start = cosine * (source.x - start.x) + sine * (source.y - start.y);
        const double to_end = cosine * (end.x - source.x) + sine * (end.y - source.y);
        const Point nearer = from_start < to_end ? start : end;
        const double across = cosine * (source.y - nearer.y) - sine * (source.x - nearer.x);
        const double least = std::numeric_limits<double>::epsilon() * std::min(from_start, to_end);
        if (std::abs(across) < least && !segment.is_endless()) {
            const double step = (across < 0.0 ? -least : least) - across;
            source = {.x = source.x - step * sine, .y = source.y + step * cosine};
        }
    }
    return source;
}

Point checked_source(const Plan& plan, double k, Point position) {
    const Layout& layout = *plan.layout();
    if (layout.ground && position.y < 0.0) {
        refuse("the line source at ", point_text(position),
               " is under the ground; the fluid is y > 0");
    }
    if (const auto segment = plan.segment_at(position)) {
        const Segment& wall = layout.segments[*segment];
        if (wall.backing == Backing::ground) {
            return clear_of_walls(layout,
                                  {.x = position.x, .y = rise_off(layout, wall, k, position) / k});
        }
        refuse("the line source at ", point_text(position), " lies on ",
               wall.backing == Backing::solid ? "the face of a solid" : "a wall", ", part ",
               wall.part, "; move it a little ",
               wall.backing == Backing::fluid ? "to the side that you mean" : "into the fluid");
    }
    if (!plan.is_fluid(position)) {
        refuse("the line source at ", point_text(position),
               " is inside a solid; move it into the fluid");
    }
    return clear_of_walls(layout, {.x = position.x, .y = position.y + 0.0});
}

Direction checked_direction(const Layout& layout, Direction direction) {
    if (!layout.ground) {
        return direction;
    }
    if (direction.y > grazing) {
        refuse("the plane wave with direction (", direction.x, ", ", direction.y,
               ") travels upwards, out of the ground; an angle gives the direction of travel, so ",
               "with ground it must be from -180 to 0 degrees");
    }
    return {.x = direction.x, .y = direction.y >= -grazing ? -0.0 : direction.y};
}

}  // namespace screenwave::detail
