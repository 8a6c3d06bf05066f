#include "special/hankel.hpp"

#include <boost/math/special_functions/bessel.hpp>

namespace screenwave::detail {
namespace {

/// Boost's default works in long double, at ten times the cost.
using Policy = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

std::complex<double> hankel(int order, double x) {
    return {boost::math::cyl_bessel_j(order, x, Policy()),
            boost::math::cyl_neumann(order, x, Policy())};
}

}  // namespace

std::complex<double> hankel0(double x) { return hankel(0, x); }
std::complex<double> hankel1(double x) { return hankel(1, x); }

}  // namespace screenwave::detail
