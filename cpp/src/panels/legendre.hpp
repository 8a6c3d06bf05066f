// Legendre polynomials to the high degrees of a long panel, and how many a function needs.
//
// On a panel of half-length h, a wave exp(ihx) with a singularity on the ellipse of foci -1 and 1
// and semi-axis cosh(eta) has Legendre coefficients below exp(h sinh(e) - n e), for any e <= eta.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace screenwave::SCREENWAVE_ISA::panels {

constexpr double unbounded = std::numeric_limits<double>::infinity();

inline void legendre_values(double x, std::size_t count, double* values) {
    double previous = 0.0;
    double current = 1.0;
    for (std::size_t index = 0; index < count; ++index) {
        values[index] = current;
        const auto n = static_cast<double>(index);
        const double next = (2 * n + 1) / (n + 1) * x * current - n / (n + 1) * previous;
        previous = current;
        current = next;
    }
}

/// That bound, for an error of exp(-decay).
class Resolution {
  public:
    Resolution() = default;
    Resolution(double half_length, double decay)
        : half_length_(std::max(half_length, 1e-100)), decay_(std::max(decay, 1.0)) {
        // The best e has h cosh(e) = n.
        least_ = at_rate(1.0);
        for (int step = 0; step < 3; ++step) {
            widest_ = least_ / half_length_;
            least_ = at_rate(std::acosh(widest_));
        }
    }

    /// With a singularity on the ellipse of that semi-axis. It is infinite if that is 1.
    [[nodiscard]] double terms(double ellipse = unbounded) const {
        if (ellipse >= widest_) {
            return least_;
        }
        const double minor = std::sqrt(std::max(0.0, ellipse * ellipse - 1));
        return minor > 0.0 ? (half_length_ * minor + decay_) / std::log(ellipse + minor)
                           : unbounded;
    }

  private:
    [[nodiscard]] double at_rate(double rate) const {
        return (half_length_ * std::sinh(rate) + decay_) / rate;
    }

    double half_length_ = 0.0;
    double decay_ = 0.0;
    double widest_ = 0.0;
    double least_ = 0.0;
};

inline double distance(double x, double y) { return std::sqrt(x * x + y * y); }

/// The semi-axis of the ellipse through a point, whose foci are 0 and `length` on the x axis, in
/// units of half that length.
inline double ellipse_through(double x, double y, double length) {
    return (distance(x, y) + distance(x - length, y)) / length;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
