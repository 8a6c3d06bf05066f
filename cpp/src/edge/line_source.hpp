// The field that a line source raises directly at each edge: Macdonald's half-plane solution.
//
// Let the point and the source lie at r and r0 from an edge, and at the angles a and a0 from its
// strip. With Lambda = r + r0 and Delta+- = hypot(x - x0, |y| +- |y0|),
//
//     mu+- = 2 sqrt(r r0) cos((a +- a0)/2) / sqrt(Lambda + Delta+-)
//     V+-  = (1/2pi) int exp(i (Delta + m^2)) / sqrt(2 Delta + m^2) dm,  from m = |mu| to infinity
//     I    = chi G(Delta+) - sum_e sign(mu+) V+
//
// and the field is -sum V- - I on a soft screen, or sign(y y0) (-sum V- + I) on a hard one. chi is
// 1 where the point of reflection is on a strip. It is counted from the same signs of mu+, so the
// jumps cancel on shadow boundaries. The relative error is below 1e-13 at any k.
#pragma once

#include "edge/points.hpp"
#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// A lone edge of a finite strip has no reflection of its own, and gives its diffracted wave alone.
void add_first_diffraction(const Edges& edges, const LineTerm& source, const EdgeRange& range,
                           const Points& points, FieldSums& total);

}  // namespace screenwave::SCREENWAVE_ISA::edge
