// Integrals along a line, for the powers that have no formula. Their cost grows with k until the
// integrand's ripples fall below the tolerance.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/state.hpp"

namespace screenwave::detail {

/// A place near which the integrand changes within this width.
struct Focus {
    double centre;
    double width;
};

/// Fills values at up to a block of points of one range, whose number it is given first.
using Integrand = std::function<void(std::size_t, std::span<const double>, std::span<double>)>;

struct Quadrature {
    /// Of the integral, for a message.
    const char* name;
    double k;
    /// The highest wavenumber along the line, which is that of any surface wave.
    double fastest;
    double tol;
    double seconds_a_point;
    std::vector<Focus> foci;
};

/// For products of this solution's waves, which have the relative error `noise` if that is above
/// tol.
Quadrature quadrature_for(const LineSolution& state, const char* name, double seconds_a_point,
                          double noise = 0.0);

/// The integrand is a product of two waves. It may have an inverse square root at a finite end, and
/// must decay towards an infinite one. Throws if it would take minutes.
double integrate_along(const Quadrature& rule, const std::vector<Interval>& ranges,
                       const Integrand& integrand);

}  // namespace screenwave::detail
