// Sommerfeld's half-plane solution, for a plane wave whose angle may be complex.
//
// Let a wave travel at the angle 2 asin(S) to the line, with C^2 + S^2 = 1, and let a point lie at
// the distance r from the edge and the angle 2 asin(P) from where the wave is heading. With
// p = sqrt(r) P, q = sqrt(r - p^2), z = (1 + i) p C and eta = (1 + i) q S, its field is made of
//
//     even = (w(z + eta) + w(z - eta)) / C,        odd = (w(z - eta) - w(z + eta)) / S.
#pragma once

#include "edge/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// A point in the parabolic coordinates of an edge.
struct Parabolic {
    Pack r;
    Pack behind;  ///< sqrt((r - x)/2), which is p for a wave that travels to the right
    Pack ahead;   ///< sqrt((r + x)/2), which is q for it

    /// From the offsets along the line and, not negative, across it.
    static SCREENWAVE_INLINE Parabolic at(Pack x, Pack y) {
        constexpr double tiny = 1e-140;  // keeps the edge itself from giving 0/0
        const Pack r = simd::max(simd::sqrt(x * x + y * y), simd::broadcast(tiny));
        const Pack larger = simd::sqrt(0.5 * (r + simd::abs(x)));
        const Pack smaller = 0.5 * y * simd::reciprocal(larger);
        const Mask right = x >= 0.0;
        return {.r = r, .behind = right ? smaller : larger, .ahead = right ? larger : smaller};
    }
};

struct HalfPlaneTerms {
    ComplexPack even;
    ComplexPack odd;
    /// Where this is set, 2 exp(-(z - eta)^2) has been left out of w(z - eta). That is the wave of
    /// geometrical optics, which is better added from its own phase.
    Mask optics;
    ComplexPack z_minus_eta;
};

/// Accurate relative to the size of each term, however small S or large r. With `hurried`, a pack
/// that lies far out takes fewer nodes, so a lane's last bits may depend on its neighbours.
HalfPlaneTerms half_plane_terms(Pack p, Pack q, ComplexPack half_sine, ComplexPack half_cosine,
                                bool hurried = false);

/// For a wave that does not grow along the line, with nothing left out but in the lanes `without`.
/// `optics` is then a surface wave, or a mode on its way along the strip.
HalfPlaneTerms whole_terms(Pack p, Pack q, ComplexPack half_sine, ComplexPack half_cosine,
                           Mask without = Mask{});

/// Whether the wave's field is the even term, and not minus the odd one. `heading` is +1 if the
/// wave travels from the edge onto its strip, else -1.
inline bool is_even(bool soft, double heading) { return soft == (heading > 0.0); }

}  // namespace screenwave::SCREENWAVE_ISA::edge
