// The half-plane fields of all the modes that arrive at one edge from one side.
//
// This is where a field evaluation spends its time. For a mode eta is real and Im z >= p, so away
// from the line ahead of the edge a few Gauss-Hermite nodes stand in for the Faddeeva function.
// Points are sorted by how many they need, and each pack then does only its own work. The complex
// modes of an imperfect strip have no such bound, and are taken one by one.
#pragma once

#include <array>

#include "edge/points.hpp"
#include "edge/response.hpp"
#include "special/faddeeva_tables.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class ModeSummer {
  public:
    /// Sums to about this relative error.
    explicit ModeSummer(double error);

    /// Adds sum b term, and for a gradient sum b xi term and sum b dual, at each point.
    void add(const Edges& edges, std::size_t edge, const Arrival& arrival, const Points& points,
             const Pack* p, const Pack* q, FieldSums& sums) const;

    static constexpr std::array<std::size_t, 6> tier_pairs{1, 2, 3, 4, 6, 8};

  private:
    const detail::RationalSeries& series_;
    /// The least p at which each tier is accurate enough.
    std::array<double, tier_pairs.size()> thresholds_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
