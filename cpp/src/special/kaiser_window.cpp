#include "special/kaiser_window.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace screenwave::SCREENWAVE_ISA::special {

KaiserWindow::KaiserWindow(double error, double oversampling) {
    using std::numbers::pi;
    const double share = 1 / std::min(oversampling, 4.0);
    // The error has a factor of about seven for each tap. They come in pairs.
    const double needed = std::log(3.5 * std::log(1 / error) / error) / (pi * std::sqrt(1 - share));
    taps_ = std::min(2 * static_cast<std::size_t>(std::ceil(needed / 2)), most_taps);
    beta_ = pi * static_cast<double>(taps_) * (1 - share / 2);

    // psi is a power series in q = 1 - (2t/w)^2, and q is a quadratic in the offset.
    std::array<double, 64> in_q{1.0};
    std::size_t terms = 1;
    double peak = 1.0;
    for (; terms < in_q.size() && in_q[terms - 1] > error / 128 * peak; ++terms) {
        const double ratio = beta_ / static_cast<double>(2 * terms);
        in_q[terms] = in_q[terms - 1] * ratio * ratio;
        peak += in_q[terms];
    }
    for (std::size_t tap = 0; tap < taps_ / 2; ++tap) {
        const double middle = 1 - (static_cast<double>(tap) + 0.5) / half_width();
        const std::array q{1 - middle * middle, -2 * middle / half_width(),
                           -1 / (half_width() * half_width())};
        std::array<double, most_powers>& own = series_[tap];
        for (std::size_t term = terms; term-- > 0;) {
            for (std::size_t power = most_powers - 1; power > 1; --power) {
                own[power] = q[0] * own[power] + q[1] * own[power - 1] + q[2] * own[power - 2];
            }
            own[1] = q[0] * own[1] + q[1] * own[0];
            own[0] = q[0] * own[0] + in_q[term];
        }
        double bound = error / 32 * peak;
        for (std::size_t power = 0; power < most_powers; ++power, bound *= 2) {
            powers_ =
                std::abs(own[power]) > bound ? std::max(powers_, power + 2 - power % 2) : powers_;
        }
    }
}

void KaiserWindow::weigh(simd::Pack t, Weights& weights) const {
    // Rounding t - 1/2 gives its floor, or at a whole number perhaps the one below: both serve.
    const simd::Pack floor = ((t - 0.5) + simd::rounder) - simd::rounder;
    weights.first = floor + (1 - half_width());
    const simd::Pack offset = (t - floor) - 0.5;
    const simd::Pack square = offset * offset;
    for (std::size_t tap = 0; tap < taps_ / 2; ++tap) {
        simd::Pack even = simd::broadcast(series_[tap][powers_ - 2]);
        simd::Pack odd = simd::broadcast(series_[tap][powers_ - 1]);
        for (std::size_t power = powers_ - 2; power > 0; power -= 2) {
            even = even * square + series_[tap][power - 2];
            odd = odd * square + series_[tap][power - 1];
        }
        weights.values[tap] = even + offset * odd;
        weights.values[taps_ - 1 - tap] = even - offset * odd;
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::special
