// Rough times in seconds, for the choice between two ways to the same values.
//
// They are those of a core with AVX2. Only their ratios matter, and those vary little.
#pragma once

#include <algorithm>

#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// One parity of a solve, by the sizes that its times depend on.
struct Work {
    /// Under one plane wave.
    Work(const Edges& edges, const Modes& modes)
        : modes_an_edge(static_cast<double>(modes.unknowns()) /
                        std::max(static_cast<double>(edges.positions.size()), 1.0)),
          complex_modes(edges.is_perfect() ? 0.0 : static_cast<double>(modes.family(1).size())) {}

    explicit Work(const Response& response) : Work(*response.edges, *response.modes) {
        planes = static_cast<double>(response.planes.size());
        sources = static_cast<double>(response.sources.size());
    }

    /// One piece's transform at one xi.
    [[nodiscard]] double piece_seconds() const {
        return 4e-10 * modes_an_edge + 8e-9 * planes + 5e-8 * sources;
    }

    /// One edge's field at one point, if its modes are summed there or read from a table.
    [[nodiscard]] double edge_seconds(bool tabulated) const {
        const double modes = tabulated ? 2e-8 : 2e-9 * modes_an_edge + 2e-8 * complex_modes;
        return modes + 1e-8 * (1 + planes) + (complex_modes == 0.0 ? 1e-7 : 1e-6) * sources;
    }

    /// Those that arrive there, on average.
    double modes_an_edge;
    double complex_modes;
    double planes = 1.0;
    double sources = 0.0;
};

/// The sum over all the edges at so many points.
inline double direct_seconds(const Response& response, double points) {
    // What an edge's tables take to make, in points without them.
    constexpr double tables_as_points = 400.0;
    const Work work(response);
    const double plain = work.edge_seconds(false);
    return static_cast<double>(response.edges->positions.size()) *
           std::min(points * plain, tables_as_points * plain + points * work.edge_seconds(true));
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
