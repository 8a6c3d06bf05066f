#include "special/bessel.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace screenwave::detail {
namespace {

using std::numbers::pi;

/// From here on, the expansions' smallest term is below rounding.
constexpr double least_expanded = 19.0;

ScaledBessel by_quadrature(Complex z) {
    constexpr int nodes = 30;
    ScaledBessel sums{};
    for (int n = 0; n < nodes; ++n) {
        const double half = std::sin(pi / (2 * nodes) * (n + 0.5));
        const Complex wave =
            std::exp(Complex(0.0, -2 * half * half) * z) / static_cast<double>(nodes);
        sums.j0 += wave;
        sums.j1_over_z += 4 * half * half * (1 - half * half) * wave;
    }
    return sums;
}

/// The series of the two Hankel functions of an order, without their leading factors.
std::array<Complex, 2> hankel_series(int order, Complex z) {
    const Complex step = Complex(0.0, 0.125) / z;
    std::array<Complex, 2> parts{1.0, 0.0};
    Complex term = 1.0;
    for (int n = 1; n < 2 * least_expanded && std::norm(term) > 1e-34; ++n) {
        term *= step * (static_cast<double>(4 * order * order - (2 * n - 1) * (2 * n - 1)) / n);
        parts.at(static_cast<std::size_t>(n % 2)) += term;
    }
    return {parts[0] + parts[1], parts[0] - parts[1]};
}

}  // namespace

ScaledBessel scaled_bessel(Complex z) {
    if (std::abs(z) < least_expanded) {
        return by_quadrature(z);
    }
    // The expansions need Re z >= 0. Both functions are even, so the two waves then change places.
    const bool turned = z.real() < 0.0;
    const Complex w = turned ? -z : z;
    const Complex small = std::exp(Complex(0.0, -2.0) * z);
    const Complex size = 1.0 / std::sqrt(2 * pi * w);
    const auto of_order = [&](int order) {
        const auto [outgoing, incoming] = hankel_series(order, w);
        const Complex phase = std::polar(1.0, -pi / 4 - order * pi / 2);
        return size * (outgoing * phase * (turned ? small : 1.0) +
                       incoming * std::conj(phase) * (turned ? 1.0 : small));
    };
    return {.j0 = of_order(0), .j1_over_z = of_order(1) / w};
}

}  // namespace screenwave::detail
