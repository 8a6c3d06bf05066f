// F(theta) = -integral of exp(-i s cos theta) density(s) ds, with k = 1.
//
// On every element the integrand is a polynomial times an exponential, so the Filon moments give
// it exactly, up to rounding.
#pragma once

#include <span>

#include "galerkin/density.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

void far_field(const Density& density, std::span<const Direction> directions,
               std::span<Complex> out);

/// max|F - F_reference| / max|F_reference|, over directions that resolve where each is largest.
double far_field_distance(const Density& density, const Density& reference);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
