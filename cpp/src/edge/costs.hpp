// Rough times in seconds, for the choice between two ways to the same values.
//
// They are those of a core with AVX2. Only their ratios matter, and those vary little.
#pragma once

#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Those that arrive at an edge, on average.
inline double modes_an_edge(const Response& response) {
    return static_cast<double>(response.modes->unknowns()) /
           static_cast<double>(response.edges->positions.size());
}

/// One piece's transform at one xi.
inline double piece_seconds(const Response& response) {
    return 4e-10 * modes_an_edge(response) + 8e-9 * static_cast<double>(response.planes.size()) +
           5e-8 * static_cast<double>(response.sources.size());
}

/// One edge's field at one point, if its modes are summed there or if they are read from a table.
inline double edge_seconds(const Response& response, bool tabulated) {
    const bool perfect = response.edges->is_perfect();
    const double complex_modes =
        perfect ? 0.0 : static_cast<double>(response.modes->family(1).size());
    const double modes = tabulated ? 2e-8 : 2e-9 * modes_an_edge(response) + 2e-8 * complex_modes;
    return modes + 1e-8 * static_cast<double>(1 + response.planes.size()) +
           (perfect ? 1e-7 : 1e-6) * static_cast<double>(response.sources.size());
}

/// The sum over all the edges at so many points.
inline double direct_seconds(const Response& response, double points) {
    // What an edge's tables take to make, in points without them.
    constexpr double tables_as_points = 400.0;
    const double plain = edge_seconds(response, false);
    return static_cast<double>(response.edges->positions.size()) *
           std::min(points * plain,
                    tables_as_points * plain + points * edge_seconds(response, true));
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
