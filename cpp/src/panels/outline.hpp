// What the mesh needs to know of a scene at one wavenumber, whatever the accuracy.
#pragma once

#include <memory>
#include <vector>

#include "base/layout.hpp"
#include "panels/law.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

struct SegmentEnd {
    std::size_t segment;
    /// 0 for its start, and 1 for its end.
    std::size_t end;
};

/// Lengths are in radians.
struct Vertex {
    std::vector<SegmentEnd> ends;
    /// The least s of the field's terms r^s, or 1 if that is less.
    double exponent = 1.0;
    /// Whether the gradient is bounded.
    bool is_regular = true;
    /// The size of those terms: 1 at a tip, and less at a slight bend.
    double strength = 1.0;
    /// They fall at least as this power of the distance to the vertex. It is 0 at a near contact,
    /// where the field may change by its whole size across the gap.
    double falloff = 0.5;
    /// The distance to the nearest vertex, or to a segment that does not end here, or their images.
    double clearance = 0.0;
    /// The width of the thinnest boundary layer, and at most 1.
    double layer = 1.0;
};

struct Outline {
    Outline(std::shared_ptr<const detail::Layout> scene, double wavenumber);

    std::shared_ptr<const detail::Layout> layout;
    double k;
    std::vector<Law> laws;
    std::vector<Vertex> vertices;
    /// Phases are measured from here, which is in the scene, and on the ground if there is one.
    Point origin{};
    /// In radians, with the image.
    double diameter = 0.0;
    /// Whether mu may have any value where a wall meets the ground.
    bool free_at_ground = false;

    [[nodiscard]] bool is_active(std::size_t segment) const {
        return laws[segment].has_sigma || laws[segment].has_mu;
    }
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
