#include "panels/targets.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using simd::Pack;

/// A point on a wall is taken this far off it, as a share of its distance from a vertex.
constexpr double off_the_wall = 1e-18;

/// Moves a point that is at a vertex a little way into the fluid: onto the left of the first
/// segment, unless it says from which side it comes.
void step_off_vertex(const Mesh& mesh, std::size_t index, bool gradient, std::size_t lane,
                     Points& points) {
    const Outline& outline = *mesh.outline;
    const Vertex& vertex = outline.vertices[index];
    const auto end = std::ranges::find_if(
        vertex.ends, [&](const SegmentEnd& own) { return outline.is_active(own.segment); });
    if (end == vertex.ends.end()) {
        return;
    }
    const Panel& panel = mesh.panels[mesh.panel_at(*end)];
    const Point at = outline.layout->vertices[index];
    const double x = points.x[lane] - at.x;
    const double y = points.y[lane] - at.y;
    const double gap = std::hypot(x, y);
    double rounding = 0.0;
    for (const SegmentEnd& own : vertex.ends) {
        rounding =
            std::max(rounding, thickness(*outline.layout, outline.layout->segments[own.segment]));
    }
    const double step =
        (gradient && vertex.is_regular ? beside_the_vertex : at_the_vertex) * panel.length;
    if (gap > 2 * rounding && outline.k * gap > step) {
        return;
    }
    const bool has_side = gap > 2 * rounding;
    points.x[lane] = at.x;
    points.y[lane] = at.y;
    points.dx[lane] = step * (has_side ? x / gap : panel.direction.x);
    points.dy[lane] = step * (has_side ? y / gap : panel.direction.y);
    points.singular[lane] = vertex.is_regular ? 0 : -1;
}

}  // namespace

Points points_of(const Mesh& mesh, std::span<const double> x, std::span<const double> y,
                 std::size_t first, bool gradient) {
    const Outline& outline = *mesh.outline;
    Points points{.x = simd::gather(first, x.size(), [&](std::size_t n) { return x[n]; }),
                  .y = simd::gather(first, y.size(), [&](std::size_t n) { return y[n]; })};
    const double size =
        std::abs(outline.origin.x) + std::abs(outline.origin.y) + outline.diameter / outline.k;
    const double reach = 1e-14 * size + 2 * beside_the_vertex / outline.k;
    for (std::size_t index = 0; index < outline.vertices.size(); ++index) {
        const Point at = outline.layout->vertices[index];
        const simd::Mask close =
            simd::abs(points.x - at.x) + simd::abs(points.y - at.y) < 2 * reach;
        for (std::size_t lane = 0; simd::any(close) && lane < simd::width; ++lane) {
            if (close[lane] != 0 && points.dx[lane] == 0.0 && points.dy[lane] == 0.0) {
                step_off_vertex(mesh, index, gradient, lane, points);
            }
        }
    }
    return points;
}

SegmentTargets targets_for(const Outline& outline, const detail::Segment& segment,
                           const Points& points, bool mirrored) {
    const double side = mirrored ? -1.0 : 1.0;
    const auto [cosine, sine] = segment.tangent;
    SegmentTargets targets{};
    std::array<Pack, 2> across{};
    for (const std::size_t end : {0, 1}) {
        const Point vertex = outline.layout->vertices[end == 0 ? segment.start : segment.end];
        const Pack x = outline.k * (points.x - vertex.x) + points.dx;
        const Pack y = outline.k * (side * points.y - vertex.y) + side * points.dy;
        targets.along[end] = cosine * x + sine * y;
        across[end] = cosine * y - sine * x;
    }
    const Pack from_start = simd::abs(targets.along[0]);
    const Pack from_end = simd::abs(targets.along[1]);
    const Pack height = from_start < from_end ? across[0] : across[1];
    const Pack to_vertex = simd::min(from_start, from_end);
    const simd::Mask moved = (points.dx != 0.0) | (points.dy != 0.0);
    const Pack rounding = moved ? 1e-15 * to_vertex
                                : simd::broadcast(outline.k * thickness(*outline.layout, segment));
    // The image of a point on a patch of ground lies below it.
    const Pack sign = (simd::abs(height) <= rounding) ? simd::broadcast(side) : height;
    targets.across = simd::copysign(simd::max(simd::abs(height), off_the_wall * to_vertex), sign);
    return targets;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
