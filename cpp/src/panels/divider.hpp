// The polynomial panels of a segment, between the panels of its two vertices.
//
// A panel needs terms for the waves along it, and for each vertex or line source on an ellipse
// that is close round it. It is cut in two wherever the parts together need fewer.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "panels/outline.hpp"
#include "panels/panel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

struct Piece {
    Joint start;
    Joint end;
    double length;
    double terms;
    /// As in Panel.
    double ground_rate;
};

/// The error to aim at on a panel of so many radians, if the check is to pass nine times in ten.
/// The field is often a few times the incident wave, and on a short panel it varies little.
constexpr double aim(double error, double length) {
    return error / (3 + 6 * std::min(length, 2.0));
}

/// The size of singular terms at that distance from their point. Vertex explains the arguments.
double size_at(const Outline& outline, double strength, double falloff, double distance);

/// The pieces between two joints, in order. There are none if the joints meet.
std::vector<Piece> divide_segment(const Outline& outline, std::size_t segment,
                                  std::array<Joint, 2> joints, double error,
                                  std::span<const Point> sources);

}  // namespace screenwave::SCREENWAVE_ISA::panels
