// The cross-section by the balance of energy, at a cost free of k. k times it is the imaginary part
// of the sum, over the incident waves, of the conjugate of each weight times
//
//     F(forward)                                                        for a plane wave,
//     u_scattered(x0) - (i / 4 pi) integral of F(theta) exp(ik x0 . direction)   for a line source.
//
// Each beam's part of that integral is a smooth amplitude times a known phase, for Filon's rule.
#pragma once

#include "corner/far_field.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

/// The integral over all directions of the far field times the conjugate of this line source's own,
/// without its weight.
Complex overlap(const Spectra& spectra, const FarField& far_field, const Light& source);

}  // namespace screenwave::SCREENWAVE_ISA::corner
