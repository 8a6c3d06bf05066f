// The field of a screen at any number of points, by the quickest way for each.
#pragma once

#include "edge/points.hpp"
#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The error that a quicker way may add to the field at points out to this k r, for a tolerance.
double spare_error(const Response& response, double tolerance, double distance);

/// Adds the field at some of the points of a block of any size, as sums over edges: over the few
/// near it for a point close to the line, and otherwise over all. The response's reach must cover
/// the points. With `less_wall` it is what a wall's openings add.
void add_field_at(const Response& response, const detail::FieldBlock& all, Indices indices,
                  bool less_wall, double error);

}  // namespace screenwave::SCREENWAVE_ISA::edge
