#include "edge/half_plane.hpp"

#include <numbers>

#include "special/faddeeva.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// Where |z +- eta|^2 is above this, so many pairs of Gauss-Hermite nodes give w to the last bit.
constexpr double far_square = 50.0;
constexpr std::size_t far_pairs = 6;
/// Above these, four pairs do, three, and two.
constexpr double beyond_square = 190.0;
constexpr double further_square = 620.0;
constexpr double furthest_square = 6400.0;
/// Where |eta|^2 and |z eta|^2 are below these, the odd term is summed as a series in eta.
constexpr double small_square = 1.0 / 16;
constexpr double small_product_square = 1.0 / 4;
constexpr int series_terms = 11;

SCREENWAVE_INLINE ComplexPack times_one_plus_i(ComplexPack z) { return {z.re - z.im, z.re + z.im}; }

/// (w(z - eta) - w(z + eta)) / eta, from the Taylor coefficients of w about z.
ComplexPack odd_series(ComplexPack z, ComplexPack eta) {
    ComplexPack even = special::faddeeva(z, z)[0];
    ComplexPack odd = -2.0 * (z * even);
    odd.im += 2 * std::numbers::inv_sqrtpi;
    const ComplexPack square = eta * eta;
    ComplexPack power = square;
    ComplexPack sum = odd;
    for (int term = 1; term < series_terms; ++term) {
        even = (-1.0 / term) * multiply_add(z, odd, even);
        odd = (-2.0 / (2 * term + 1)) * multiply_add(z, even, odd);
        sum = multiply_add(power, odd, sum);
        power = power * square;
    }
    return -2.0 * sum;
}

}  // namespace

HalfPlaneTerms half_plane_terms(Pack p, Pack q, ComplexPack half_sine, ComplexPack half_cosine,
                                bool hurried) {
    const ComplexPack z = p * times_one_plus_i(half_cosine);
    const ComplexPack eta = q * times_one_plus_i(half_sine);
    const ComplexPack plus = z + eta;
    const ComplexPack minus = z - eta;
    HalfPlaneTerms terms{.even = {}, .odd = {}, .optics = minus.im < 0.0, .z_minus_eta = minus};

    const Pack least = simd::min(norm(plus), norm(minus));
    const Mask far = least > far_square;
    if (!simd::all(far)) {
        auto [w_plus, w_minus] = special::faddeeva(plus, select(terms.optics, -minus, minus));
        w_minus = select(terms.optics, -w_minus, w_minus);
        terms.odd = (w_minus - w_plus) / half_sine;
        const Mask small =
            ~far & (norm(eta) < small_square) & (norm(z) * norm(eta) < small_product_square);
        if (simd::any(small)) {
            const Mask whole = small & terms.optics;
            w_minus += select(whole, 2.0 * exp(-(minus * minus)), ComplexPack{});
            terms.odd = select(small, q * times_one_plus_i(odd_series(z, eta)), terms.odd);
            terms.optics &= ~small;
        }
        terms.even = (w_plus + w_minus) / half_cosine;
    }
    if (simd::any(far)) {
        // w(x) = (i/pi) sum 2 h x / (x^2 - s^2). Over a common denominator nothing cancels.
        std::size_t pairs = far_pairs;
        if (hurried && simd::all(least > beyond_square)) {
            pairs = simd::all(least > furthest_square)  ? 2
                    : simd::all(least > further_square) ? 3
                                                        : 4;
        }
        const detail::HermitePairs& rule = detail::hermite_pairs[pairs - 1];
        const ComplexPack plus_square = plus * plus;
        const ComplexPack minus_square = minus * minus;
        ComplexPack plain{};
        ComplexPack weighted{};
        for (std::size_t n = 0; n < pairs; ++n) {
            const ComplexPack term =
                rule.weights[n] *
                reciprocal((plus_square + -rule.squares[n]) * (minus_square + -rule.squares[n]));
            plain += term;
            weighted += rule.squares[n] * term;
        }
        plain = plus * minus * plain;
        constexpr std::complex<double> factor(-4 / std::numbers::pi, 4 / std::numbers::pi);
        terms.even = select(far, factor * (p * (plain - weighted)), terms.even);
        terms.odd = select(far, factor * (q * (plain + weighted)), terms.odd);
    }
    return terms;
}

HalfPlaneTerms whole_terms(Pack p, Pack q, ComplexPack half_sine, ComplexPack half_cosine,
                           Mask without) {
    constexpr double negligible_exponent = 45.0;
    HalfPlaneTerms terms = half_plane_terms(p, q, half_sine, half_cosine, true);
    const ComplexPack square = terms.z_minus_eta * terms.z_minus_eta;
    const Mask alive = terms.optics & ~without & (square.re < negligible_exponent);
    if (simd::any(alive)) {
        const ComplexPack wave = select(alive, 2.0 * passive_exp(-square), ComplexPack{});
        terms.even += wave / half_cosine;
        terms.odd += wave / half_sine;
    }
    return terms;
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
