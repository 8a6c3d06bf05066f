// Numbers of about 32 digits, each the sum of two doubles, and vectors of them.
//
// A sum errs by 2^-104 of its larger term. Vectors multiply as complex numbers do, which turns one
// by the angle of the other.
#pragma once

#include <cmath>
#include <numbers>
#include <screenwave/problem.hpp>

namespace screenwave::detail::rays {

struct Wide {
    double high = 0.0;
    double low = 0.0;
};

inline Wide exact_sum(double a, double b) {
    const double sum = a + b;
    const double part = sum - a;
    return {sum, (a - (sum - part)) + (b - part)};
}

inline Wide operator-(Wide a) { return {-a.high, -a.low}; }

inline Wide operator+(Wide a, Wide b) {
    const Wide sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}

inline Wide operator-(Wide a, Wide b) { return a + -b; }

inline Wide operator*(Wide a, Wide b) {
#if defined(__x86_64__) && !defined(__FMA__)
    const double product = a.high * b.high;
#else
    // In this form no compiler can fuse it with the sums below, which need it rounded.
    const double product = std::fma(a.high, b.high, 0.0);
#endif
    const double rest = std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
    const double sum = product + rest;
    return {sum, rest - (sum - product)};
}

inline Wide root(Wide a) {
    const Wide rough{std::sqrt(a.high)};
    return a.high > 0.0 ? exact_sum(rough.high, (a - rough * rough).high / (2 * rough.high)) : a;
}

inline Wide inverse(Wide a) {
    const Wide rough{1 / a.high};
    return exact_sum(rough.high, (Wide{1.0} - rough * a).high * rough.high);
}

/// k times a length, less whole turns.
inline double phase_of(Wide length, double k) {
    constexpr Wide turn{2 * std::numbers::pi, 2.4492935982947064e-16};
    constexpr double rounder = 0x1.8p52;
    const Wide phase = length * Wide{k};
    return (phase - turn * Wide{(phase.high / turn.high + rounder) - rounder}).high;
}

struct Vec {
    Wide x;
    Wide y;

    [[nodiscard]] Direction rough() const { return {.x = x.high, .y = y.high}; }
};

inline Vec widened(Direction v) { return {{v.x}, {v.y}}; }
inline Vec operator-(const Vec& v) { return {-v.x, -v.y}; }
inline Vec operator+(const Vec& a, const Vec& b) { return {a.x + b.x, a.y + b.y}; }
inline Vec operator-(const Vec& a, const Vec& b) { return {a.x - b.x, a.y - b.y}; }
inline Vec operator*(Wide a, const Vec& v) { return {a * v.x, a * v.y}; }
inline Vec operator*(const Vec& a, const Vec& b) {
    return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}
inline Vec conjugate(const Vec& v) { return {v.x, -v.y}; }
/// A quarter turn anticlockwise.
inline Vec left_of(const Vec& v) { return {-v.y, v.x}; }
inline Wide dot(const Vec& a, const Vec& b) { return a.x * b.x + a.y * b.y; }
inline Wide cross(const Vec& a, const Vec& b) { return a.x * b.y - a.y * b.x; }
inline Wide length_of(const Vec& v) { return root(dot(v, v)); }
inline Vec unit_of(const Vec& v) { return inverse(length_of(v)) * v; }

/// a - b to the precision of a double, however close they are.
inline Direction rough_difference(const Vec& a, const Vec& b) {
    return {.x = (a.x.high - b.x.high) + (a.x.low - b.x.low),
            .y = (a.y.high - b.y.high) + (a.y.low - b.y.low)};
}

/// Whether the cross product of `along` with the vector that `exact` gives is at least zero. That
/// is called only if its rounded form `rough` cannot tell.
template <class Exact>
inline bool turns_left(const Vec& along, Direction rough, const Exact& exact) {
    const double first = along.x.high * rough.y;
    const double second = along.y.high * rough.x;
    if (std::abs(first - second) > 0x1p-48 * (std::abs(first) + std::abs(second))) [[likely]] {
        return first > second;
    }
    return cross(along, exact()).high >= 0.0;
}

inline bool turns_left(const Vec& along, const Vec& other) {
    return turns_left(along, other.rough(), [&] { return other; });
}

/// Whether a point is on the left of the line through `base`.
inline bool is_left(const Vec& base, const Vec& along, const Vec& point) {
    return turns_left(along, rough_difference(point, base), [&] { return point - base; });
}

}  // namespace screenwave::detail::rays
