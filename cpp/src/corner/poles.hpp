// The poles of the spectra on the real angles.
//
// A spectrum has a pole on each shadow boundary of a plane wave. Continued past the shadow boundary
// of a leg, it has that leg's poles too. Their places and residues follow from geometry alone, so a
// rule makes up for each exactly, however close it is.
#pragma once

#include <vector>

#include "corner/lighting.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

/// Calls visit(offset, factor) for each pole at tau = i offset, within that angle of a departure,
/// that one arriving pole gives. The factor, 1 or -1, is the ratio of their strengths.
template <class Visit>
void for_each_pole(const Corner& corner, const rays::Arrival& arrival, bool is_incident,
                   double arriving, const rays::Offsets& offsets, double within,
                   const Visit& visit) {
    const auto periods = static_cast<int>((within + corner.opening) / (2 * corner.opening));
    for (std::size_t term = 0; term < 2 * images_of(arrival); ++term) {
        const double a = term < 2 ? 1.0 : -1.0;
        const double b = term % 2 == 0 ? 1.0 : -1.0;
        const double beyond = a * b * arriving;
        for (int period = -periods; period <= periods; ++period) {
            const double boundary = offsets[term] + 2 * period * corner.opening;
            if (std::abs(boundary + beyond) < within &&
                (is_incident || std::signbit(beyond) == std::signbit(boundary))) {
                visit(b * (boundary + beyond),
                      std::copysign(1.0, arriving) * (term < 2 ? -b : -b * corner.reflection));
            }
        }
    }
}

/// The share of a pole's strength that a rule misses, given its Rule::nearness.
inline Complex missed_share(double offset, Complex nearness) {
    const Complex square = nearness * nearness;
    return std::copysign(1.0, offset) / std::norm(1.0 + square) * square * std::conj(1.0 + square);
}

struct LegPoles {
    /// Of the wave that each leg brings, in the sense of its comb. They have no weights yet.
    std::vector<std::vector<Pole>> of_leg;
    /// False if they went on for ever, round a closed loop of legs.
    bool is_complete = true;
};

/// Those that matter to rules of this scale.
LegPoles poles_of_legs(const Lighting& lighting, double scale);

}  // namespace screenwave::SCREENWAVE_ISA::corner
