#include "quadrature/filon.hpp"

#include <boost/test/unit_test.hpp>
#include <complex>
#include <vector>

#include "quadrature/gauss_legendre.hpp"
#include "special/legendre.hpp"
#include "worst.hpp"

namespace detail = screenwave::detail;
namespace quadrature = screenwave::SCREENWAVE_ISA::quadrature;
namespace simd = screenwave::SCREENWAVE_ISA::simd;
namespace special = screenwave::SCREENWAVE_ISA::special;

namespace {

using Complex = std::complex<double>;
using Wide = std::complex<long double>;

constexpr std::size_t most = special::most_legendre_terms;

/// By panels that resolve the exponential, in extended precision.
std::vector<Wide> moments_by_panels(Wide z) {
    const detail::Rule& rule = detail::gauss_legendre(40);
    const int panels = 4 + static_cast<int>(std::abs(z));
    std::vector<Wide> moments(most);
    for (int panel = 0; panel < panels; ++panel) {
        for (std::size_t node = 0; node < rule.nodes.size(); ++node) {
            const long double x = (panel + 0.5L + 0.5L * rule.nodes[node]) / panels;
            const Wide weight = 0.5L * rule.weights[node] / panels * std::exp(-z * x);
            long double previous = 0;
            long double current = 1;
            for (std::size_t n = 0; n < most; ++n) {
                moments[n] += weight * current;
                const long double next =
                    ((2 * n + 1) * (2 * x - 1) * current - n * previous) / (n + 1);
                previous = current;
                current = next;
            }
        }
    }
    return moments;
}

/// By parts, which is stable for large z.
std::vector<Wide> moments_by_parts(Wide z) {
    std::vector<Wide> moments(most);
    for (std::size_t n = 0; n < most; ++n) {
        Wide term = 1.0L / z;
        for (std::size_t order = 0; order <= n; ++order) {
            moments[n] +=
                term * (static_cast<long double>(special::parity(n + order)) - std::exp(-z));
            term *= static_cast<long double>((n + order + 1) * (n - order)) / (order + 1) / z;
        }
    }
    return moments;
}

std::vector<Wide> exact_moments(Wide z) {
    return std::abs(z) < 500 ? moments_by_panels(z) : moments_by_parts(z);
}

/// Closely spaced where the method changes.
std::vector<double> moduli() {
    std::vector<double> values{0.0, 1e-100, 1e-8, 1e-3, 0.1, 1e4, 1e9, 1e100};
    for (int step = 0; step < 28; ++step) {
        values.push_back(0.5 * std::pow(1.35, step));
    }
    return values;
}

constexpr std::array<std::size_t, 6> counts{1, 2, 6, 12, 23, most};
constexpr double accuracy = 1e-15;

}  // namespace

BOOST_AUTO_TEST_SUITE(filon_quadrature)

BOOST_AUTO_TEST_CASE(moments_hold_throughout_the_right_half_plane) {
    Worst complex_error;
    Worst real_error;
    Worst bessel_error;
    for (const double modulus : moduli()) {
        for (const Complex direction : {Complex(1, 0), {0.6, -0.8}, {0.05, -1}, {0, -1}}) {
            const Complex z = modulus * direction;
            const std::vector<Wide> exact = exact_moments(z);

            // The other lanes take the other branch.
            simd::ComplexPack pack = simd::broadcast(Complex(modulus < 30 ? 1e5 : 0.5));
            pack.set(0, z);
            for (const std::size_t count : counts) {
                // Miller's method rounds z^2, which turns the phase by about |z| roundings, and
                // it serves up to a |z| that grows with the count.
                const double allowance =
                    (2 + 0.5 * static_cast<double>(count)) / std::max(1.0, modulus);
                const auto error = [&](std::size_t n, Complex value) {
                    return std::abs(Wide(value) - exact[n]) / allowance;
                };
                std::vector<simd::ComplexPack> complex(count);
                std::vector<simd::Pack> real(count);
                std::vector<simd::Pack> bessel(count);
                quadrature::filon_moments(pack, count, complex.data());
                quadrature::filon_moments(pack.re, count, real.data());
                quadrature::spherical_bessel(0.5 * (pack.re - pack.im), count, bessel.data());
                Complex phase = std::exp(-0.5 * z);
                for (std::size_t n = 0; n < count; ++n) {
                    // Beyond this, the sine of a pack keeps the size of a number but not its phase.
                    if (direction.imag() == 0 || modulus < 1e5) {
                        complex_error.add(error(n, complex[n][0]));
                    }
                    if (direction.imag() == 0) {
                        real_error.add(error(n, real[n][0]));
                    } else if (direction.real() == 0 && modulus < 1e5) {
                        bessel_error.add(error(n, phase * bessel[n][0]));
                    }
                    phase *= Complex(0, 1);
                }
            }
        }
    }
    BOOST_CHECK_LT(complex_error.value(), accuracy);
    BOOST_CHECK_LT(real_error.value(), accuracy);
    BOOST_CHECK_LT(bessel_error.value(), accuracy);
}

BOOST_AUTO_TEST_CASE(a_rule_keeps_its_accuracy_at_any_frequency) {
    constexpr std::size_t count = 16;
    const detail::Rule& rule = detail::gauss_legendre(count);
    for (const double frequency : {0.0, 1.0, 30.0, 1e3, 1e5}) {
        const Complex z(0.0, -frequency);
        std::vector<simd::ComplexPack> packs(count);
        quadrature::filon_moments(simd::broadcast(z), count, packs.data());
        std::vector<Complex> moments(count);
        std::ranges::transform(packs, moments.begin(), [](const auto& pack) { return pack[0]; });
        const std::vector<Complex> weights = quadrature::filon_weights(moments);
        Complex integral = 0.0;
        for (std::size_t node = 0; node < count; ++node) {
            integral += weights[node] * std::exp(0.5 * (1 + rule.nodes[node]));
        }
        const Complex exact = (std::exp(1.0 - z) - 1.0) / (1.0 - z);
        BOOST_CHECK_LT(std::abs(integral / exact - 1.0), 1e-14);
    }
}

BOOST_AUTO_TEST_SUITE_END()
