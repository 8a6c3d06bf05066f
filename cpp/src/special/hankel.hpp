// Hankel functions of the first kind, for real x > 0, from Boost.Math.
#pragma once

#include <complex>

namespace screenwave::detail {

std::complex<double> hankel0(double x);
std::complex<double> hankel1(double x);

}  // namespace screenwave::detail
