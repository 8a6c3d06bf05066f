// Between two faces that meet at the angle phi, the field has the exponent pi / phi, or half of
// that if one is soft and the other hard.
#include "panels/outline.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "base/parallel.hpp"
#include "panels/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using detail::Backing;
using detail::Segment;

/// A segment, or the ground, as it leaves a vertex.
struct Ray {
    double angle;
    Face before;  ///< on its clockwise side
    Face after;
    bool fluid_after;
};

std::vector<Ray> opaque_rays(const Outline& outline, std::size_t index) {
    using std::numbers::pi;
    const detail::Layout& layout = *outline.layout;
    std::vector<Ray> rays;
    std::array<bool, 2> has_patch{};
    for (const auto [number, end] : outline.vertices[index].ends) {
        const Segment& segment = layout.segments[number];
        const Law& law = outline.laws[number];
        const double sense = end == 0 ? 1.0 : -1.0;
        has_patch[end] = has_patch[end] || segment.backing == Backing::ground;
        if (law.left != Face::open) {
            rays.push_back(
                {.angle = std::atan2(sense * segment.tangent.y + 0.0, sense * segment.tangent.x),
                 .before = end == 0 ? law.right : law.left,
                 .after = end == 0 ? law.left : law.right,
                 .fluid_after = end == 0 || segment.backing == Backing::fluid});
        }
    }
    if (layout.ground && layout.vertices[index].y == 0.0) {
        const Face face = finite_admittance(*layout.ground) ? Face::hard : Face::soft;
        for (const std::size_t end : {0, 1}) {
            if (!has_patch[end]) {
                rays.push_back({.angle = end == 0 ? 0.0 : pi,
                                .before = face,
                                .after = face,
                                .fluid_after = end == 0});
            }
        }
    }
    std::ranges::sort(rays, {}, &Ray::angle);
    return rays;
}

void find_exponent(const Outline& outline, std::size_t index, Vertex& vertex) {
    using std::numbers::pi;
    const detail::Layout& layout = *outline.layout;
    const std::vector<Ray> rays = opaque_rays(outline, index);
    double least = unbounded;
    double off_straight = 0.0;
    for (std::size_t n = 0; n < rays.size(); ++n) {
        const Ray& next = rays[(n + 1) % rays.size()];
        if (rays[n].fluid_after && (rays.size() == 1 || next.angle != rays[n].angle)) {
            const double angle = next.angle - rays[n].angle + (n + 1 == rays.size() ? 2 * pi : 0.0);
            const double exponent = pi / angle / (rays[n].after == next.before ? 1 : 2);
            least = std::min(least, exponent);
            off_straight = std::max(off_straight, std::abs(exponent - 1));
        }
    }
    const auto flips = [&](const SegmentEnd& end) { return outline.laws[end.segment].flips; };
    if (rays.empty() && std::ranges::count_if(vertex.ends, flips) % 2 == 1) {
        least = 0.5;
    }
    const Segment& first = layout.segments[vertex.ends.front().segment];
    const bool is_foot = layout.ground && layout.vertices[index].y == 0.0;
    const bool alike =
        std::ranges::all_of(vertex.ends,
                            [&](const SegmentEnd& end) {
                                const Segment& segment = layout.segments[end.segment];
                                return segment.left == first.left && segment.right == first.left;
                            }) &&
        (!is_foot || layout.ground == first.left);
    constexpr double rounding = 1e-9;
    const bool has_open = std::ranges::any_of(vertex.ends, [&](const SegmentEnd& end) {
        return outline.laws[end.segment].left == Face::open;
    });
    vertex.exponent = std::min(least, 1.0);
    // At the exponent 1, a change of material brings r log r.
    vertex.is_regular = !has_open && least > (alike ? 1 - rounding : 1 + rounding);
    vertex.falloff = alike ? 0.5 : 0.25;
    if (alike && !has_open) {
        vertex.strength = std::min(1.0, 4 * off_straight);
    }
}

double distance_to_segment(const detail::Layout& layout, const Segment& segment, Point point) {
    const auto [x, y] = layout.vertices[segment.start];
    const double along = (point.x - x) * segment.tangent.x + (point.y - y) * segment.tangent.y;
    const Point near = layout.vertices[along < segment.length / 2 ? segment.start : segment.end];
    const double dx = point.x - near.x;
    const double dy = point.y - near.y;
    return along <= 0.0 || along >= segment.length
               ? std::hypot(dx, dy)
               : std::abs(dy * segment.tangent.x - dx * segment.tangent.y);
}

void find_scales(const Outline& outline, std::size_t index, Vertex& vertex) {
    const detail::Layout& layout = *outline.layout;
    const Point point = layout.vertices[index];
    double shortest = unbounded;
    for (const SegmentEnd& end : vertex.ends) {
        shortest = std::min(shortest, layout.segments[end.segment].length);
        for (const Complex admittance : outline.laws[end.segment].admittances) {
            vertex.layer = std::min(vertex.layer, 1 / std::abs(admittance));
        }
    }
    double gap = unbounded;
    for (const Segment& segment : layout.segments) {
        if (segment.start != index && segment.end != index) {
            gap = std::min(gap, distance_to_segment(layout, segment, point));
        }
    }
    if (layout.ground && point.y > 0.0) {
        gap = std::min(gap, 2 * point.y);
    } else if (layout.ground) {
        vertex.layer =
            std::min(vertex.layer, 1 / std::abs(finite_admittance(*layout.ground).value_or(0.0)));
    }
    vertex.clearance = outline.k * std::min(gap, shortest);
    if (gap < shortest / 2) {
        vertex.falloff = 0.0;
    }
}

}  // namespace

Outline::Outline(std::shared_ptr<const detail::Layout> scene, double wavenumber)
    : layout(std::move(scene)), k(wavenumber), vertices(layout->vertices.size()) {
    const std::optional<Material>& ground = layout->ground;
    free_at_ground = ground && finite_admittance(*ground);
    for (std::size_t index = 0; index < layout->segments.size(); ++index) {
        const Segment& segment = layout->segments[index];
        laws.push_back(law_of(segment, ground));
        vertices[segment.start].ends.push_back({.segment = index, .end = 0});
        vertices[segment.end].ends.push_back({.segment = index, .end = 1});
    }
    if (vertices.empty()) {
        return;
    }
    const auto [left, right] = std::ranges::minmax(layout->vertices, {}, &Point::x);
    const auto [low, high] = std::ranges::minmax(layout->vertices, {}, &Point::y);
    const double bottom = ground ? -high.y : low.y;
    origin = {.x = (left.x + right.x) / 2, .y = (bottom + high.y) / 2};
    diameter = k * std::hypot(right.x - left.x, high.y - bottom);
    detail::parallel_for(vertices.size(), 2e-8 * static_cast<double>(laws.size()),
                         [&](std::size_t index) {
                             find_exponent(*this, index, vertices[index]);
                             find_scales(*this, index, vertices[index]);
                         });
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
