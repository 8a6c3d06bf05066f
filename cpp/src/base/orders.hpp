// The directions of a grating's orders: xi_n = d + n wavelength / period, for a wave with cosine d.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <screenwave/problem.hpp>

namespace screenwave::detail {

/// The cosine xi of an angle, with 1 - xi and 1 + xi each accurate relative to its own size.
template <class Real>
struct Cosine {
    Real xi;
    Real one_minus;
    Real one_plus;

    static Cosine of(Real cosine, Real sine) {
        const Real larger = 1.0 + (cosine < 0.0 ? -cosine : cosine);
        const Real smaller = sine * sine / larger;
        return {.xi = cosine,
                .one_minus = cosine < 0.0 ? larger : smaller,
                .one_plus = cosine < 0.0 ? smaller : larger};
    }
};

class Orders {
  public:
    /// How far rounding moves a cosine. An order that is this close to grazing is taken to graze:
    /// amplitudes have a square root there, which would make 1e-8 of it.
    static constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();

    Orders(Direction wave, double k, double period)
        : wave_(Cosine<double>::of(wave.x, wave.y)),
          sine_(std::abs(wave.y)),
          wavelengths_(k * period / (2 * std::numbers::pi)) {}

    /// xi_n - d
    [[nodiscard]] double shift(std::int64_t order) const {
        return static_cast<double>(order) / wavelengths_;
    }

    [[nodiscard]] Cosine<double> cosine(std::int64_t order) const {
        const double step = shift(order);
        const double blur = rounding * std::abs(step);
        if (std::abs(wave_.one_minus - step) < blur) {
            return {.xi = 1.0, .one_minus = 0.0, .one_plus = 2.0};
        }
        if (std::abs(wave_.one_plus + step) < blur) {
            return {.xi = -1.0, .one_minus = 2.0, .one_plus = 0.0};
        }
        return {.xi = wave_.xi + step,
                .one_minus = wave_.one_minus - step,
                .one_plus = wave_.one_plus + step};
    }

    /// sqrt(1 - xi_n^2), which is positive or positive imaginary.
    [[nodiscard]] Complex sine(std::int64_t order) const {
        if (order == 0) {
            return sine_;
        }
        const Cosine<double> own = cosine(order);
        const double square = own.one_minus * own.one_plus;
        return square < 0.0 ? Complex(0.0, std::sqrt(-square)) : std::sqrt(square);
    }

    /// The orders nearest to xi = -limit and to xi = limit.
    [[nodiscard]] std::array<std::int64_t, 2> nearest(double limit) const {
        return {std::llround(-(limit + wave_.xi) * wavelengths_),
                std::llround((limit - wave_.xi) * wavelengths_)};
    }

    /// The first and the last with |xi| <= 1.
    [[nodiscard]] std::array<std::int64_t, 2> travelling() const {
        const auto [first, last] = nearest(1.0);
        return {first + (cosine(first).one_plus < 0.0 ? 1 : 0),
                last - (cosine(last).one_minus < 0.0 ? 1 : 0)};
    }

  private:
    Cosine<double> wave_;
    double sine_;
    double wavelengths_;
};

}  // namespace screenwave::detail
