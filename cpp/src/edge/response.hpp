// The waves that arrive at every edge, for a sum of incident waves and one set of modes.
//
// At an imperfect strip's edge, on the side s, a line source's term j(xi) becomes
//
//     j(xi) H(-s xi) + sum_m s H_m j(-s p_m) / (xi + s p_m),
//
// in which the sum takes out the poles of H. It counts among the waves that arrive from the strip.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "edge/sources.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Modes that come to an edge from one side. They are poles of J_e at travel times p.
struct Arrival {
    const Family* family = nullptr;
    ConstView residues{};
    std::size_t count = 0;
    double travel = 0.0;  ///< +1 to the right, -1 to the left
};

/// Those that an edge lacks have no modes.
using Arrivals = std::array<Arrival, 3>;

struct Response {
    /// The vectors are left holding the source terms, for a system to solve.
    Response(std::shared_ptr<const Edges> screen, std::shared_ptr<const Modes> screen_modes,
             std::vector<PlaneSource> plane_waves, std::vector<LineTerm> line_sources);

    /// From its left, from its right, and in a line source's term.
    [[nodiscard]] Arrivals arrivals(std::size_t edge) const;
    /// Those that would give a perfect edge the same field: the poles of J_e(xi) H(s xi).
    [[nodiscard]] Arrivals radiating(std::size_t edge) const;

    /// J_e at xi = travel (1 + it), without what is not rational in a line source's term.
    [[nodiscard]] ComplexPack rational_part(std::size_t edge, double travel, ComplexPack t) const;
    /// The sum of the residues of the plane waves and of the neighbours' modes. Without a line
    /// source, that is the strength of the field's singularity at a perfect tip.
    [[nodiscard]] Complex tip_strength(std::size_t edge) const;
    /// The sum of the residues of all that radiates.
    [[nodiscard]] Complex radiating_strength(std::size_t edge) const;

    /// The sum of the plane waves' moduli, and of the line sources' times a factor.
    [[nodiscard]] double total_weight(double source_factor) const;

    std::shared_ptr<const Edges> edges;
    std::shared_ptr<const Modes> modes;
    std::vector<PlaneSource> planes;
    std::vector<LineTerm> sources;
    /// Residues have the incident waves' own phases.
    ModeVectors rightward;  ///< L, the waves that arrive at an interval's right end
    ModeVectors leftward;   ///< R, those that arrive at its left end

  private:
    /// Each has a column for each edge.
    struct Radiating {
        Matrix from_gap;
        Matrix from_strip;
        Matrix onto_strip;
    };

    void add_plane_sources(std::size_t interval, double travel);
    void add_line_sources(std::size_t interval, double travel);
    void find_source_poles();
    [[nodiscard]] Radiating find_radiating() const;

    Matrix source_poles_;
    detail::Lazy<Radiating> radiating_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
