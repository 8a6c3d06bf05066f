// Elementary functions of packs, each good to a few units in the last place.
//
// Every one reduces its argument and then sums a Taylor series to below the rounding error.
#pragma once

#include <array>
#include <numbers>

#include "simd/pack.hpp"

namespace screenwave::SCREENWAVE_ISA::simd {

/// The sum of coefficients[n] x^n.
template <std::size_t Count>
SCREENWAVE_INLINE Pack polynomial(const std::array<double, Count>& coefficients, Pack x) {
    Pack value = broadcast(coefficients[Count - 1]);
#pragma GCC unroll 32
    for (std::size_t n = 2; n <= Count; ++n) {
        value = value * x + coefficients[Count - n];
    }
    return value;
}

namespace series {

/// sign^n / (first + step n)!
template <std::size_t Count>
constexpr std::array<double, Count> inverse_factorials(std::size_t first, std::size_t step,
                                                       double sign) {
    std::array<double, Count> terms{};
    for (std::size_t n = 0; n < Count; ++n) {
        double factorial = 1.0;
        for (std::size_t factor = 2; factor <= first + step * n; ++factor) {
            factorial *= static_cast<double>(factor);
        }
        terms[n] = (n % 2 == 0 ? 1.0 : sign) / factorial;
    }
    return terms;
}

/// sign^n / (2n + 1)
template <std::size_t Count>
constexpr std::array<double, Count> inverse_odd_numbers(double sign) {
    std::array<double, Count> terms{};
    for (std::size_t n = 0; n < Count; ++n) {
        terms[n] = (n % 2 == 0 ? 1.0 : sign) / static_cast<double>(2 * n + 1);
    }
    return terms;
}

constexpr auto expm1_over_x = inverse_factorials<13>(1, 1, 1.0);  // |x| < ln(2)/2
constexpr auto sine_over_x = inverse_factorials<9>(1, 2, -1.0);   // |x| < pi/4
constexpr auto cosine = inverse_factorials<9>(0, 2, -1.0);        // |x| < pi/4
constexpr auto atanh_over_x = inverse_odd_numbers<11>(1.0);       // |x| < 0.172
constexpr auto atan_over_x = inverse_odd_numbers<20>(-1.0);       // |x| < tan(pi/8)

}  // namespace series

/// Adding this rounds to a whole number, and leaves that number in the lowest bits.
constexpr double rounder = 0x1.8p52;
constexpr unsigned mantissa_bits = 52;
constexpr std::uint64_t exponent_bias = 1023;
// ln 2 in two parts; the first has few enough bits for its multiples to be exact.
constexpr double ln2_high = 0x1.62e42feep-1;
constexpr double ln2_low = 0x1.a39ef35793c76p-33;

/// exp(x) = scale (1 + excess)
struct ReducedExponential {
    Pack scale;
    Pack excess;
};

SCREENWAVE_INLINE ReducedExponential reduce_exponential(Pack x) {
    constexpr double underflow = -708.0;
    const Pack clamped = max(x, broadcast(underflow));
    const Pack shifted = clamped * std::numbers::log2e + rounder;
    const Pack n = shifted - rounder;
    const Pack rest = (clamped - n * ln2_high) - n * ln2_low;
    const Pack scale = from_bits((to_bits(shifted) + exponent_bias) << mantissa_bits);
    return {.scale = x < underflow ? Pack{} : scale,
            .excess = rest * polynomial(series::expm1_over_x, rest)};
}

/// For x < 709; zero where the result would be subnormal.
SCREENWAVE_INLINE Pack exp(Pack x) {
    const auto [scale, excess] = reduce_exponential(x);
    return scale + scale * excess;
}

SCREENWAVE_INLINE Pack expm1(Pack x) {
    const auto [scale, excess] = reduce_exponential(x);
    return (scale - 1.0) + scale * excess;
}

/// For positive normal x.
SCREENWAVE_INLINE Pack log(Pack x) {
    // Split x into 2^n times a mantissa between sqrt(1/2) and sqrt(2).
    const Bits offset = to_bits(broadcast(1.0)) - to_bits(broadcast(std::numbers::sqrt2 / 2));
    const Bits biased = (to_bits(x) + offset) >> mantissa_bits;
    const Pack mantissa = from_bits(to_bits(x) - ((biased - exponent_bias) << mantissa_bits));
    const Pack n = from_bits(to_bits(broadcast(rounder)) + biased) - (rounder + exponent_bias);
    const Pack ratio = (mantissa - 1.0) * reciprocal(mantissa + 1.0);
    return n * ln2_high +
           (2.0 * ratio * polynomial(series::atanh_over_x, ratio * ratio) + n * ln2_low);
}

SCREENWAVE_INLINE Pack log1p(Pack x) {
    const Pack rounded = 1.0 + x;
    return log(rounded) + (x - (rounded - 1.0)) * reciprocal(rounded);
}

struct SineCosine {
    Pack sine;
    Pack cosine;
};

/// For |x| < 3e15. Without fused multiply-add, x above 1e6 is first moved by up to half a unit in
/// its last place.
SCREENWAVE_INLINE SineCosine sincos(Pack x) {
    // pi/2 in three parts; the first two have 33 bits each.
    constexpr std::array half_pi{0x1.921fb544p0, 0x1.0b4611a6p-34, 0x1.3198a2e037073p-69};
    const Pack shifted = x * (2 / std::numbers::pi) + rounder;
    const Pack n = shifted - rounder;
    const Pack rest = ((x - n * half_pi[0]) - n * half_pi[1]) - n * half_pi[2];
    const Pack square = rest * rest;
    const Pack sine = rest * polynomial(series::sine_over_x, square);
    const Pack cosine = polynomial(series::cosine, square);
    const Bits quadrant = to_bits(shifted);
    const auto even = (quadrant & 1U) == 0U;
    return {
        .sine = from_bits(to_bits(even ? sine : cosine) ^ ((quadrant << 62U) & sign_bit)),
        .cosine = from_bits(to_bits(even ? cosine : sine) ^ (((quadrant + 1U) << 62U) & sign_bit))};
}

/// For (x, y) other than (0, 0).
SCREENWAVE_INLINE Pack atan2(Pack y, Pack x) {
    using std::numbers::pi;
    const Pack small = min(abs(x), abs(y));
    const Pack large = max(abs(x), abs(y));
    const Mask turned = small > (std::numbers::sqrt2 - 1) * large;
    const Pack ratio = (turned ? small - large : small) / (turned ? small + large : large);
    Pack angle = ratio * polynomial(series::atan_over_x, ratio * ratio);
    angle = turned ? angle + pi / 4 : angle;
    angle = abs(y) > abs(x) ? pi / 2 - angle : angle;
    return copysign(x < 0.0 ? pi - angle : angle, y);
}

}  // namespace screenwave::SCREENWAVE_ISA::simd
