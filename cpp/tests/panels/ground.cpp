#include "panels/ground.hpp"

#include <boost/test/unit_test.hpp>
#include <numbers>

#include "quadrature/gauss_legendre.hpp"
#include "worst.hpp"

namespace panels = screenwave::SCREENWAVE_ISA::panels;
namespace simd = screenwave::SCREENWAVE_ISA::simd;

BOOST_AUTO_TEST_SUITE(absorbing_ground)

namespace {

using screenwave::Complex;

/// P and its derivatives as sums of plane waves: those that travel, and those that die upwards.
std::array<Complex, 5> sum_of_plane_waves(Complex admittance, double x, double y) {
    using std::numbers::pi;
    constexpr Complex i(0.0, 1.0);
    std::array<Complex, 5> sums{};
    const auto add = [&](Complex weight, double cosine, Complex sine) {
        const Complex wave = weight * admittance / (2 * pi * i) *
                             std::exp(i * (x * cosine + y * sine)) / (sine + admittance);
        const std::array<Complex, 5> factors{1.0, i * cosine, i * sine, -cosine * sine,
                                             -sine * sine};
        for (std::size_t n = 0; n < sums.size(); ++n) {
            sums[n] += factors[n] * wave;
        }
    };
    const auto& gauss = screenwave::detail::gauss_legendre(24);
    constexpr int cells = 150;
    const double last = std::asinh(45 / y);
    for (int cell = 0; cell < cells; ++cell) {
        for (std::size_t n = 0; n < gauss.nodes.size(); ++n) {
            const double share = (cell + (1 + gauss.nodes[n]) / 2) / cells;
            const double weight = gauss.weights[n] / 2 / cells;
            add(pi * weight, std::cos(pi * share), std::sin(pi * share));
            for (const double sign : {-1.0, 1.0}) {
                add(-i * last * weight, sign * std::cosh(last * share),
                    i * std::sinh(last * share));
            }
        }
    }
    return sums;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_path_of_steepest_descent_matches_the_real_line) {
    for (const Complex admittance : {Complex(0.4, -0.25), Complex(0.05, -0.6), Complex(0.03, 0.02),
                                     Complex(1.0), Complex(3.0, 2.0), Complex(0.5, -4.0),
                                     Complex(0.0, 0.7), Complex(40.0, -3.0), Complex(2.0)}) {
        for (const auto& [x, y] : std::initializer_list<std::array<double, 2>>{{0.0, 1e-3},
                                                                               {0.02, 0.01},
                                                                               {-0.7, 0.1},
                                                                               {0.0, 2.0},
                                                                               {3.0, 4.0},
                                                                               {25.0, 2.0},
                                                                               {-9.0, 60.0}}) {
            const auto exact = sum_of_plane_waves(admittance, x, y);
            for (const double decay : {12.0, 18.0, 24.0, 30.0}) {
                const auto p = panels::Ground(admittance, decay)
                                   .wave(simd::broadcast(x), simd::broadcast(y), true);
                const std::array ours{p.value[0], p.x[0], p.y[0], p.xy[0], p.yy[0]};
                Worst worst;
                for (std::size_t n = 0; n < ours.size(); ++n) {
                    worst.add(std::abs(ours[n] - exact[n]) / std::max(1.0, std::abs(exact[n])));
                }
                BOOST_TEST_CONTEXT(admittance << " at " << x << ", " << y << " to " << decay) {
                    BOOST_CHECK_LT(worst.value(), 5 * std::exp(-decay));
                }
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
