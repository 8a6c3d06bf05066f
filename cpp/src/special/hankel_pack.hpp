// The envelopes H0(x) exp(-ix) and H1(x) exp(-ix) of the Hankel functions, for packs. They do not
// oscillate, so the caller can add x to its other phases before any rounding.
//
// Up to x = 4 the logarithm is split off, and the rest are polynomials in x^2:
//     H0 = J0 + i (2/pi) J0 log x + i y0,    H1 = J1 + i (2/pi) (J1 log x - 1/x) + i x y1.
// Beyond, an envelope is sqrt(2 / (pi x)) exp(-i (2 order + 1) pi/4) (P + iQ). P and xQ are fitted
// polynomials in 1/x^2 or, from |x| = 20 on and for complex x too, Hankel's asymptotic series.
// The relative error is below 3e-15 for 1e-300 <= x <= 1e150.
#pragma once

#include <array>
#include <numbers>

#include "simd/complex.hpp"
#include "special/hankel_tables.hpp"

namespace screenwave::SCREENWAVE_ISA::special {

/// `order1` is left at zero unless it is asked for.
struct Envelopes {
    simd::ComplexPack order0;
    simd::ComplexPack order1;
};

namespace asymptotic {

constexpr double least_modulus = 20.0;
/// With n + 1 terms each, P and Q are good to 1e-15 from the modulus reach[n] on.
constexpr std::array reach{1e7, 4e3, 300.0, 100.0, 52.0, 35.0, 28.0, 23.0, 21.0, least_modulus};
using Series = std::array<double, reach.size()>;

/// The coefficients of P (parity 0) or of xQ (parity 1) in powers of 1/x^2.
constexpr Series series(int order, std::size_t parity) {
    Series coefficients{};
    double term = 1.0;
    for (std::size_t n = 0; n < 2 * reach.size(); ++n) {
        if (n % 2 == parity) {
            coefficients[n / 2] = n % 4 < 2 ? term : -term;
        }
        const auto odd = static_cast<double>(2 * n + 1);
        term *= (4 * order * order - odd * odd) / (4 * (odd + 1));
    }
    return coefficients;
}

constexpr std::array<Series, 2> p{series(0, 0), series(1, 0)};
constexpr std::array<Series, 2> q{series(0, 1), series(1, 1)};

SCREENWAVE_INLINE std::size_t last_term(double modulus) {
    std::size_t last = 0;
    while (last + 1 < reach.size() && modulus < reach[last]) {
        ++last;
    }
    return last;
}

SCREENWAVE_INLINE simd::Pack sum(const Series& coefficients, std::size_t last,
                                 simd::Pack variable) {
    simd::Pack value = simd::broadcast(coefficients[last]);
    for (std::size_t n = last; n-- > 0;) {
        value = value * variable + coefficients[n];
    }
    return value;
}

/// P + iQ, by Goertzel's recurrence in 1/z^2. It sums real coefficients at half the cost of
/// Horner's rule.
SCREENWAVE_INLINE simd::ComplexPack modulation(std::size_t order, std::size_t last,
                                               simd::ComplexPack inverse) {
    using State = std::array<simd::Pack, 2>;
    const simd::ComplexPack square = inverse * inverse;
    const simd::Pack trace = 2.0 * square.re;
    const simd::Pack determinant = norm(square);
    const auto step = [&](const State& state, double coefficient) {
        return State{(coefficient - determinant * state[1]) + trace * state[0], state[0]};
    };
    const auto close = [&](const State& state) {
        return simd::ComplexPack{state[0] - state[1] * square.re, state[1] * square.im};
    };
    State even{simd::broadcast(p[order][last])};
    State odd{simd::broadcast(q[order][last])};
    for (std::size_t n = last; n-- > 0;) {
        even = step(even, p[order][n]);
        odd = step(odd, q[order][n]);
    }
    return multiply_add(times_i(inverse), close(odd), close(even));
}

/// sqrt(2) exp(-i (2 Order + 1) pi/4) z
template <int Order>
SCREENWAVE_INLINE simd::ComplexPack turned(simd::ComplexPack z) {
    if constexpr (Order == 0) {
        return {z.re + z.im, z.im - z.re};
    } else {
        return {z.im - z.re, -z.re - z.im};
    }
}

}  // namespace asymptotic

/// For complex z in the right half-plane, with |z| >= modulus >= asymptotic::least_modulus.
template <bool Both>
SCREENWAVE_INLINE Envelopes hankel_envelopes(simd::ComplexPack z, double modulus) {
    using namespace asymptotic;
    const std::size_t last = last_term(modulus);
    const simd::Pack inverse_modulus = simd::inverse_sqrt(norm(z));
    const simd::ComplexPack inverse = inverse_modulus * inverse_modulus * conj(z);
    // The root of 1/z lies along 1/z + 1/|z|.
    const simd::Pack along = inverse.re + inverse_modulus;
    const simd::ComplexPack scale =
        simd::inverse_sqrt(2 * std::numbers::pi * along) * simd::ComplexPack{along, inverse.im};
    return {turned<0>(scale * modulation(0, last, inverse)),
            Both ? turned<1>(scale * modulation(1, last, inverse)) : simd::ComplexPack{}};
}

/// The even and the odd powers side by side, so that the processor waits half as long.
template <std::size_t Count>
SCREENWAVE_INLINE simd::Pack long_polynomial(const std::array<double, Count>& coefficients,
                                             simd::Pack x) {
    static_assert(Count % 2 == 1);
    const simd::Pack square = x * x;
    simd::Pack even = coefficients[Count - 1] * square + coefficients[Count - 3];
    simd::Pack odd = simd::broadcast(coefficients[Count - 2]);
#pragma GCC unroll 16
    for (std::size_t n = Count - 3; n > 0; n -= 2) {
        odd = odd * square + coefficients[n - 1];
        even = even * square + coefficients[n - 2];
    }
    return odd * x + even;
}

/// J and Y, as the real and imaginary parts, for 0 < x <= hankel_tables::split.
template <bool Both>
SCREENWAVE_INLINE Envelopes hankel_by_logarithm(simd::Pack x) {
    namespace tables = detail::hankel_tables;
    constexpr double two_over_pi = 2 / std::numbers::pi;
    const simd::Pack t = x * x * (2 / (tables::split * tables::split)) - 1.0;
    const simd::Pack logarithm = two_over_pi * simd::log(x);
    const simd::Pack j0 = simd::polynomial(tables::j0, t);
    Envelopes values{{j0, j0 * logarithm + simd::polynomial(tables::y0, t)}, {}};
    if constexpr (Both) {
        const simd::Pack j1 = x * simd::polynomial(tables::j1, t);
        values.order1 = {j1, j1 * logarithm + x * simd::polynomial(tables::y1, t) -
                                 two_over_pi * simd::reciprocal(x)};
    }
    return values;
}

/// For x > 0.
template <bool Both>
SCREENWAVE_INLINE Envelopes hankel_envelopes(simd::Pack x) {
    namespace tables = detail::hankel_tables;
    using namespace asymptotic;
    using simd::ComplexPack;
    Envelopes values{};
    const simd::Mask small = x < tables::split;
    if (!simd::all(small)) {
        const simd::Pack root = simd::inverse_sqrt(simd::max(x, simd::broadcast(tables::split)));
        const simd::Pack inverse = root * root;
        const simd::Pack square = inverse * inverse;
        if (simd::any(x < least_modulus)) {
            const simd::Pack t = square * (2 * tables::split * tables::split) - 1.0;
            values.order0 = {long_polynomial(tables::p0, t),
                             inverse * long_polynomial(tables::q0, t)};
            if constexpr (Both) {
                values.order1 = {long_polynomial(tables::p1, t),
                                 inverse * long_polynomial(tables::q1, t)};
            }
        } else {
            constexpr std::size_t short_series = 3;
            const std::size_t last =
                simd::any(x < reach[short_series]) ? reach.size() - 1 : short_series;
            values.order0 = {sum(p[0], last, square), inverse * sum(q[0], last, square)};
            if constexpr (Both) {
                values.order1 = {sum(p[1], last, square), inverse * sum(q[1], last, square)};
            }
        }
        const simd::Pack scale = root * std::numbers::inv_sqrtpi;
        values = {scale * turned<0>(values.order0), scale * turned<1>(values.order1)};
    }
    if (simd::any(small)) {
        const simd::Pack clamped = simd::min(x, simd::broadcast(tables::split));
        const Envelopes near = hankel_by_logarithm<Both>(clamped);
        const ComplexPack unwind = simd::cis(-clamped);
        values.order0 = select(small, near.order0 * unwind, values.order0);
        if constexpr (Both) {
            values.order1 = select(small, near.order1 * unwind, values.order1);
        }
    }
    return values;
}

}  // namespace screenwave::SCREENWAVE_ISA::special
