#include "galerkin/exponential_sum.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;
using std::numbers::pi;

/// The integrand is bounded for |Im v| < pi/4, so the rule's error is exp(-pi^2 / (2 step)).
constexpr double midpoint_step = 0.135;
/// Any larger, and the branch point at tau^2 = 2i would narrow that band.
constexpr double largest_scale = 0.25;
/// Between elements that touch, terms fall as 1 / (rate width)^2.
constexpr double last_rate_times_width = 1e8;

}  // namespace

ExponentialSum::ExponentialSum(double longest, double narrowest)
    : scale_(std::min(largest_scale, 1 / std::sqrt(longest))) {
    const double last_tau = std::sqrt(last_rate_times_width / std::min(1.0, narrowest));
    const auto count = static_cast<std::size_t>(std::asinh(last_tau / scale_) / midpoint_step) + 1;
    for (std::size_t pack = 0; pack < simd::packs_for(count); ++pack) {
        Pack tau{};
        Pack slope{};
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            // In double precision the rounding of v would make the steps uneven far out.
            const long double v =
                (static_cast<long double>(pack * simd::width + lane) + 0.5) * midpoint_step;
            const auto rounded = static_cast<double>(v);
            const auto rest = static_cast<double>(v - rounded);
            const double sinh = std::sinh(rounded);
            const double cosh = std::cosh(rounded);
            tau[lane] = scale_ * (sinh + rest * cosh);
            slope[lane] = scale_ * (cosh + rest * sinh);
        }
        rates_.push_back(tau * tau);
        weights_.push_back((midpoint_step / pi) * slope * reciprocal(sqrt(rate_against(pack))));
        roots_.push_back(sqrt(weights_.back()));
    }
    inverse_power_sums_[0] = tail();
    for (std::size_t pack = packs(); pack-- > 0;) {
        // Stopping here keeps the powers from underflowing, which is slow.
        constexpr double negligible = 1e-80;
        const ComplexPack inverse = reciprocal(rate_against(pack));
        ComplexPack term = weights_[pack] * inverse;
        for (std::size_t order = 0; order < most_terms && simd::any(norm(term) > negligible);
             ++order) {
            inverse_power_sums_[order] += sum(term);
            term = term * inverse;
        }
    }
}

std::size_t ExponentialSum::terms_across(double distance) const {
    const auto alive = [&](Pack rate) { return rate * distance < negligible_exponent; };
    const auto last = std::partition_point(rates_.begin(), rates_.end(),
                                           [&](Pack rate) { return simd::all(alive(rate)); });
    std::size_t count = static_cast<std::size_t>(last - rates_.begin()) * simd::width;
    while (count < terms() && alive(*last)[count % simd::width] != 0) {
        ++count;
    }
    return count;
}

double ExponentialSum::tail() const {
    return midpoint_step / (pi * rates_.back()[simd::width - 1] * std::expm1(2 * midpoint_step));
}

std::complex<double> ExponentialSum::pole_correction(double detuning) const {
    const std::complex<double> pole = std::asinh(std::polar(std::sqrt(detuning) / scale_, pi / 4));
    const std::complex<double> alias =
        std::exp(std::complex<double>(0.0, 2 * pi / midpoint_step) * pole);
    return 2.0 * alias / (1.0 + alias);
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
