#include "quadrature/filon.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrature/gauss_legendre.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::quadrature {
namespace {

using simd::ComplexPack;
using simd::Mask;
using simd::Pack;
using special::odd_number;

/// Recurrence upwards magnifies rounding by exp(n^2 Re(1/w) / 2) while n < |w|, and without bound
/// beyond. It is used while n^2 Re(1/w) stays below this.
constexpr double most_growth = 4.0;

/// Enough for starting_order() at special::most_legendre_terms.
constexpr std::size_t highest_start = 192;

/// 1 / ((2n + 1) (2n + 3))
constexpr auto downward_factors = [] {
    std::array<double, highest_start + 1> factors{};
    for (std::size_t n = 0; n < factors.size(); ++n) {
        factors[n] = 1.0 / (odd_number(n) * odd_number(n + 1));
    }
    return factors;
}();

constexpr auto inverse_odd_numbers =
    simd::series::inverse_odd_numbers<special::most_legendre_terms + 1>(1.0);

/// Where recurrence downwards must start, to have forgotten its start by the order `count`. The
/// first bound holds for any argument, the second for those that most_growth leaves to it.
std::size_t starting_order(double modulus, std::size_t count) {
    const auto orders = static_cast<double>(count);
    const double any_argument = std::max(orders, modulus) + 3.0 + 6.0 * std::sqrt(modulus);
    return static_cast<std::size_t>(std::min(any_argument, 3.3 * orders + 14.0));
}

/// Miller's method. Writes a common multiple of y[n] = (2n + 1)!! i[n](w) / w^n, a scaling that
/// neither overflows nor divides by w, and returns y[1].
template <class Value>
SCREENWAVE_INLINE Value recur_downwards(Value w_squared, std::size_t start, std::size_t count,
                                        Value* out) {
    Value above = Value{} + 1.0;
    Value current = above;
    for (std::size_t n = start; n > 0; --n) {
        const Value below = current + downward_factors[n] * w_squared * above;
        above = current;
        current = below;
        if (n <= count) {
            out[n - 1] = current;
        }
    }
    return above;
}

/// Multiplies out[n] by scale w^n / (2n + 1)!!.
template <class Value>
SCREENWAVE_INLINE void rescale(Value scale, Value w, std::size_t count, Value* out) {
    for (std::size_t n = 0; n < count; ++n) {
        out[n] = scale * out[n];
        scale = scale * (inverse_odd_numbers[n + 1] * w);
    }
}

Pack real_part(Pack x) { return x; }
Pack real_part(ComplexPack z) { return z.re; }
Pack squared_modulus(Pack x) { return x * x; }
Pack squared_modulus(ComplexPack z) { return norm(z); }

template <class Value>
SCREENWAVE_INLINE void moments(Value z, std::size_t count, Value* out) {
    using simd::exp;
    using simd::reciprocal;
    using simd::select;
    const Value one = Value{} + 1.0;
    const Value w = 0.5 * z;
    const Pack size = squared_modulus(w);
    const auto orders = static_cast<double>(count);
    const Mask upwards =
        (size >= orders * orders) & (orders * (orders - 1) * real_part(w) <= most_growth * size);
    if (!simd::all(upwards)) {
        const Value small = select(upwards, Value{}, w);
        const double modulus = std::sqrt(simd::largest(upwards ? Pack{} : size));
        const Value square = small * small;
        const Value second = recur_downwards(square, starting_order(modulus, count), count, out);
        // (1 + w) m[0] - w m[1] = 1 fixes the scale, and has no zeros to divide by.
        const Value scale = reciprocal((small + 1.0) * out[0] + (1.0 / 3) * square * second);
        rescale(scale, -small, count, out);
    }
    if (simd::any(upwards)) {
        constexpr double negligible_decay = 40.0;
        const Value inverse = reciprocal(select(upwards, w, one));
        const Value far_end = simd::any(real_part(z) < negligible_decay) ? exp(-z) : Value{};
        Value previous = -0.5 * inverse * (one + far_end);
        Value current = 0.5 * inverse * (one - far_end);
        for (std::size_t n = 0; n < count; ++n) {
            out[n] = select(upwards, current, out[n]);
            const Value next = previous + odd_number(n) * inverse * current;
            previous = current;
            current = next;
        }
    }
}

}  // namespace

void filon_moments(Pack z, std::size_t count, Pack* out) { moments(z, count, out); }

void filon_moments(ComplexPack z, std::size_t count, ComplexPack* out) { moments(z, count, out); }

void spherical_bessel(Pack w, std::size_t count, Pack* out) {
    const Mask upwards = w >= static_cast<double>(count);
    if (!simd::all(upwards)) {
        const Pack small = upwards ? Pack{} : w;
        const Pack square = small * small;
        const std::size_t start = starting_order(simd::largest(small), count);
        const Pack second = recur_downwards(-square, start, count, out);
        const Pack sine = small * out[0];
        const Pack cosine = out[0] - (1.0 / 3) * square * second;
        rescale(simd::inverse_sqrt(sine * sine + cosine * cosine), small, count, out);
    }
    if (simd::any(upwards)) {
        const Pack inverse = simd::reciprocal(upwards ? w : simd::broadcast(1.0));
        const auto [sine, cosine] = simd::sincos(w);
        Pack previous = cosine * inverse;
        Pack current = sine * inverse;
        for (std::size_t n = 0; n < count; ++n) {
            out[n] = upwards ? current : out[n];
            const Pack next = odd_number(n) * inverse * current - previous;
            previous = current;
            current = next;
        }
    }
}

std::vector<std::complex<double>> filon_weights(std::span<const std::complex<double>> moments) {
    const std::size_t count = moments.size();
    const detail::Rule& rule = detail::gauss_legendre(count);
    std::vector<std::complex<double>> weights(count);
    for (std::size_t first = 0; first < count; first += simd::width) {
        const Pack x = simd::gather(first, count, [&](std::size_t n) { return rule.nodes[n]; });
        ComplexPack projection{};
        special::for_each_legendre(x, count, [&](std::size_t n, Pack polynomial) {
            projection += odd_number(n) * polynomial * simd::broadcast(moments[n]);
        });
        for (std::size_t lane = 0; lane < simd::width && first + lane < count; ++lane) {
            weights[first + lane] = 0.5 * rule.weights[first + lane] * projection[lane];
        }
    }
    return weights;
}

}  // namespace screenwave::SCREENWAVE_ISA::quadrature
