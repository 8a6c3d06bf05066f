// The cross-section: the integral of |F|^2 over 8 pi k.
//
// For a plane wave on a screen the optical theorem makes that Im F(forward) / k, at a cost free of
// k. But strips far below a wavelength have Im F far below |F|, and there the integral itself keeps
// more digits.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/state.hpp"

namespace screenwave::detail {

class Radiation {
  public:
    using FarField = std::function<void(std::span<const Direction>, std::span<Complex>)>;

    /// `size` is the greatest distance within what radiates, images included. On absorbing ground,
    /// or along an infinite strip, F has a pole at about the angle `pole` from the line.
    Radiation(const Problem& problem, double size, FarField far_field, double pole = 0.0);

    /// Whether the integral is so short that no other way is worth trying.
    [[nodiscard]] bool is_quick() const { return panels_ <= 30; }

    /// For a screen on y = 0 whose |F| is even in theta.
    [[nodiscard]] double of_screen() const;
    /// Over the whole circle, or over its upper half.
    [[nodiscard]] double of_scene(bool has_ground) const;

    /// Whether the optical theorem is good enough. `scattered` is k times the cross-section by it,
    /// and `scale` is what the relative `error` of F is multiplied by in that.
    [[nodiscard]] bool trusts(double scattered, double scale,
                              const std::function<double()>& error) const;

  private:
    /// A range of angles, and the signs of x and y that mirror it into place.
    struct Arc {
        double middle;  ///< in half-widths
        double half_width;
        Direction mirror;
    };

    [[nodiscard]] double seconds(double arcs) const;
    void check_affordable(double arcs) const;
    /// The integral of |F|^2 over each, divided by its half-width.
    [[nodiscard]] std::vector<double> sums(std::size_t count,
                                           const std::function<Arc(std::size_t)>& arc) const;

    const Problem& problem_;
    /// The number of Gauss panels in half of the circle.
    double panels_;
    FarField far_field_;
    double pole_;
};

}  // namespace screenwave::detail
