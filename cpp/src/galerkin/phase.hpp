// The potential at one point of a wave along the line is, with k = 1,
//     integral of (i/4) H0(r) A(xi) exp(i kappa xi) dxi,    r = sqrt(xi^2 + y^2),
// where xi runs along the line from the foot of the point, and A is a polynomial.
//
// The phase r + kappa xi has one minimum, which lies at xi = -infinity for kappa = 1. Within
// `stationary_zone` radians of it, line_sources.hpp resolves the integrand. Beyond, an integral is
// the difference of two of descents.hpp, however many waves lie between its ends. The error is
// about 1e-12 of the incident wave.
#pragma once

#include <cmath>

#include "special/hankel_pack.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// This keeps |r| on a path of descent within reach of Hankel's asymptotic series.
constexpr double stationary_zone = 2 * special::asymptotic::least_modulus;

/// A place on the line as seen from the point, or a pack of them.
template <class Real>
struct Place {
    Real xi;
    Real r;
    Real ahead;   ///< r + xi
    Real behind;  ///< r - xi

    [[nodiscard]] SCREENWAVE_INLINE static Place at(Real xi, double y) {
        using simd::abs, simd::sqrt, std::abs, std::sqrt;
        const Real r = sqrt(xi * xi + y * y);
        const Real larger = r + abs(xi);
        const Real smaller = y * y / larger;
        return {xi, r, xi >= 0.0 ? larger : smaller, xi >= 0.0 ? smaller : larger};
    }

    /// For a xi that runs the other way.
    [[nodiscard]] Place mirrored() const { return {-xi, r, behind, ahead}; }
};

using Station = Place<double>;
using Stations = Place<simd::Pack>;

inline Station lane_of(const Stations& places, std::size_t lane) {
    return {places.xi[lane], places.r[lane], places.ahead[lane], places.behind[lane]};
}

/// exp(i kappa xi), by (1 + kappa) / 2 and (1 - kappa) / 2, which do not cancel near grazing.
struct Carrier {
    double forward;
    double backward;

    template <class Real>
    [[nodiscard]] Real phase(const Place<Real>& at) const {
        return forward * at.ahead + backward * at.behind;
    }
    /// r times the derivative of the phase.
    [[nodiscard]] double steepness(const Station& at) const {
        return forward * at.ahead - backward * at.behind;
    }
    [[nodiscard]] double least_phase(double y) const {
        return 2 * std::sqrt(forward * backward) * y;
    }

    /// The xi at which the phase, as it rises, leaves the stationary zone.
    [[nodiscard]] double zone_end(double y) const {
        const double least = least_phase(y);
        const double rise = std::sqrt(stationary_zone * (stationary_zone + 2 * least));
        const double ahead = (least + stationary_zone + rise) / (2 * forward);
        return 0.5 * (ahead - y * y / ahead);
    }
};

/// The wave that runs out from an edge.
constexpr Carrier edge_wave{.forward = 1.0, .backward = 0.0};

/// A wave along the line, as the point sees it.
struct LineWave {
    Carrier carrier;
    double y;      ///< positive
    double sense;  ///< 1 if xi runs along x, and -1 if against it
    std::complex<double> factor;
};

/// Sums that lack the factor i/4. The gradient is with respect to the point.
struct Potential {
    simd::ComplexPack value{};
    simd::ComplexPack along{};
    simd::ComplexPack across{};
};

inline Potential operator+(const Potential& a, const Potential& b) {
    return {.value = a.value + b.value, .along = a.along + b.along, .across = a.across + b.across};
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
