// A segment's materials, as the equations see them. Lengths are in radians, so k = 1.
//
// With mu = [u] and [du/dn] = sigma + tie mu, and with bars for the means of the two sides,
//
//     mean(u) + a sigma + b mu = 0,        mean(du/dn) - tie mean(u) - b sigma + c mu = 0.
//
// The first equation comes with sigma, and the second with mu. The field inside a solid is zero,
// so its face needs only one of them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "base/layout.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// What a face is to waves far shorter than any length of its material.
enum class Face { soft, hard, open };

/// So much of sigma, and so much of mu.
struct Mixture {
    Complex sigma;
    Complex mu;
};

/// The face absorbs `conductance` times the integral of the squared modulus of that mixture.
struct Loss {
    double conductance;
    Mixture of;
};

struct Law {
    bool has_sigma = false;
    bool has_mu = false;
    Complex tie;
    Complex a;
    Complex b;
    Complex c;
    /// A solid's face that hardly absorbs. Its inside would ring at its eigenvalues, unless one
    /// panel has both jumps, no tie, and the damping_terms().
    bool rings = false;

    Face left = Face::open;
    Face right = Face::open;
    /// Such short waves pass through it whole, but change their sign.
    bool flips = false;
    /// The material is like a face of these admittances: each has a boundary layer 1/|admittance|
    /// wide at a vertex, and may carry a surface wave.
    std::vector<Complex> admittances;
    std::vector<Loss> losses;
    /// What Jumps reports.
    Mixture field{.sigma = 0.0, .mu = 1.0};
    Mixture normal_derivative{.sigma = 1.0, .mu = 0.0};
};

struct LocalTerms {
    Complex a;
    Complex b;
    Complex c;
};

/// For a panel of so many radians: the same outer face, and an inner one that spoils every mode of
/// the solid's inside.
LocalTerms damping_terms(const Law& law, double length);

/// None for a soft material, or one that is soft beyond any rounding.
std::optional<Complex> finite_admittance(const Material& material);

/// The wavenumber of the surface wave on a face of that admittance, if it has one.
std::optional<Complex> surface_wavenumber(Complex admittance);

Law law_of(const detail::Segment& segment, const std::optional<Material>& ground);

}  // namespace screenwave::SCREENWAVE_ISA::panels
