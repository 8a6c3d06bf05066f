// The kernel as a sum of exponentials, each of which separates source from receiver.
//
//     (i/4) H0(r) = (1/pi) integral over tau > 0 of exp((i - tau^2) r) / sqrt(tau^2 - 2i)
//                 = sum over m of weight[m] exp((i - rate[m]) r),
//
// by the midpoint rule in v, where tau = scale sinh v. Lengths are in radians. The relative error
// is about 1e-15 for any r up to the longest, given the terms that terms_across(r) counts.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "galerkin/mesh.hpp"
#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// exp(-x) is lost in rounding from here on.
constexpr double negligible_exponent = 37.0;

class ExponentialSum {
  public:
    /// For distances up to `longest`, between elements no narrower than `narrowest`.
    ExponentialSum(double longest, double narrowest);

    [[nodiscard]] std::size_t packs() const { return rates_.size(); }
    [[nodiscard]] std::size_t terms() const { return packs() * simd::width; }
    /// In increasing order.
    [[nodiscard]] simd::Pack rate(std::size_t pack) const { return rates_[pack]; }
    /// rate - 2i: a term's rate, relative to a wave that runs against it.
    [[nodiscard]] simd::ComplexPack rate_against(std::size_t pack) const {
        return {rates_[pack], simd::broadcast(-2.0)};
    }
    [[nodiscard]] simd::ComplexPack weight(std::size_t pack) const { return weights_[pack]; }
    /// A square root of the weight, for sharing it evenly between source and receiver.
    [[nodiscard]] simd::ComplexPack root_weight(std::size_t pack) const { return roots_[pack]; }

    /// How many terms have not died out after a distance, which may be zero.
    [[nodiscard]] std::size_t terms_across(double distance) const;
    /// exp(-rate distance), or zero where that is negligible.
    [[nodiscard]] simd::Pack decay(std::size_t pack, double distance) const {
        const simd::Pack exponent = rates_[pack] * distance;
        const simd::Mask alive = exponent < negligible_exponent;
        return alive ? simd::exp(alive ? -exponent : simd::Pack{}) : simd::Pack{};
    }

    /// The sum of weight / rate over all the terms that follow the last.
    [[nodiscard]] double tail() const;
    /// The sum of weight / (rate - 2i)^(order + 1), for an order below most_terms.
    [[nodiscard]] std::complex<double> inverse_power_sum(std::size_t order) const {
        return inverse_power_sums_[order];
    }
    /// The sum gives the field of Psi on a half-line but for this multiple of the incident wave,
    /// which is the residue at rate = i detuning that the rule misses. For 0 <= detuning <= 2.
    [[nodiscard]] std::complex<double> pole_correction(double detuning) const;

  private:
    double scale_;
    std::vector<simd::Pack> rates_;
    std::vector<simd::ComplexPack> weights_;
    std::vector<simd::ComplexPack> roots_;
    std::array<std::complex<double>, most_terms> inverse_power_sums_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
