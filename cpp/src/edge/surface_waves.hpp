// Where a strip's surface wave has come to its end.
//
// Each edge's field has that wave running on for ever, and past the end of the strip they cancel.
// What their errors leave would not decay, while the field of a line source does. So there every
// term leaves the wave out.
#pragma once

#include "edge/half_plane.hpp"
#include "edge/modes.hpp"
#include "edge/points.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The points of a pack that lie well past the end of an edge's strip, for its surface wave that
/// travels right (+1) or left (-1).
inline Mask is_past_strip(const Edges& edges, const Family& family, std::size_t edge, double travel,
                          const Points& points, std::size_t pack) {
    const bool is_end = edges.side(edge) != travel;
    const std::size_t last = travel > 0.0 ? edges.inner_intervals() : 0;
    if (!family.surface_wave || (!is_end && edge == last)) {
        return Mask{};
    }
    const std::size_t end = is_end ? edge : travel > 0.0 ? edge + 1 : edge - 1;
    const Parabolic point = Parabolic::at(
        travel * edges.k * points.from(edges.positions[end], pack), points.height[pack]);
    const Complex sine = family.half_sine(*family.surface_wave);
    const Complex cosine = family.half_cosine(*family.surface_wave);
    const Pack rise = point.ahead * (sine.real() + sine.imag());
    return (rise > 1.0) & (rise > 2 * (cosine.real() + cosine.imag()) * point.behind);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
