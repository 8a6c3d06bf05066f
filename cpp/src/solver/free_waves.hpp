// Incident waves where there is nothing to scatter them.
#pragma once

#include <algorithm>
#include <cmath>

#include "solver/state.hpp"
#include "special/hankel.hpp"

namespace screenwave::detail {

/// A field and its gradient at one point. At a line source they are infinite.
struct Sample {
    Complex u;
    Complex du_dx;
    Complex du_dy;

    void add(Complex weight, const Sample& other) {
        if (is_infinite(u) || is_infinite(scaled(weight, other.u))) {
            u = du_dx = du_dy = infinity;
        } else if (weight != 0.0) {
            u += weight * other.u;
            du_dx += weight * other.du_dx;
            du_dy += weight * other.du_dy;
        }
    }
};

inline Sample free_wave(const Incident& wave, double k, Point point, bool gradient) {
    if (const auto* direction = std::get_if<Direction>(&wave)) {
        const Complex u = std::polar(1.0, k * (direction->x * point.x + direction->y * point.y));
        const Complex slope(-k * u.imag(), k * u.real());
        return {.u = u, .du_dx = direction->x * slope, .du_dy = direction->y * slope};
    }
    const auto& source = std::get<Point>(wave);
    const double x = point.x - source.x;
    const double y = point.y - source.y;
    const double distance = std::hypot(x, y);
    if (k * distance == 0.0) {
        return {.u = infinity, .du_dx = infinity, .du_dy = infinity};
    }
    const Complex quarter_i(0.0, 0.25);
    const Complex slope = gradient ? -k * quarter_i * hankel1(k * distance) : 0.0;
    return {.u = quarter_i * hankel0(k * distance),
            .du_dx = slope * (x / distance),
            .du_dy = slope * (y / distance)};
}

inline bool is_plane(const IncidentTerm& term) {
    return std::holds_alternative<Direction>(term.wave);
}

inline bool has_plane_wave(const IncidentSum& terms) {
    return std::ranges::any_of(terms, is_plane);
}

}  // namespace screenwave::detail
