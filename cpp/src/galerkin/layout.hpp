// The strips in radians, which is to say with k = 1, and the mesh on each.
#pragma once

#include <algorithm>
#include <vector>

#include "base/method.hpp"
#include "galerkin/mesh.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

struct Layout {
    detail::Screen screen;
    Mesh mesh;
    /// Of each strip. Both its edges have the same.
    std::vector<std::vector<Element>> elements;

    Layout(detail::Screen strips, Mesh edge_mesh)
        : screen(std::move(strips)), mesh(std::move(edge_mesh)) {
        for (std::size_t strip = 0; strip < count(); ++strip) {
            elements.push_back(mesh.elements(length(strip)));
        }
    }

    [[nodiscard]] std::size_t count() const { return screen.strips.size(); }
    [[nodiscard]] std::size_t unknowns() const { return 2 * count() * mesh.unknowns(); }

    [[nodiscard]] double start(std::size_t strip) const {
        return screen.k * screen.strips[strip].start;
    }
    [[nodiscard]] double end(std::size_t strip) const {
        return screen.k * screen.strips[strip].end;
    }

    // Differences are taken before the scaling, so that short ones keep their digits.
    [[nodiscard]] double length(std::size_t strip) const {
        return screen.k * (screen.strips[strip].end - screen.strips[strip].start);
    }
    [[nodiscard]] double longest() const {
        double most = 0.0;
        for (std::size_t strip = 0; strip < count(); ++strip) {
            most = std::max(most, length(strip));
        }
        return most;
    }
    [[nodiscard]] double gap_after(std::size_t strip) const {
        return screen.k * (screen.strips[strip + 1].start - screen.strips[strip].end);
    }
    [[nodiscard]] double span() const {
        return screen.k * (screen.strips.back().end - screen.strips.front().start);
    }
};

/// 1 - cos and 1 + cos of a direction's angle: how fast a wave in that direction falls out of step
/// with the left edge's wave, and with the right edge's. Neither cancels near grazing.
inline std::array<double, 2> detunings(Direction direction) {
    const double larger = 1 + std::abs(direction.x);
    const double smaller = direction.y * direction.y / larger;
    return direction.x >= 0 ? std::array{smaller, larger} : std::array{larger, smaller};
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
