// What must be known of a geometry to replace a beam by plane waves.
#pragma once

#include <array>
#include <optional>
#include <screenwave/problem.hpp>
#include <vector>

#include "base/layout.hpp"

namespace screenwave::detail {

/// A line, and the coordinates along it and to its left.
struct Frame {
    Point origin{};
    Direction axis{.x = 1.0, .y = 0.0};

    /// Adding zero turns -0.0 into +0.0, so that the line belongs to the upper side.
    [[nodiscard]] Point to_local(Point point) const {
        const double x = point.x - origin.x;
        const double y = point.y - origin.y;
        return {.x = axis.x * x + axis.y * y, .y = (axis.x * y - axis.y * x) + 0.0};
    }
    [[nodiscard]] Direction to_local(Direction direction) const {
        return {.x = axis.x * direction.x + axis.y * direction.y,
                .y = axis.x * direction.y - axis.y * direction.x};
    }
    [[nodiscard]] Direction from_local(Direction direction) const {
        return {.x = axis.x * direction.x - axis.y * direction.y,
                .y = axis.y * direction.x + axis.x * direction.y};
    }
    [[nodiscard]] Point along(double s) const {
        return {.x = origin.x + s * axis.x, .y = origin.y + s * axis.y};
    }
    [[nodiscard]] Point mirrored(Point point) const {
        const double twice = 2 * to_local(point).y;
        return {.x = point.x + twice * axis.y, .y = point.y - twice * axis.x};
    }
};

struct Surroundings {
    /// The finite part of what scatters, with its image in any ground.
    std::vector<std::array<Point, 2>> segments{};
    /// The directions of travel along what runs on for ever. The field has a kink at each.
    std::vector<Direction> barriers{};
    /// The line of a screen or of the ground, if nothing else runs on for ever.
    std::optional<Frame> line{};
    /// 1 or -1 if that line is a hard or a soft ground, or such a wall with finite openings.
    double mirror = 0.0;
    bool has_ground = false;
    /// Whether something that scatters has an infinite end.
    bool is_endless = false;
    /// The angle from grazing within which a material's reflection changes.
    double finest_angle = 1.0;

    void admit(const Material& material);
};

Surroundings surroundings_of(const Layout& layout);

}  // namespace screenwave::detail
