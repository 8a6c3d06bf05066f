// The half-plane fields of all the modes that arrive at one edge from one side.
//
// For a mode eta is real and Im z >= p, so away from the line ahead of the edge a few Gauss-Hermite
// nodes stand in for the Faddeeva function. Points are sorted by how many they need, and each pack
// then does only its own work. The complex modes of an imperfect strip have no such bound, and are
// taken one by one. A surface wave among them is left out, and summed by itself.
#pragma once

#include <array>

#include "edge/points.hpp"
#include "edge/response.hpp"
#include "special/faddeeva_tables.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Some places in a block of points.
struct Members {
    std::array<std::uint16_t, detail::block_size> places;
    std::size_t size = 0;

    void add(std::size_t place) { places[size++] = static_cast<std::uint16_t>(place); }
    /// Of those from `first` on, as many as fill a pack.
    [[nodiscard]] Pack gather(const Pack* values, std::size_t first) const {
        return simd::gather(first, size, [&](std::size_t n) {
            return values[places[n] / simd::width][places[n] % simd::width];
        });
    }
};

SCREENWAVE_INLINE void add_lane(ComplexPack& target, std::size_t lane, Complex value) {
    target.set(lane, target[lane] + value);
}

class ModeSummer {
  public:
    /// Each term has about this relative error.
    ModeSummer(const Edges& edges, double error);

    /// The special functions need be no better than a few times the modes' epsilon.
    static double error_for(const Modes& modes) { return 4 * modes.epsilon(); }

    /// Adds sum b term, and for a gradient sum b xi term and sum b dual, at all the points of so
    /// many packs, or at some.
    void add(std::size_t edge, const Arrival& arrival, bool gradient, std::size_t packs,
             const Pack* p, const Pack* q, FieldSums& sums) const;
    void add(std::size_t edge, const Arrival& arrival, bool gradient, const Members& members,
             const Pack* p, const Pack* q, FieldSums& sums) const;
    void add_surface_wave(std::size_t edge, const Arrival& arrival, const Points& points,
                          const Pack* p, const Pack* q, FieldSums& sums) const;

    /// Writes each mode's term at a pack of points into a column of `own`. Unless it is empty,
    /// `other` gets the term of the other parity: times dual_factor() that is the dual.
    void write_terms(std::size_t edge, const Arrival& arrival, Pack p, Pack q, View own,
                     View other) const;
    static Complex dual_factor(const Edges& edges, std::size_t edge, const Arrival& arrival,
                               std::size_t mode);

    static constexpr std::array<std::size_t, 6> tier_pairs{1, 2, 3, 4, 6, 8};

  private:
    [[nodiscard]] Mask tiers_of(const Arrival& arrival, Pack p) const;
    void add_tier(std::size_t edge, const Arrival& arrival, bool gradient, std::size_t tier,
                  const Members& members, const Pack* p, const Pack* q, FieldSums& sums) const;

    const Edges& edges_;
    const detail::RationalSeries& series_;
    /// The least p at which each tier is accurate enough.
    std::array<double, tier_pairs.size()> thresholds_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
