// The paper's quantities, in its basis and the user's unit of length.
//
// On an element (a, b) its functions are sqrt((2q + 1) / (b - a)) P[q] exp(+-iks), where P[q] rises
// with s and s is measured from the origin. Each is a multiple of one of ours. They are ordered by
// strip, then + before -, then element from the wave's own edge outwards, then q.
#pragma once

#include <vector>

#include "galerkin/chain.hpp"
#include "galerkin/density.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

std::vector<Complex> paper_coefficients(const Density& density);
/// Row by row.
std::vector<Complex> paper_matrix(const Layout& layout, const Chain& chain);
/// In the 2-norm.
double paper_condition_number(const Layout& layout, const ChainFactors& factors);
/// sqrt|<S phi, phi>|, for a column in the order of the chain's rows.
double paper_energy_norm(const Layout& layout, const Chain& chain, const Matrix& column);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
