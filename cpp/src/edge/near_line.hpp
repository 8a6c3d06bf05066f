// The field close to the line, from the few edges near each point.
//
// A point needs the whole strips within 3|y| + y^2 of it. The modes that enter those from each side
// stand for all the other strips, as the waves f exp(i xi x) cos(gamma y), or in the odd part
// f exp(i xi x) sin(gamma y) / gamma. That holds on the strips and at the tips, at any k.
#pragma once

#include <cmath>

#include "edge/points.hpp"
#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// That distance for a height, and the reverse. Both are multiplied by k.
inline double distance_needed(double height) { return (3 + height) * height; }
inline double height_within(double distance) {
    return distance / (std::sqrt(2.25 + distance) + 1.5);
}

/// Adds the wave with this trace at `position`.
void add_free_wave(const Edges& edges, const Points& points, Complex trace, Complex xi,
                   Complex sine, double position, FieldSums& total);

/// Adds a multiple of the modes that travel right (+1) or left (-1) out of a gap to an edge, which
/// has been moved by `shift`.
void add_entering_modes(const Response& response, std::size_t edge, double travel, Complex factor,
                        double shift, const Points& points, FieldSums& total);

/// Whether a point's own strips are so few of them all that add_near_field() is the quicker.
bool is_near(const Edges& edges, double x, double y);

/// For points of which that is true. Neighbours in the block share their work.
void add_near_field(const Response& response, const detail::FieldBlock& block, bool less_wall);

}  // namespace screenwave::SCREENWAVE_ISA::edge
