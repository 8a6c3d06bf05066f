// The Galerkin matrix of one strip, and how the strip receives and sends the kernel's terms.
//
// With t in radians from an edge, the basis of that edge's wave is P[q] exp(it) / width on each
// element, the polynomial rising away from the edge. The two edges' functions are mirror images,
// so their sums and differences over sqrt(2), the even and the odd functions, do not interact.
#pragma once

#include <array>
#include <span>

#include "galerkin/exponential_sum.hpp"
#include "galerkin/matrices.hpp"
#include "galerkin/mesh.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// For the even functions, or for the odd ones. A term is a wave exp((i - rate) distance) times
/// the root of its weight.
struct Parity {
    /// A row is a test function and a column a trial function.
    Matrix matrix;
    /// Each function tested against each term that arrives at the left edge. From the right, the
    /// sign of the odd functions is reversed.
    Matrix receive;
    /// The terms that each function sends out of the left edge; from the right, likewise.
    Matrix send;
};

/// The even functions, then the odd ones.
using StripSystem = std::array<Parity, 2>;

/// `receive` has all the kernel's terms, and `send` the first `sent_terms`.
StripSystem assemble_strip(const ExponentialSum& kernel, std::span<const Element> elements,
                           std::size_t sent_terms);

/// Turns rows of the left edge's functions and then the right edge's into rows of even and then
/// odd functions, and back again, strip by strip. One edge has `unknowns` functions.
void mix_edges(View rows, std::size_t unknowns);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
