// Legendre polynomials, by their recurrence (n + 1) P[n+1] = (2n + 1) x P[n] - n P[n-1], which is
// stable on [-1, 1] and off it. The argument may be a number or a pack, real or complex.
#pragma once

#include <array>
#include <complex>
#include <cstddef>

#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::special {

/// Room for the product of two polynomials of the highest degree in use.
constexpr std::size_t most_legendre_terms = 48;

/// P[n+1] = rise x P[n] - fall P[n-1]
struct LegendreStep {
    double rise;
    double fall;
};

/// Moments of sources go to twice as many terms as any series.
constexpr auto legendre_steps = [] {
    std::array<LegendreStep, 2 * most_legendre_terms> steps{};
    for (std::size_t index = 0; index < steps.size(); ++index) {
        const auto n = static_cast<double>(index);
        steps[index] = {.rise = (2 * n + 1) / (n + 1), .fall = n / (n + 1)};
    }
    return steps;
}();

constexpr double odd_number(std::size_t n) { return static_cast<double>(2 * n + 1); }

/// P[n](-x) / P[n](x)
constexpr double parity(std::size_t n) { return n % 2 == 0 ? 1.0 : -1.0; }

/// Calls visit(n, P[n](x)) for n = 0 ... count - 1, with count >= 1.
template <class Value, class Visit>
SCREENWAVE_INLINE void for_each_legendre(Value x, std::size_t count, const Visit& visit) {
    Value previous = Value{} + 1.0;
    Value current = x;
    visit(0, previous);
    if (count == 1) {
        return;
    }
    visit(1, current);
    for (std::size_t n = 1; n + 1 < count; ++n) {
        const Value next = legendre_steps[n].rise * x * current - legendre_steps[n].fall * previous;
        previous = current;
        current = next;
        visit(n + 1, current);
    }
}

/// The sum of coefficients[n] P[n](x), for a real or complex pack x.
template <class Value>
SCREENWAVE_INLINE simd::ComplexPack legendre_series(const std::complex<double>* coefficients,
                                                    std::size_t count, Value x) {
    simd::ComplexPack total{};
    for_each_legendre(x, count, [&](std::size_t n, Value polynomial) {
        total = multiply_add(polynomial, simd::broadcast(coefficients[n]), total);
    });
    return total;
}

/// Re-expands polynomials on a part of [-1, 1]: P[n](centre + radius x) is the sum over m <= n of
/// out[n count + m] P[m](x).
inline void restrict_legendre(double centre, double radius, std::size_t count, double* out) {
    std::fill_n(out, count * count, 0.0);
    out[0] = 1.0;
    for (std::size_t n = 0; n + 1 < count; ++n) {
        const double* current = out + n * count;
        double* next = out + (n + 1) * count;
        for (std::size_t m = 0; m <= n; ++m) {
            const double term = legendre_steps[n].rise * current[m];
            const double raised = term * radius / legendre_steps[m].rise;
            next[m] += term * centre;
            next[m + 1] += raised;
            if (m > 0) {
                next[m - 1] += raised * legendre_steps[m].fall;
                next[m - 1] -= legendre_steps[n].fall * out[(n - 1) * count + m - 1];
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::special
