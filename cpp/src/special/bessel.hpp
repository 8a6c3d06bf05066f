// J0(z) and J1(z) / z for complex z, scaled so that they cannot overflow.
//
// Near the origin they are the means of cos(z cos t) and of cos(z cos t) sin^2 t, for which the
// trapezoidal rule converges faster than any power. Beyond that, Hankel's expansions serve.
#pragma once

#include <screenwave/problem.hpp>

namespace screenwave::detail {

struct ScaledBessel {
    Complex j0;
    Complex j1_over_z;
};

/// Both over exp(iz), for Im z <= 0. The error is about 1e-15 of 1 / sqrt(1 + |z|).
ScaledBessel scaled_bessel(Complex z);

}  // namespace screenwave::detail
