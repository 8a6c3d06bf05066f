// A wave or a sum of waves that has been checked, and taken into the frame of the strips.
#pragma once

#include <cmath>
#include <optional>

#include "base/edge_method.hpp"
#include "solver/line_setup.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave::detail {

/// Whether the side that the sign of y picks is the one that the wave comes from.
inline bool lights(const Incident& wave, double y) {
    const auto* direction = std::get_if<Direction>(&wave);
    return std::signbit(y) ==
           std::signbit(direction != nullptr ? -direction->y : std::get<Point>(wave).y);
}

struct LineWave {
    LineWave(const Setup& setup, const Superposition& wave, const std::optional<BeamScale>& beam);

    /// One wave of weight 1.
    [[nodiscard]] bool is_plain() const { return lone && weight == 1.0; }
    [[nodiscard]] const Incident& first() const { return lighting.terms.front().wave; }
    /// Whether its terms come from both sides of the line.
    [[nodiscard]] bool is_two_sided() const;
    /// What the method solves. Babinet's principle has opposite signs for waves from opposite
    /// sides.
    [[nodiscard]] Lighting to_solve(const Setup& setup) const;

    /// The wave is `weight` times `phase` times these terms, none of which weighs more than 1.
    Lighting lighting;
    Complex weight = 1.0;
    /// That of a lone plane wave at the geometry's origin. In a sum, the terms' weights have
    /// theirs.
    Complex phase = 1.0;
    /// As it was given, if there is only one.
    std::optional<Wave> lone;
    Rounding rounding;
    double cancellation = 1.0;
};

}  // namespace screenwave::detail
