#include "solver/surroundings.hpp"

#include <algorithm>
#include <cmath>

#include "base/edge_method.hpp"

namespace screenwave::detail {
namespace {

/// Waves are reflected to and fro between infinite walls as if round the point where their lines
/// meet, so that counts as part of the scene.
void add_apexes(const std::vector<Frame>& arms, Surroundings& around) {
    for (std::size_t m = 0; m < arms.size(); ++m) {
        for (std::size_t n = 0; n < m; ++n) {
            const Direction turned = arms[m].to_local(arms[n].axis);
            if (turned.x > 0.0 && std::abs(turned.y) > 1e-6) {
                const Point apex = arms[n].along(-arms[m].to_local(arms[n].origin).y / turned.y);
                around.segments.push_back({apex, apex});
            }
        }
    }
}

}  // namespace

void Surroundings::admit(const Material& material) {
    for (const bool even : {true, false}) {
        if (const Parity parity(material, even); !parity.is_absent() && !parity.is_perfect()) {
            finest_angle = std::min(finest_angle, std::abs(parity.admittance));
        }
    }
}

Surroundings surroundings_of(const Layout& layout) {
    Surroundings around{.has_ground = layout.ground.has_value(),
                        .is_endless = layout.has_endless_walls()};
    std::vector<Frame> arms;
    const auto add = [&](const Segment& segment, double flip) {
        const auto place = [&](std::size_t vertex) {
            return Point{.x = layout.vertices[vertex].x, .y = flip * layout.vertices[vertex].y};
        };
        const Direction tangent{.x = segment.tangent.x, .y = flip * segment.tangent.y};
        around.segments.push_back({place(segment.start), place(segment.end)});
        if (segment.endless_start) {
            arms.push_back(
                {.origin = place(segment.start), .axis = {.x = -tangent.x, .y = -tangent.y}});
        }
        if (segment.endless_end) {
            arms.push_back({.origin = place(segment.end), .axis = tangent});
        }
    };
    for (const Segment& segment : layout.segments) {
        add(segment, 1.0);
        if (layout.ground) {
            add(segment, -1.0);
        }
    }
    for (const Frame& arm : arms) {
        around.barriers.push_back({.x = -arm.axis.x, .y = -arm.axis.y});
    }
    add_apexes(arms, around);
    if (layout.ground) {
        around.barriers.push_back({.x = 1.0, .y = 0.0});
        around.barriers.push_back({.x = -1.0, .y = 0.0});
        around.admit(*layout.ground);
        if (arms.empty()) {
            around.line = Frame{};
            const std::optional<Boundary> perfect = layout.ground->perfect();
            around.mirror = !perfect ? 0.0 : perfect == Boundary::hard ? 1.0 : -1.0;
        }
    }
    return around;
}

}  // namespace screenwave::detail
