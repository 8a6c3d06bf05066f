// Packs of complex numbers, with real and imaginary parts held apart.
//
// Division and the square root square their argument, so its modulus must lie between 1e-150 and
// 1e150.
#pragma once

#include <complex>

#include "simd/math.hpp"
#include "simd/pack.hpp"

namespace screenwave::SCREENWAVE_ISA::simd {

struct ComplexPack {
    Pack re;
    Pack im;

    [[nodiscard]] SCREENWAVE_INLINE std::complex<double> operator[](std::size_t lane) const {
        return {re[lane], im[lane]};
    }

    SCREENWAVE_INLINE void set(std::size_t lane, std::complex<double> value) {
        re[lane] = value.real();
        im[lane] = value.imag();
    }
};

SCREENWAVE_INLINE ComplexPack broadcast(std::complex<double> value) {
    return {broadcast(value.real()), broadcast(value.imag())};
}

SCREENWAVE_INLINE std::complex<double> sum(ComplexPack z) { return {sum(z.re), sum(z.im)}; }

SCREENWAVE_INLINE ComplexPack select(Mask mask, ComplexPack a, ComplexPack b) {
    return {mask ? a.re : b.re, mask ? a.im : b.im};
}

SCREENWAVE_INLINE ComplexPack operator-(ComplexPack z) { return {-z.re, -z.im}; }
SCREENWAVE_INLINE ComplexPack operator+(ComplexPack a, ComplexPack b) {
    return {a.re + b.re, a.im + b.im};
}
SCREENWAVE_INLINE ComplexPack operator-(ComplexPack a, ComplexPack b) {
    return {a.re - b.re, a.im - b.im};
}
SCREENWAVE_INLINE ComplexPack operator+(ComplexPack a, double b) { return {a.re + b, a.im}; }
SCREENWAVE_INLINE ComplexPack operator*(ComplexPack a, ComplexPack b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
SCREENWAVE_INLINE ComplexPack operator*(Pack a, ComplexPack b) { return {a * b.re, a * b.im}; }
SCREENWAVE_INLINE ComplexPack operator*(double a, ComplexPack b) { return {a * b.re, a * b.im}; }
SCREENWAVE_INLINE ComplexPack operator*(std::complex<double> a, ComplexPack b) {
    return broadcast(a) * b;
}
SCREENWAVE_INLINE void operator+=(ComplexPack& a, ComplexPack b) { a = a + b; }
SCREENWAVE_INLINE void operator-=(ComplexPack& a, ComplexPack b) { a = a - b; }

/// a b + c, in the order that makes four fused operations of it.
SCREENWAVE_INLINE ComplexPack multiply_add(ComplexPack a, ComplexPack b, ComplexPack c) {
    return {(c.re + a.re * b.re) - a.im * b.im, (c.im + a.re * b.im) + a.im * b.re};
}

SCREENWAVE_INLINE ComplexPack multiply_add(Pack a, ComplexPack b, ComplexPack c) {
    return {c.re + a * b.re, c.im + a * b.im};
}

SCREENWAVE_INLINE ComplexPack times_i(ComplexPack z) { return {-z.im, z.re}; }
SCREENWAVE_INLINE ComplexPack conj(ComplexPack z) { return {z.re, -z.im}; }
SCREENWAVE_INLINE Pack norm(ComplexPack z) { return z.re * z.re + z.im * z.im; }
SCREENWAVE_INLINE ComplexPack reciprocal(ComplexPack z) { return reciprocal(norm(z)) * conj(z); }
SCREENWAVE_INLINE ComplexPack operator/(ComplexPack a, ComplexPack b) { return a * reciprocal(b); }

/// exp(i phase)
SCREENWAVE_INLINE ComplexPack cis(Pack phase) {
    const auto [sine, cosine] = sincos(phase);
    return {cosine, sine};
}

SCREENWAVE_INLINE ComplexPack exp(ComplexPack z) { return exp(z.re) * cis(z.im); }

SCREENWAVE_INLINE ComplexPack expm1(ComplexPack z) {
    const auto [sine, cosine] = sincos(0.5 * z.im);
    const Pack excess = expm1(z.re);
    const Pack versine = 2.0 * sine * sine;
    return {excess * (1.0 - versine) - versine, 2.0 * (1.0 + excess) * sine * cosine};
}

/// The principal root.
SCREENWAVE_INLINE ComplexPack sqrt(ComplexPack z) {
    const Pack larger = sqrt(0.5 * (sqrt(norm(z)) + abs(z.re)));
    const Pack smaller = 0.5 * abs(z.im) * reciprocal(larger);
    const Mask right = z.re >= 0.0;
    return {right ? larger : smaller, copysign(right ? smaller : larger, z.im)};
}

SCREENWAVE_INLINE ComplexPack log1p(ComplexPack z) {
    return {0.5 * log1p(z.re * (2.0 + z.re) + z.im * z.im), atan2(z.im, 1.0 + z.re)};
}

}  // namespace screenwave::SCREENWAVE_ISA::simd
