// Filon quadrature on (0, 1): a polynomial times an exponential is integrated exactly, at a cost
// that does not depend on how fast the exponential turns or decays.
//
// The moments m[n](z), the integrals of P[n](2x - 1) exp(-zx), are (-1)^n exp(-z/2) i[n](z/2), with
// i[n] a modified spherical Bessel function. For Re z >= 0, |z| < 1e150 and up to
// special::most_legendre_terms of them, their error is below (2 + count / 2) 1e-15 / max(1, |z|).
#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::quadrature {

/// Writes m[0](z) ... m[count - 1](z).
void filon_moments(simd::Pack z, std::size_t count, simd::Pack* out);
void filon_moments(simd::ComplexPack z, std::size_t count, simd::ComplexPack* out);

/// Writes j[0](w) ... j[count - 1](w), for w >= 0. These are the moments of a pure oscillation:
/// the mean of P[n](x) exp(iwx) over (-1, 1) is i^n j[n](w).
void spherical_bessel(simd::Pack w, std::size_t count, simd::Pack* out);

/// The weights, at as many Gauss-Legendre nodes as there are moments, of the rule for a weight
/// function whose integrals against P[0](2x - 1), P[1](2x - 1), ... are `moments`.
std::vector<std::complex<double>> filon_weights(std::span<const std::complex<double>> moments);

}  // namespace screenwave::SCREENWAVE_ISA::quadrature
