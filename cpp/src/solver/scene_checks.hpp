// The waves that a scene can take.
#pragma once

#include "geometry/plan.hpp"

namespace screenwave::detail {

/// Throws unless a line source here lies in the fluid, and on no segment.
void check_source(const Plan& plan, Point position);

/// The direction of a plane wave, put on the ground if only rounding takes it off. Throws if it
/// comes out of the ground.
Direction checked_direction(const Layout& layout, Direction direction);

}  // namespace screenwave::detail
