// The field of a grating.
//
// Close to the line it is that of a few cells, as in near_line.hpp, and the special orders are free
// waves like the modes that enter them. Further out it is the sum of the orders, whose number grows
// like the period in wavelengths.
#pragma once

#include <vector>

#include "edge/grating_wave.hpp"
#include "edge/points.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class GratingField {
  public:
    /// The wave must outlive this object.
    explicit GratingField(const GratingWave& wave);

    /// Adds a multiple of the scattered field.
    void add(const detail::FieldBlock& block, Complex weight) const;

    /// The factor by which the field in a cell differs from that in the first.
    [[nodiscard]] Complex shift(double cells) const;

    /// A rough time for one point.
    static double seconds(const Edges& edges, const Modes& modes);

  private:
    /// The orders that reach the nearest of the far points, filled up to whole packs.
    struct Table {
        std::int64_t first;
        Matrix amplitudes;
        Matrix sines;
    };

    /// The points are in the first cell.
    void add_near(const Points& points, int first_cell, int last_cell, FieldSums& total) const;
    void add_far(const Points& points, FieldSums& total) const;

    [[nodiscard]] std::array<std::int64_t, 2> orders_reaching(double height) const;
    [[nodiscard]] Table make_table() const;

    const GratingWave& wave_;
    const Response& response_;
    const Edges& edges_;
    /// The largest k|y| that is near.
    double near_height_;
    detail::Lazy<Table> table_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
