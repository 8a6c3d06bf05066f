// The integrals between two equally long panels that start at one vertex, or of one with itself.
//
// Where the source is the nearer to the vertex, put x = exp(-t) on the test panel and x exp(-tau)
// on the source (Duffy's map). The shapes are then smooth in t and tau, and the kernel is singular
// only at tau = i times the angle between the panels. The nodes are the same for every wedge, so
// the shapes come from a table. Close to tau = 0, the kernel is taken on a graded rule and then
// projected on the polynomials of the table's own nodes.
#pragma once

#include "panels/blocks.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// Adds that half of the integrals. Exchanging the panels gives the other.
void add_half_of_wedge(const Blocks& out, const Panel& test, const Panel& source,
                       const Kernel& kernel, bool in_line, Scratch& scratch);

}  // namespace screenwave::SCREENWAVE_ISA::panels
