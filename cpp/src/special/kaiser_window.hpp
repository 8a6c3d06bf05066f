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
#include <cmath>
#include <numbers>

#include "simd/math.hpp"

namespace screenwave::SCREENWAVE_ISA::special {

class KaiserWindow {
  public:
    static constexpr std::size_t most_taps = 18;

    /// psi at each tap, for a place in each lane.
    struct Weights {
        /// The whole number at which the first tap lies.
        simd::Pack first;
        std::array<simd::Pack, most_taps> values;
    };

    /// The oversampling is at least 2. More than 4 gains next to nothing.
    KaiserWindow(double error, double oversampling) {
        using std::numbers::pi;
        const double share = 1 / std::min(oversampling, 4.0);
        // The error has a factor of about twelve. Taps come in pairs.
        const double needed = std::log(12 / error) / (pi * std::sqrt(1 - share));
        taps_ = std::min(2 * static_cast<std::size_t>(std::ceil(needed / 2)), most_taps);
        beta_ = pi * static_cast<double>(taps_) * (1 - share / 2);
        double sum = series_[0] = 1.0;
        for (; terms_ < series_.size() && series_[terms_ - 1] > error / 16 * sum; ++terms_) {
            const double ratio = beta_ / static_cast<double>(2 * terms_);
            sum += series_[terms_] = series_[terms_ - 1] * ratio * ratio;
        }
    }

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

    void weigh(simd::Pack t, Weights& weights) const {
        // Rounding t - 1/2 gives its floor, or at a whole number perhaps the one below: both serve.
        const simd::Pack floor = ((t - 0.5) + simd::rounder) - simd::rounder;
        weights.first = floor + (1 - half_width());
        const simd::Pack offset = (t - floor) + (half_width() - 1);
        // Six sums at once keep the processor from waiting on any one.
        constexpr std::size_t together = 6;
        for (std::size_t first = 0; first < taps_; first += together) {
            std::array<simd::Pack, together> squares;
            std::array<simd::Pack, together> sums{};
            for (std::size_t tap = 0; tap < together; ++tap) {
                const simd::Pack z = (offset - static_cast<double>(first + tap)) / half_width();
                squares[tap] = 1.0 - z * z;
            }
            for (std::size_t term = terms_; term-- > 0;) {
#pragma GCC unroll 6
                for (std::size_t tap = 0; tap < together; ++tap) {
                    sums[tap] = sums[tap] * squares[tap] + series_[term];
                }
            }
            std::ranges::copy(sums, weights.values.data() + first);
        }
    }

  private:
    std::size_t taps_;
    double beta_;
    /// Of psi, in powers of 1 - (2t/w)^2.
    std::array<double, 64> series_{};
    std::size_t terms_ = 1;
};

}  // namespace screenwave::SCREENWAVE_ISA::special
