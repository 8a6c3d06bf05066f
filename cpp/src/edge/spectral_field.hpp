// The field of many strips at many points away from the line, from a table of their spectrum.
//
// Each band of bands.hpp is summed in slabs. With D for k times the size of the whole, and bands of
// the angle a, that takes about (points / a + D^2 a^2) steps, whatever the number of strips. The
// angle is chosen from a sample of the points, and so is whether this beats the sum over the edges.
// Points at very different distances are judged apart, so that a few far ones cannot slow the rest.
#pragma once

#include <vector>

#include "base/parallel.hpp"
#include "edge/points.hpp"
#include "edge/spectrum.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class SpectralField {
  public:
    /// `error` is what the field may be wrong by. The response must outlive this object.
    SpectralField(const Response& response, double error);

    /// Whether the table has every strip. If not, the response's reach must cover the points.
    static bool has_all(const Edges& edges) { return edges.all.is_finite() && !edges.is_wall; }

    struct Left {
        /// For which the sum over the edges is quicker.
        Indices slower;
        /// The table has the discrete kernel's relative error, which at a focus is too much.
        Indices bright;
    };
    /// Adds the field at some points of a block of any size, but for those that it returns.
    [[nodiscard]] Left add(const detail::FieldBlock& all, Indices indices, bool less_wall) const;

  private:
    struct Group;

    void plan(Group& group, std::size_t components) const;
    void add_group(const Group& group, const detail::FieldBlock& all, bool less_wall,
                   Indices& bright) const;
    /// Infinite strips are not in the table. Nor is a wall's first, which takes the wall's own
    /// field.
    void add_outer_strips(const detail::FieldBlock& block, bool less_wall) const;

    const Response& response_;
    const Edges& edges_;
    double digits_;
    /// The largest modulus that the table serves.
    double brightest_;
    /// The least k|y| that the table serves.
    double lowest_;
    Spectrum::Scope scope_;
    detail::Lazy<Spectrum> table_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
