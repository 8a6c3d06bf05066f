// Fourier and Chebyshev series, against their definitions.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <vector>

#include "algebra/chebyshev.hpp"
#include "algebra/fourier.hpp"
#include "special/kaiser_window.hpp"
#include "worst.hpp"

namespace algebra = screenwave::SCREENWAVE_ISA::algebra;
namespace simd = screenwave::SCREENWAVE_ISA::simd;
namespace special = screenwave::SCREENWAVE_ISA::special;

BOOST_AUTO_TEST_SUITE(series)

BOOST_AUTO_TEST_CASE(a_fourier_transform_is_the_sum_that_defines_it) {
    constexpr std::size_t largest = 4096;
    const algebra::Fourier fourier(largest);
    const auto input = [](std::size_t j, std::size_t lane) {
        return std::polar(1.0, 0.37 * static_cast<double>((j + 1) * (j + 3 * lane)));
    };
    for (std::size_t size = 1; size <= largest; size *= 2) {
        std::vector<simd::ComplexPack> values(size);
        for (std::size_t n = 0; n < size * simd::width; ++n) {
            const std::size_t j = n / simd::width;
            const auto negative =
                static_cast<std::ptrdiff_t>(j) - static_cast<std::ptrdiff_t>(size);
            values[algebra::Fourier::slot(negative, size)].set(n % simd::width,
                                                               input(j, n % simd::width));
        }
        fourier.transform(values);
        Worst worst;
        for (std::size_t i = 0; i < size; i += 1 + size / 9) {
            std::complex<double> sum = 0.0;
            for (std::size_t j = 0; j < size; ++j) {
                const double turns = static_cast<double>(i * j % size) / static_cast<double>(size);
                sum += input(j, i % simd::width) * std::polar(1.0, 2 * std::numbers::pi * turns);
            }
            worst.add(std::abs(values[i][i % simd::width] - sum));
        }
        BOOST_TEST(worst.value() < 1e-15 * static_cast<double>(size));
    }
}

BOOST_AUTO_TEST_CASE(the_window_reads_a_wave_between_its_samples) {
    for (const double error : {1e-3, 1e-6, 1e-9, 1e-12, special::KaiserWindow::least_error}) {
        for (const double oversampling : {2.0, 2.7, 9.0}) {
            const special::KaiserWindow window(error, oversampling);
            Worst worst;
            for (int step = 0; step <= 20; ++step) {
                const double s = std::numbers::pi / oversampling * step / 20;
                for (const double t : {-3.0, -0.5, 0.0, 0.13, 2.0, 2.77, 4.999}) {
                    special::KaiserWindow::Weights weights;
                    window.weigh(simd::broadcast(t), weights);
                    std::complex<double> sum = 0.0;
                    for (std::size_t tap = 0; tap < window.taps(); ++tap) {
                        sum += weights.values[tap][0] *
                               std::polar(1.0, s * (weights.first[0] + static_cast<double>(tap)));
                    }
                    worst.add(std::abs(sum / window.transform(simd::broadcast(s))[0] -
                                       std::polar(1.0, s * t)));
                }
            }
            BOOST_TEST(worst.value() < error);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_chebyshev_series_gives_its_function_and_knows_if_it_has_converged) {
    const auto function = [](double s, double t) {
        return std::polar(1 / (4 + s + 0.5 * t), 2 * s * t);
    };
    for (const std::size_t count : {5U, 17U, 26U}) {
        algebra::Matrix square(count, count);
        for (std::size_t n = 0; n < count * count; ++n) {
            square.set(n % count, n / count,
                       function(std::cos(algebra::chebyshev_angle(n % count, count)),
                                std::cos(algebra::chebyshev_angle(n / count, count))));
        }
        const double last = algebra::ChebyshevAnalysis(count).to_coefficients(square);
        const algebra::ChebyshevSquare series(square, 1e-15);
        const auto values = series.at({simd::broadcast(-1.0), simd::broadcast(0.3)},
                                      {simd::broadcast(0.9), simd::broadcast(-0.6)});
        const double error = std::abs(values[0][0] - function(-1.0, 0.9)) +
                             std::abs(values[1][0] - function(0.3, -0.6));
        BOOST_TEST(error < last + 2e-14);
        BOOST_TEST((last < 1e-11) == (count > 5));
    }
}

BOOST_AUTO_TEST_SUITE_END()
