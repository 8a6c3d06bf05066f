// The trapezoidal rule for the integral of exp(i length cosh tau) f(tau), with lengths in radians.
//
// On the path of steepest descent, tau = 2 asinh(exp(i pi/4) sigma / sqrt(2)), the exponential is
// exp(i length) exp(-length sigma^2). The nodes are at sigma = scale sinh(v) and v = step (m +
// 1/2). So one rule resolves every feature down to `scale`, and its size grows only as a logarithm.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <screenwave/problem.hpp>

#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

using simd::ComplexPack;
using simd::Pack;
using std::numbers::pi;

/// Integrands are analytic for |Im v| up to this, but for the poles that get a correction.
constexpr double strip_depth = 0.68;
/// A pole on the real angles is within that strip up to this many scales of sigma.
constexpr double pole_scales = 1.5;
constexpr double widest_scale = 0.4;

/// The scale that resolves the waves of a path of this length.
inline double scale_for(double length) { return std::min(widest_scale, 1.5 / std::sqrt(length)); }

/// The angle within which a pole needs its correction.
inline double pole_angle(double scale) {
    return 2 * std::asin(pole_scales * scale / std::numbers::sqrt2);
}

/// exp(i length (cos(offset) - 1)): how a plane wave at that angle from a path lags along it.
inline Complex lag(double length, double offset) {
    const double sine = std::sin(offset / 2);
    return std::polar(1.0, -2 * length * sine * sine);
}

/// Points tau, with the hyperbolic functions of half of each.
struct Angles {
    ComplexPack tau;
    ComplexPack sinh_half;
    ComplexPack cosh_half;
};

inline Angles on_contour(Pack sigma) {
    const ComplexPack sinh_half{0.5 * sigma, 0.5 * sigma};
    const ComplexPack square{Pack{}, 0.5 * sigma * sigma};
    const ComplexPack cosh_half = sqrt(square + 1.0);
    // The odd extension, which cancels nothing.
    const Pack sign = simd::copysign(simd::broadcast(1.0), sigma);
    return {.tau = 2.0 * sign * log1p(sign * sinh_half + square / (cosh_half + 1.0)),
            .sinh_half = sinh_half,
            .cosh_half = cosh_half};
}

/// For small tau anywhere.
inline Angles near_zero(ComplexPack tau) {
    const ComplexPack rise = expm1(0.5 * tau);
    const ComplexPack fall = expm1(-0.5 * tau);
    return {.tau = tau, .sinh_half = 0.5 * (rise - fall), .cosh_half = 0.5 * (rise + fall) + 1.0};
}

struct Rule {
    /// Its tails are below exp(-decay).
    Rule(double path_length, double node_scale, double node_step, double decay)
        : length(path_length),
          scale(node_scale),
          step(node_step),
          half(static_cast<std::size_t>(
              std::ceil(std::asinh(std::sqrt(decay / length) / scale) / step))) {}

    struct Nodes {
        Angles angles;
        /// Without exp(i length).
        ComplexPack weight;
    };

    /// Those from the index `first` on, where the first of all has the index 0. With a sign of -1
    /// they are in reverse. Past the last, the last is repeated with no weight.
    [[nodiscard]] Nodes nodes(std::size_t first, double sign = 1.0) const {
        const Pack index = simd::gather(first, first + simd::width,
                                        [](std::size_t n) { return static_cast<double>(n); });
        const auto middle = static_cast<double>(half);
        const Pack v = step * (simd::min(index, simd::broadcast(2 * middle - 1)) + (0.5 - middle));
        const Pack excess = simd::expm1(simd::abs(v));
        const Pack fall = simd::reciprocal(1.0 + excess);
        const Pack sinh = 0.5 * (excess + excess * fall);
        const Pack sigma = scale * simd::copysign(sinh, sign * v);
        const Angles angles = on_contour(sigma);
        const Pack size = (step * scale) * (sinh + fall) * simd::exp(-length * sigma * sigma);
        const Pack kept = index < 2 * middle ? size : Pack{};
        return {.angles = angles, .weight = ComplexPack{kept, kept} / angles.cosh_half};
    }

    /// exp(i pi v / step) at the pole tau = i offset, or its inverse: the one that is at most 1.
    [[nodiscard]] Complex nearness(double offset) const {
        // asinh((1 + i) x), in real functions.
        const double x = std::sin(std::abs(offset) / 2) / scale;
        const double square = 2 * x * x;
        const double sinh =
            std::sqrt((square + square * square / (1 + std::hypot(1.0, square))) / 2);
        return std::polar(std::exp(-pi / step * std::asin(x / std::hypot(1.0, sinh))),
                          pi / step * std::asinh(sinh));
    }

    double length;
    double scale;
    double step;
    /// The number of nodes on each side of tau = 0.
    std::size_t half;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
