#include "galerkin/ray_series.hpp"

#include <numbers>
#include <utility>

#include "galerkin/mesh.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// Of one series, against the wave that an edge diffracts.
constexpr double ray_error = 1e-13;
constexpr std::size_t order_packs = RaySeries::most_orders / simd::width;

/// (n)_m (n + 1/2)_m / m!, for the first order m after each pack, and n from 1 on.
constexpr auto term_growth = [] {
    std::array<std::array<double, most_terms>, order_packs> table{};
    for (std::size_t power = 0; power < most_terms; ++power) {
        double growth = 1.0;
        for (std::size_t m = 0; m < RaySeries::most_orders; ++m) {
            const auto n = static_cast<double>(power + 1 + m);
            growth *= n * (n + 0.5) / static_cast<double>(m + 1);
            table[m / simd::width][power] = growth;
        }
    }
    return table;
}();

/// The coefficients of z, z^2 and so on.
using Polynomial = std::array<std::complex<double>, most_terms + 2 * RaySeries::most_orders>;

/// Turns F[order - 1], of `length` terms, into F[order].
void raise_order(Polynomial& f, std::size_t length, std::size_t order, Carrier carrier) {
    const auto m = static_cast<double>(order);
    const double half_over_m = 0.5 / m;
    for (std::size_t index = length; index-- > 0;) {
        const auto n = static_cast<double>(index + 1);
        const auto term = half_over_m * std::complex(f[index].imag(), -f[index].real());
        f[index + 2] += n * (n + 1) * 4 * carrier.forward * carrier.backward * term;
        f[index + 1] += n * (2 * n + 1) * (carrier.forward - carrier.backward) * term;
        f[index] = ((m - 0.5) * (m - 0.5) - n * n) * term;
    }
}

}  // namespace

RaySeries::RaySeries(Carrier carrier, const PathAmplitude& amplitude)
    : terms_(amplitude.series.size()),
      rise_(carrier.backward == 0.0 ? 1 : 2),
      least_phase_per_height_(carrier.least_phase(1.0)),
      errors_(order_packs * terms_) {
    Polynomial f{};
    std::complex<double> factor(std::numbers::inv_sqrtpi, std::numbers::inv_sqrtpi);
    for (std::size_t n = 0; n < terms_; ++n) {
        f[n] = factor * amplitude.series[n];
        factor *= std::complex(0.0, static_cast<double>(n + 1) * amplitude.scale);
        for (std::size_t pack = 0; pack < order_packs; ++pack) {
            errors_[(pack + 1) * terms_ - 1 - n] =
                (std::abs(f[n].real()) + std::abs(f[n].imag())) * term_growth[pack][n];
        }
    }
    coefficients_.reserve(order_packs * (length(0) + length(order_packs - 1)) / 2);
    for (std::size_t order = 0; order < most_orders; ++order) {
        if (order % simd::width == 0) {
            coefficients_.resize(coefficients_.size() + length(order / simd::width));
        }
        const std::size_t count = terms_ + rise_ * order;
        for (std::size_t n = 0; n < count; ++n) {
            coefficients_[coefficients_.size() - 1 - n].set(order % simd::width, f[n]);
        }
        raise_order(f, count, order + 1, carrier);
    }
}

double RaySeries::bytes(std::size_t terms) {
    const std::size_t mean_length = terms + (most_orders + simd::width) / 2;
    return static_cast<double>(most_orders * mean_length * sizeof(std::complex<double>));
}

/// The wave is about F[0] / sqrt(r), and that of an edge 1 / sqrt(d), so errors count sqrt(z)
/// times.
SCREENWAVE_INLINE std::size_t RaySeries::packs_needed(double z, double inverse_distance) const {
    double step = inverse_distance;
    for (std::size_t lanes = 1; lanes < simd::width; lanes *= 2) {
        step *= step;
    }
    double fall = 1.0;
    for (std::size_t pack = 0; pack < order_packs; ++pack) {
        double error = 0.0;
        for (const double term : std::span(errors_).subspan(pack * terms_, terms_)) {
            error = error * z + term;
        }
        fall *= step;
        error *= fall;
        if (error * error * z < ray_error * ray_error) {
            return pack + 1;
        }
    }
    return 0;
}

template <bool Gradient>
bool RaySum::add_series(const LineWave& wave, const Station& from, const RaySeries& series) {
    const double phase = wave.carrier.phase(from);
    const double z = from.r / wave.carrier.steepness(from);
    const std::size_t packs =
        series.packs_needed(z, 1 / (phase - series.least_phase_per_height_ * wave.y));
    if (packs == 0) {
        return false;
    }

    const double inverse_r = 1 / from.r;
    Pack orders{};
    Pack powers{};
    double step = 1.0;
    for (std::size_t lane = 0; lane < simd::width; ++lane) {
        orders[lane] = static_cast<double>(lane);
        powers[lane] = step;
        step *= inverse_r;
    }
    // The sums of F[m] / r^m, of that times m + 1/2, and of its derivative, all over z.
    ComplexPack value{};
    ComplexPack weighted{};
    ComplexPack slope{};
    const ComplexPack* coefficient = series.coefficients_.data();
    for (std::size_t pack = 0; pack < packs; ++pack) {
        const ComplexPack* end = coefficient + series.length(pack);
        ComplexPack f = *coefficient++;
        ComplexPack derivative{};
        for (; coefficient != end; ++coefficient) {
            if constexpr (Gradient) {
                derivative = z * derivative + f;
            }
            f = z * f + *coefficient;
        }
        value = multiply_add(powers, f, value);
        if constexpr (Gradient) {
            weighted = multiply_add((orders + 0.5) * powers, f, weighted);
            slope = multiply_add(powers, z * derivative + f, slope);
            orders += static_cast<double>(simd::width);
        }
        powers *= step;
    }

    phases_[size_] = phase;
    inverse_r_[size_] = inverse_r;
    factors_.set(size_, z * wave.factor);
    values_.set(size_, sum(value));
    if constexpr (Gradient) {
        const double cosine = from.xi * inverse_r;
        const double sine = wave.y * inverse_r;
        const std::complex<double> radial = sum(times_i(value) - inverse_r * weighted);
        const std::complex<double> angular = z * sine * inverse_r * sum(slope);
        along_.set(size_, wave.sense * (sine * angular - cosine * radial));
        across_.set(size_, sine * radial + cosine * angular);
    }
    if (++size_ == capacity) {
        flush();
    }
    return true;
}

bool RaySum::add(const LineWave& wave, const Station& from, const RaySeries& series) {
    return with_gradient_ ? add_series<true>(wave, from, series)
                          : add_series<false>(wave, from, series);
}

void RaySum::flush() {
    for (; size_ % simd::width != 0; ++size_) {
        inverse_r_[size_] = 0.0;
    }
    for (std::size_t first = 0; first < size_; first += simd::width) {
        const ComplexPack wave = simd::sqrt(simd::load(&inverse_r_[first])) * factors_.pack(first) *
                                 simd::cis(simd::load(&phases_[first]));
        total_.value = multiply_add(wave, values_.pack(first), total_.value);
        if (with_gradient_) {
            total_.along = multiply_add(wave, along_.pack(first), total_.along);
            total_.across = multiply_add(wave, across_.pack(first), total_.across);
        }
    }
    size_ = 0;
}

Potential RaySum::take() {
    flush();
    return std::exchange(total_, {});
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
