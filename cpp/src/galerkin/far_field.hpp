// F(theta) = -integral of exp(-i s cos theta) density(s) ds, with k = 1.
//
// On every element the integrand is a polynomial times an exponential, so the Filon moments give
// it exactly, up to rounding. The many small elements at an edge share one Taylor series instead.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "galerkin/density.hpp"
#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

class FarField {
  public:
    /// The density must outlive this.
    explicit FarField(const Density& density);

    void evaluate(std::span<const Direction> directions, std::span<Complex> out) const;

  private:
    /// The series serves the elements within this many radians of an edge, where the phase, at
    /// twice that, is at most one. The first term left out is then 1/19!.
    static constexpr double series_reach = 0.5;
    static constexpr std::size_t series_terms = 19;

    struct Tip {
        std::size_t elements = 0;
        /// The integrals of the amplitude times (it)^n / n!.
        std::array<Complex, series_terms> series{};
    };

    static Tip expand_tip(std::span<const Element> elements, const Complex* amplitude);
    /// The integral of an edge's amplitude times exp(i detuning t).
    [[nodiscard]] simd::ComplexPack transform(std::size_t strip, std::size_t edge,
                                              const simd::Pack& detuning) const;

    const Density& density_;
    std::vector<Tip> tips_;
};

/// max|F - F_reference| / max|F_reference|, over directions that resolve where each is largest.
double far_field_distance(const Density& density, const Density& reference);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
