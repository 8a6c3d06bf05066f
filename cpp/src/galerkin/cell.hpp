// The interaction of a cell with itself, where the kernel K = (i/4) H0 is singular.
//
// For a cell h radians wide, with the Legendre polynomials P moved to (0, 1), these are
//     along[a, b]   = double integral of K(h |x - y|) P[a](x) P[b](y) exp(-ih (x - y)),
//     against[a, b] = double integral of K(h |x - y|) P[a](x) P[b](y) exp(-ih (x + y)),
// for a test wave and a trial wave that run the same way, or opposite ways. With z = |x - y| each
// is a single integral of K. A narrow cell takes a generalised Gauss rule at z = 0 and
// Gauss-Legendre beyond. A wide one takes Filon rules. The error is about 1e-15 of along[0, 0].
#pragma once

#include "galerkin/exponential_sum.hpp"
#include "galerkin/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// These add to `out`, whose shape says how many test and trial polynomials are wanted. `along` is
/// square.
void cell_along(const ExponentialSum& kernel, double width, View out);
void cell_against(const ExponentialSum& kernel, double width, View out);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
