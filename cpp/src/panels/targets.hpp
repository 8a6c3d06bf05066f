// The user's points, a pack at a time, in the frames of the segments and of their panels.
#pragma once

#include <array>
#include <span>

#include "panels/kernel.hpp"
#include "panels/mesh.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// The field this close to a vertex, as a share of its panel, is that at the vertex: even r^(1/4)
/// has vanished.
constexpr double at_the_vertex = 1e-56;
/// A bounded gradient would lose its digits any closer than this, so it is taken at this distance.
constexpr double beside_the_vertex = 1e-7;

/// Points, each as the user's coordinates and an offset in radians.
struct Points {
    simd::Pack x{};
    simd::Pack y{};
    simd::Pack dx{};
    simd::Pack dy{};
    /// Where the gradient is infinite.
    simd::Mask singular{};
};

/// Points in the frame of a segment: along it from each of its vertices, and across it.
struct SegmentTargets {
    std::array<simd::Pack, 2> along;
    simd::Pack across;

    [[nodiscard]] Targets of(const Panel& panel) const {
        const auto from = [&](Joint joint) {
            return panel.sense * (along[joint.vertex] - joint.along);
        };
        return {.from_start = from(panel.start), .from_end = from(panel.end), .across = across};
    }
};

/// The pack that begins at `first`.
Points points_of(const Mesh& mesh, std::span<const double> x, std::span<const double> y,
                 std::size_t first, bool gradient);

/// Every panel of a segment sees the same coordinates, so that what is singular at a joint cancels.
SegmentTargets targets_for(const Outline& outline, const detail::Segment& segment,
                           const Points& points, bool mirrored);

}  // namespace screenwave::SCREENWAVE_ISA::panels
