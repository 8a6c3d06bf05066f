// The incident waves, as each edge sees them.
//
// The source term of J_e is a_e / (xi - d) for a plane wave with x component d, and the half-plane
// field at the source, by reciprocity, for a line source.
#pragma once

#include <array>
#include <vector>

#include "base/orders.hpp"
#include "edge/half_plane.hpp"
#include "edge/modes.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

using detail::Cosine;

struct PlaneSource {
    /// What a family of strips makes of the wave.
    struct AtStrip {
        /// 1 / sigma at d and at -d.
        std::array<Complex, 2> factors;
        /// a_e without its phase, at a strip's left end and at its right end.
        std::array<Complex, 2> residues;
        /// The same for the field. Away from grazing these have the true factor in place of the
        /// discrete one: the two differ by epsilon, and that error would add up over the strips.
        std::array<Complex, 2> field_residues;
    };

    PlaneSource(const Edges& edges, const Modes& modes, Direction direction, Complex amplitude);
    /// An order of a grating, whose even part, or the slope of whose odd part, is 1 on the line.
    PlaneSource(const Edges& edges, const Modes& modes, const detail::Orders& orders,
                std::int64_t order);

    void scale(Complex factor);

    static std::size_t end_of(double side) { return side > 0.0 ? 0 : 1; }
    [[nodiscard]] const AtStrip& at(std::size_t family) const { return strips[family - 1]; }
    /// a_e
    [[nodiscard]] Complex residue(const Edges& edges, std::size_t edge) const {
        return at(edges.family_at(edge)).residues[end_of(edges.side(edge))] * phases[edge];
    }

    Cosine<double> cosine;
    /// |d_y|, which is imaginary for an order that dies away.
    Complex sine;
    /// The sign of d_y.
    double heading = -1.0;
    Complex weight = 1.0;
    /// What an infinite strip that it arrives over adds to its trace in the gaps. That is next to
    /// nothing unless it nearly grazes.
    Complex from_infinite_strip = 0.0;
    std::vector<AtStrip> strips;
    /// The wave's phase at each edge.
    std::vector<Complex> phases;

  private:
    void light(const Edges& edges, const Modes& modes, Complex trace);
};

struct LineTerm {
    LineTerm(const Edges& edges, Point where, Complex amplitude);

    /// Its place in the parabolic coordinates of an edge, in every lane.
    [[nodiscard]] Parabolic seen_from(const Edges& edges, std::size_t edge) const {
        return Parabolic::at(simd::broadcast(edges.k * (position.x - edges.positions[edge])),
                             simd::broadcast(edges.k * std::abs(position.y)));
    }
    [[nodiscard]] double parity(const Edges& edges) const {
        return edges.soft ? 1.0 : std::copysign(1.0, position.y);
    }
    /// What multiplies an edge's half-plane term in its source term.
    [[nodiscard]] Complex strength(const Edges& edges, std::size_t edge) const;
    /// Adds the source term of a perfect edge, at modes that travel right (+1) or left (-1).
    void add_to(View out, const Edges& edges, std::size_t edge, const Family& family,
                double travel) const;
    /// Its part of the strength of a perfect tip's singularity.
    [[nodiscard]] Complex at_tip(const Edges& edges, std::size_t edge) const;

    Point position;
    Complex weight;
    std::vector<Complex> phases;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
