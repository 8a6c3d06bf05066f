// What ground of admittance b adds to a line source and its image in hard ground, for k = 1:
//
//     P = -(i b / 2 pi) integral of exp(i r cos(theta - alpha)) / (sin(theta) + b) d theta,
//
// at the distance r from the image, and the angle alpha above the ground. See Chandler-Wilde and
// Hothersall, J. Sound Vib. 180 (1995) 705. On the path of steepest descent the exponential is
// exp(ir - r s^2) for real s. The trapezoid rule in v, with s = a sinh(v), converges geometrically,
// and what it misses of each pole is known in closed form. One of them is the surface wave.
#pragma once

#include <array>
#include <screenwave/problem.hpp>

#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// P and its derivatives, by the distance along the ground and by the height above the image.
struct GroundWave {
    simd::ComplexPack value;
    simd::ComplexPack x;
    simd::ComplexPack y;
    simd::ComplexPack xy;
    simd::ComplexPack yy;
};

class Ground {
  public:
    /// For an error of exp(-decay), relative to the source's own wave.
    Ground(Complex admittance, double decay);

    /// For y >= 0. Without `derivatives`, only the value means anything.
    [[nodiscard]] GroundWave wave(simd::Pack x, simd::Pack y, bool derivatives) const;

  private:
    struct Pole {
        double angle;  ///< its real part
        Complex half_sine;
        Complex half_cosine;
        Complex cosine;
        /// -1 if it starts below the path, and 1 if above.
        double side;
    };
    struct Direction;
    struct Sums;

    /// Marks the lanes in which a pole is so close to a node that digits are lost.
    template <bool Derivatives>
    Sums integrate(const Direction& to, bool shifted, simd::Mask& spoilt) const;

    Complex admittance_;
    std::size_t precision_;
    std::array<Pole, 3> poles_;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
