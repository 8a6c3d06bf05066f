// Sources at n Gauss-Legendre nodes on (-1, 1) that stand for any others there. With the moments
//     m[j] = sum of strength P[j](x),    j < n,
// the strength at a node x of weight w is w times the sum of (j + 1/2) m[j] P[j](x). Their
// potential is as accurate as the polynomial that interpolates the kernel at the nodes.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

constexpr std::size_t most_equivalent_sources = 96;

/// Of sources at the places x.
void find_moments(std::span<const simd::Pack> x, std::span<const simd::ComplexPack> strengths,
                  std::span<std::complex<double>> moments);

/// Appends the strengths. There are as many as moments, which must fill whole packs.
void append_equivalent_sources(std::span<const std::complex<double>> moments,
                               std::vector<simd::ComplexPack>& strengths);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
