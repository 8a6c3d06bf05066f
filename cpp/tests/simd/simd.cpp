#include <boost/test/unit_test.hpp>
#include <cmath>
#include <complex>

#include "simd/complex.hpp"

namespace simd = screenwave::SCREENWAVE_ISA::simd;

namespace {

/// The largest relative error against the C library, on a geometric grid.
template <class Ours, class Exact>
double worst_error(double low, double high, const Ours& ours, const Exact& exact) {
    constexpr int samples = 5000;
    double worst = 0.0;
    for (int index = 0; index <= samples; ++index) {
        const double x = low * std::exp(std::log(high / low) * index / samples);
        const auto expected = exact(x);
        const double error =
            std::abs(ours(simd::broadcast(x))[simd::width - 1] - expected) / std::abs(expected);
        worst = error <= worst ? worst : error;
        if (std::isnan(error)) {
            break;
        }
    }
    return worst;
}

constexpr double few_ulps = 7e-16;

}  // namespace

BOOST_AUTO_TEST_SUITE(elementary_functions)

BOOST_AUTO_TEST_CASE(real_functions_match_the_c_library) {
    for (const double sign : {1.0, -1.0}) {
        BOOST_CHECK_LT(worst_error(
                           sign * 1e-9, sign * 700, [](auto x) { return simd::exp(x); },
                           [](double x) { return std::exp(x); }),
                       few_ulps);
        BOOST_CHECK_LT(worst_error(
                           sign * 1e-99, sign * 700, [](auto x) { return simd::expm1(x); },
                           [](double x) { return std::expm1(x); }),
                       few_ulps);
        BOOST_CHECK_LT(worst_error(
                           sign * 1e-9, sign * 1e6, [](auto x) { return simd::cis(x); },
                           [](double x) { return std::polar(1.0, x); }),
                       few_ulps);
        BOOST_CHECK_LT(worst_error(
                           sign * 1e-6, sign * 1e6,
                           [](auto x) { return simd::atan2(simd::broadcast(-1.0), x); },
                           [](double x) { return std::atan2(-1.0, x); }),
                       few_ulps);
    }
    BOOST_CHECK_LT(worst_error(
                       1e-150, 1e140, [](auto x) { return simd::log(x); },
                       [](double x) { return std::log(x); }),
                   few_ulps);
    BOOST_CHECK_LT(worst_error(
                       1e-30, 1e30, [](auto x) { return simd::log1p(x); },
                       [](double x) { return std::log1p(x); }),
                   few_ulps);
    BOOST_CHECK_EQUAL(simd::exp(simd::broadcast(-1e300))[0], 0.0);
}

BOOST_AUTO_TEST_CASE(the_complex_root_is_the_principal_one) {
    for (const double im : {0.3, -0.3}) {
        for (const double sign : {1.0, -1.0}) {
            BOOST_CHECK_LT(
                worst_error(
                    sign * 1e-9, sign * 1e9,
                    [&](auto x) { return simd::sqrt(simd::ComplexPack{x, simd::broadcast(im)}); },
                    [&](double x) { return std::sqrt(std::complex(x, im)); }),
                few_ulps);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
