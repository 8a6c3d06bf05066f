#include "solver/scene_checks.hpp"

#include <cmath>

#include "base/message.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {

void check_source(const Plan& plan, Point position) {
    const Layout& layout = *plan.layout();
    if (layout.ground && position.y < 0.0) {
        refuse("the line source at ", point_text(position),
               " is under the ground; the fluid is y > 0");
    }
    if (const auto segment = plan.segment_at(position)) {
        const Segment& wall = layout.segments[*segment];
        refuse("the line source at ", point_text(position), " lies on ",
               wall.backing == Backing::solid ? "the face of a solid" : "a wall", ", part ",
               wall.part, "; move it a little ",
               wall.backing == Backing::fluid ? "to the side that you mean" : "into the fluid");
    }
    if (!plan.is_fluid(position)) {
        refuse("the line source at ", point_text(position),
               " is inside a solid; move it into the fluid");
    }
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
