// The right-hand side: the incident wave less the field of Psi, tested against the basis.
//
// Psi = -2i |d2| exp(i d1 s) on a whole line would cancel the incident wave exactly. So what a
// strip sees is the field of Psi on the two half-lines beyond its ends, less that of Psi on the
// other strips. All arrive as the kernel's terms, and nothing large has to cancel. A half-line
// gives
//     Psi(edge) / (rate - i (1 -+ d1)),
// whose pole closes in on the path near grazing; its residue restores part of the incident wave.
#pragma once

#include "galerkin/chain.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// Psi at the origin, over k.
inline Complex optics_density(Direction wave) { return {0.0, -2 * std::abs(wave.y)}; }

/// A column in the order of the chain's rows.
Matrix load(const Layout& layout, const ExponentialSum& kernel, const Chain& chain, Direction wave);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
