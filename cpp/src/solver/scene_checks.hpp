// The waves that a scene can take.
#pragma once

#include "geometry/plan.hpp"

namespace screenwave::detail {

/// Moves a line source away from any segment to which it is closer than the rounding of its
/// position along it, since no mesh could be graded so finely. One that is on a segment goes to its
/// left.
Point clear_of_walls(const Layout& layout, Point source);

/// Where to put a line source: one on a patch of ground is raised off it, by less than any `tol`
/// could show. Throws unless it lies in the fluid, and on no other segment.
Point checked_source(const Plan& plan, double k, Point position);

/// The direction of a plane wave, put on the ground if only rounding takes it off. Throws if it
/// comes out of the ground.
Direction checked_direction(const Layout& layout, Direction direction);

}  // namespace screenwave::detail
