// The Green's function, term by term, between packs of targets and the Gauss nodes of a panel.
//
// In free space it is G = (i/4) H0. Ground adds its image, and absorbing ground the P of
// ground.hpp. For those two the caller mirrors the targets, so that they lie below the ground.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/layout.hpp"
#include "panels/ground.hpp"
#include "panels/panel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// A kernel, and its derivatives by the target's coordinates along and across the panel. The second
/// derivatives are those of P alone: Maue's identity stands in for those of G.
struct Terms {
    simd::ComplexPack value;
    simd::ComplexPack along;
    simd::ComplexPack across;
    simd::ComplexPack along_across;
    simd::ComplexPack across_across;
};

/// Coordinates along a panel from each of its ends, and across it. On the panel itself `across`
/// must be tiny and not zero, and its sign picks the side.
struct Targets {
    simd::Pack from_start;
    simd::Pack from_end;
    simd::Pack across;

    /// Of each: see ellipse_through().
    [[nodiscard]] simd::Pack ellipse(double length) const {
        return (simd::sqrt(from_start * from_start + across * across) +
                simd::sqrt(from_end * from_end + across * across)) /
               length;
    }
};

struct Kernel {
    double k;
    /// The error of quadrature is exp(-decay).
    double decay;
    bool mirrored;
    /// The caller applies it.
    double sign;
    /// Set for P.
    std::optional<Ground> ground;

    /// At these vectors from the source, in the frame of the given axes. Without `derivatives`,
    /// only the value means anything.
    [[nodiscard]] Terms at(simd::Pack along, simd::Pack across, Direction direction,
                           Direction normal, bool derivatives) const;

    /// The same at the vectors scale (along[n], across), each of which is written to out[n].
    void at_multiples(simd::Pack scale, std::span<const double> along, double across,
                      const Panel& frame, bool derivatives, std::span<Terms> out) const;

    /// At as many Gauss nodes as `out` has room for.
    void at_nodes(const Panel& panel, const Targets& targets, bool derivatives,
                  std::span<Terms> out) const;

    /// The same for targets at any distance from a panel of polynomials, at its near_nodes(). These
    /// are the values that make Gauss's rule give the right integral against each shape.
    void near_nodes(const Panel& panel, const Targets& targets, bool derivatives,
                    std::span<Terms> out) const;
};

/// The terms of the Green's function.
std::vector<Kernel> kernels_for(const std::optional<Material>& ground, double k, double decay);

}  // namespace screenwave::SCREENWAVE_ISA::panels
