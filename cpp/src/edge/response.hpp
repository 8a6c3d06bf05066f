// The waves that arrive at every edge, for one incident wave and one set of modes.
//
// The source term of J_e is a_e / (xi - d) for a plane wave with x component d, and the half-plane
// field at the source, by reciprocity, for a line source.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "edge/half_plane.hpp"
#include "edge/system.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The cosine xi of an angle, with 1 - xi and 1 + xi each accurate relative to its own size.
template <class Real>
struct Cosine {
    Real xi;
    Real one_minus;
    Real one_plus;

    static Cosine of(Real cosine, Real sine) {
        const Real larger = 1.0 + (cosine < 0.0 ? -cosine : cosine);
        const Real smaller = sine * sine / larger;
        return {.xi = cosine,
                .one_minus = cosine < 0.0 ? larger : smaller,
                .one_plus = cosine < 0.0 ? smaller : larger};
    }
};

struct PlaneSource {
    Direction direction;
    Cosine<double> cosine;
    /// 1 / sigma at d and at -d.
    std::array<Complex, 2> factors;
    /// a_e without its phase, at a strip's left end and at its right end.
    std::array<Complex, 2> residues;
    /// The same for the field. Away from grazing these have the true factor in place of the
    /// discrete one: the two differ by epsilon, and that error would add up over the strips.
    std::array<Complex, 2> field_residues;

    static std::size_t end_of(double side) { return side > 0.0 ? 0 : 1; }
    [[nodiscard]] Complex residue(double side) const { return residues[end_of(side)]; }
};

struct Response {
    Response(std::shared_ptr<const Edges> screen, const System& system,
             const detail::Incident& wave);

    /// The line source in the parabolic coordinates of an edge, in every lane.
    [[nodiscard]] Parabolic source_from(std::size_t edge) const;
    /// What multiplies an edge's half-plane term in its source term for a line source.
    [[nodiscard]] Complex source_strength(std::size_t edge) const;
    /// The sum of the residues of J_e, which is the strength of the field's singularity there.
    [[nodiscard]] Complex tip_strength(std::size_t edge) const;

    std::shared_ptr<const Edges> edges;
    std::shared_ptr<const Modes> modes;
    std::optional<PlaneSource> plane;
    Point source{};  ///< if there is no plane wave
    /// The incident wave's phase at each edge. The residues include it.
    std::vector<Complex> phases;
    ModeVectors rightward;  ///< L, the waves that arrive at an interval's right end
    ModeVectors leftward;   ///< R, those that arrive at its left end
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
