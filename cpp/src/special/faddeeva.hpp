// The Faddeeva function w(z) = exp(-z^2) erfc(-iz), for Im z >= 0 and |z| < 1e150.
//
// It is Weideman's rational series (SIAM J. Numer. Anal. 31, 1994),
//
//     w(z) = 1 / (sqrt(pi) (L - iz)) + 2 / (L - iz)^2 sum a_n Z^n,    Z = (L + iz) / (L - iz),
//
// which has no branches and so suits vector instructions. With 16, 24, 32 or 40 terms its relative
// error is below 5e-7, 5e-10, 4e-13 or 4e-15.
#pragma once

#include <array>
#include <numbers>

#include "simd/complex.hpp"
#include "special/faddeeva_tables.hpp"

namespace screenwave::SCREENWAVE_ISA::special {

/// The relative error of each of detail::faddeeva_series.
constexpr std::array faddeeva_errors{5e-7, 5e-10, 4e-13, 4e-15};

/// The shortest series whose error is below the given one, or else the longest.
inline const detail::RationalSeries& faddeeva_series_for(double error) {
    std::size_t index = 0;
    while (index + 1 < faddeeva_errors.size() && faddeeva_errors[index] > error) {
        ++index;
    }
    return detail::faddeeva_series[index];
}

/// w at two packs of points. One alone would leave the processor waiting on its own recurrence.
SCREENWAVE_INLINE std::array<simd::ComplexPack, 2> faddeeva(
    simd::ComplexPack first, simd::ComplexPack second,
    const detail::RationalSeries& series = detail::faddeeva_series.back()) {
    using simd::ComplexPack;
    using simd::Pack;

    /// Goertzel's recurrence, which sums real coefficients at half the cost of Horner's rule. It
    /// runs in Z^2, on the even and the odd coefficients side by side.
    struct Sum {
        SCREENWAVE_INLINE Sum(ComplexPack z, double scale)
            : inverse(reciprocal(ComplexPack{scale + z.im, -z.re})),
              mapped(2.0 * scale * inverse + -1.0),
              square(mapped * mapped),
              trace(2.0 * square.re),
              determinant(norm(square)) {}

        SCREENWAVE_INLINE void add(double even_coefficient, double odd_coefficient) {
            even = {(even_coefficient - determinant * even[1]) + trace * even[0], even[0]};
            odd = {(odd_coefficient - determinant * odd[1]) + trace * odd[0], odd[0]};
        }

        [[nodiscard]] SCREENWAVE_INLINE ComplexPack value() const {
            const auto close = [&](const std::array<Pack, 2>& state) {
                return ComplexPack{state[0] - state[1] * square.re, state[1] * square.im};
            };
            const ComplexPack sum = multiply_add(mapped, close(odd), close(even));
            return inverse * ((inverse + inverse) * sum + std::numbers::inv_sqrtpi);
        }

        ComplexPack inverse;
        ComplexPack mapped;
        ComplexPack square;
        Pack trace;
        Pack determinant;
        std::array<Pack, 2> even{};
        std::array<Pack, 2> odd{};
    };

    Sum one(first, series.scale);
    Sum other(second, series.scale);
    constexpr std::size_t unrolled = 8;  // divides the length of every series
    for (std::size_t end = series.terms; end > 0; end -= unrolled) {
        const double* coefficient = &series.coefficients[end - unrolled];
#pragma GCC unroll 4
        for (std::size_t n = unrolled; n > 0; n -= 2) {
            one.add(coefficient[n - 2], coefficient[n - 1]);
            other.add(coefficient[n - 2], coefficient[n - 1]);
        }
    }
    return {one.value(), other.value()};
}

}  // namespace screenwave::SCREENWAVE_ISA::special
