// The Kaiser-Bessel window of w taps, and its Fourier transform:
//
//     psi(t)  = I_0(beta sqrt(1 - (2t/w)^2))   for |t| <= w/2,
//     hat(s)  = w sinh(r) / r,    r = sqrt(beta^2 - (ws/2)^2).
//
// It turns samples at whole numbers into values anywhere: for |s| <= pi / oversampling,
//
//     exp(ist) = sum_i psi(t - i) exp(isi) / hat(s),
//
// with an error of about exp(-pi w sqrt(1 - 1/oversampling)).
#pragma once

#include <array>

#include "simd/math.hpp"

namespace screenwave::SCREENWAVE_ISA::special {

class KaiserWindow {
  public:
    static constexpr std::size_t most_taps = 18;
    /// What rounding leaves at worst.
    static constexpr double least_error = 6e-14;

    /// psi at each tap, for a place in each lane.
    struct Weights {
        /// The whole number at which the first tap lies.
        simd::Pack first;
        std::array<simd::Pack, most_taps> values;
    };

    /// The oversampling is at least 2. More than 4 gains next to nothing.
    KaiserWindow(double error, double oversampling);

    [[nodiscard]] std::size_t taps() const { return taps_; }
    [[nodiscard]] double half_width() const { return static_cast<double>(taps_) / 2; }

    /// hat(s), for |s| up to 2 pi - pi / oversampling. Beyond that it is negligible.
    [[nodiscard]] simd::Pack transform(simd::Pack s) const {
        const simd::Pack scaled = half_width() * s;
        const simd::Pack square = (beta_ - scaled) * (beta_ + scaled);
        const simd::Pack r = simd::sqrt(simd::max(square, simd::broadcast(1e-6)));
        const simd::Pack growth = simd::exp(r);
        return half_width() * (growth * growth - 1.0) / (growth * r);
    }

    void weigh(simd::Pack t, Weights& weights) const;

  private:
    static constexpr std::size_t most_powers = 24;

    std::size_t taps_;
    double beta_;
    /// For each tap before the middle, psi in powers of the offset of t from a half. The taps
    /// after it are their mirror images.
    std::array<std::array<double, most_powers>, most_taps / 2> series_{};
    std::size_t powers_ = 2;
};

}  // namespace screenwave::SCREENWAVE_ISA::special
