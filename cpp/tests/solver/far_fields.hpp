// Comparing far fields, and integrating them by the trapezoidal rule.
#pragma once

#include <cmath>
#include <numbers>
#include <screenwave/screenwave.hpp>

#include "worst.hpp"

/// max|F - expected| / max|expected|, over angles from 0 to `last`.
template <class Expected>
double far_field_error(const screenwave::Solution& solution, const Expected& expected,
                       double last = 2 * std::numbers::pi) {
    constexpr int count = 100;
    Worst error;
    Worst size;
    for (int n = 0; n < count; ++n) {
        const double theta = last * (n + 0.5) / count;
        const screenwave::Complex value = expected(theta);
        error.add(std::abs(solution.far_field(theta) - value));
        size.add(std::abs(value));
    }
    return error.value() / size.value();
}

inline auto far_field_of(const screenwave::Solution& solution) {
    return [solution](double theta) { return solution.far_field(theta); };
}

/// The integral of |F|^2 round the circle, over 8 pi k. It is exact for a few wavelengths.
inline double summed_cross_section(const screenwave::Solution& solution, double k) {
    constexpr int count = 200;
    double total = 0.0;
    for (int n = 0; n < count; ++n) {
        total += std::norm(solution.far_field(2 * std::numbers::pi * (n + 0.5) / count));
    }
    return total / (4 * k * count);
}
