// The field that a line source raises directly at the edges of imperfect strips.
//
// It has the form of line_source.hpp, with each plane wave of the spectrum weighted by the strip's
// reflection, Gamma = (b if even, sin(theta) if odd) / (sin(theta) + b):
//
//     B(r, a, f) = (i/4pi) int exp(i r cos(theta - a)) f(theta) Gamma d theta
//     V+-        = exp(i r0) / 2  B(r, a, w(tau+- (1 + i) sqrt(r0) cos((theta +- a0)/2)))
//
// with tau+ = sign(mu+) and tau- = 1. The image's wave is B(Delta+, its angle, 1). B is taken along
// its path of steepest descent by the trapezoidal rule, corrected for the poles of Gamma. Those
// that the path has crossed are surface waves.
#pragma once

#include "edge/points.hpp"
#include "edge/sources.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// To about the modes' epsilon, for whole strips.
void add_imperfect_diffraction(const Edges& edges, const Modes& modes, const LineTerm& source,
                               const EdgeRange& range, const Points& points, FieldSums& total);

}  // namespace screenwave::SCREENWAVE_ISA::edge
