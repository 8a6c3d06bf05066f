#include "special/faddeeva.hpp"

#include <boost/test/unit_test.hpp>

#include "faddeeva_values.hpp"

namespace simd = screenwave::SCREENWAVE_ISA::simd;
namespace special = screenwave::SCREENWAVE_ISA::special;

BOOST_AUTO_TEST_CASE(each_faddeeva_series_meets_its_stated_error) {
    for (const double error : special::faddeeva_errors) {
        for (const auto& [x, y, real, imag] : reference::faddeeva_values) {
            const std::complex<double> exact(real, imag);
            const auto [w, mirrored] =
                special::faddeeva(simd::broadcast({x, y}), simd::broadcast({-x, y}),
                                  special::faddeeva_series_for(error));
            BOOST_TEST_CONTEXT("z = " << x << " + " << y << "i") {
                BOOST_CHECK_LT(std::abs(w[0] - exact) / std::abs(exact), error);
                BOOST_CHECK_LT(std::abs(std::conj(mirrored[0]) - exact) / std::abs(exact), error);
            }
        }
    }
}
