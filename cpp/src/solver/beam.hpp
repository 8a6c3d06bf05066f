// A Gaussian beam at one wavenumber: its closed form, and the plane waves that stand for it.
//
// With b = (k waist)^2 / 2, and x measured from the focus,
//
//     u = int exp(-2b sin^2(phi/2)) exp(i k d(phi).x) d phi / (2 pi exp(-b) I0(b))
//       = J0(R) / I0(b),    R^2 = (k along - ib)^2 + (k across)^2.
//
// The trapezoidal rule in phi repeats the beam sideways, so its step must put the copies clear of
// whatever matters. For a beam of many wavelengths the number of waves does not depend on k.
#pragma once

#include <vector>

#include "solver/free_waves.hpp"
#include "solver/surroundings.hpp"
#include "solver/terms.hpp"

namespace screenwave::detail {

class Beam {
  public:
    /// Keeps the waves that matter to `tol` on what scatters, however little of the beam meets
    /// that.
    Beam(const Superposition::Beam& given, double k, double tol, const Surroundings& around);

    /// The closed form, with its weight.
    [[nodiscard]] Sample at(Point point, bool gradient) const;

    /// How far sideways the copies must be for the waves to be right at a point.
    [[nodiscard]] double spread(Point point) const;
    /// The waves for points of at most this spread. With ground, none travels upwards.
    [[nodiscard]] Terms waves(double spread) const;

    /// Whether some of its waves run along a barrier.
    [[nodiscard]] bool is_cut() const { return !cuts_.empty(); }
    /// The weight of the strongest wave along a barrier, over that of the central one.
    [[nodiscard]] double grazing_weight() const { return grazing_weight_; }
    /// Its amplitude on what scatters, over that at its focus.
    [[nodiscard]] double strongest_on(const Surroundings& around) const;
    /// Where it meets a line, unless some of its waves run along that.
    [[nodiscard]] std::optional<Interval> footprint(const Frame& line) const;

    [[nodiscard]] const Frame& frame() const { return frame_; }
    [[nodiscard]] double waist() const { return waist_; }
    [[nodiscard]] double amplitude() const { return std::abs(weight_); }
    /// About the peak of the far field of a wall that stopped it all.
    [[nodiscard]] double far_peak() const { return 2 * amplitude() / mean_; }

  private:
    /// An angle from the axis, and its weight in a rule.
    using Node = std::pair<double, double>;

    [[nodiscard]] double profile(double angle) const;
    [[nodiscard]] std::vector<Node> trapezoid(double bandwidth) const;
    [[nodiscard]] std::vector<Node> gauss_between_cuts(double bandwidth) const;

    Complex weight_;
    /// Its focus and its axis.
    Frame frame_;
    double waist_;
    double k_;
    double b_;
    /// exp(-b) I0(b)
    double mean_;
    bool has_ground_;
    double finest_angle_;
    /// Waves weaker than exp(-decay) are left out, and so are those beyond this angle from the
    /// axis.
    double decay_ = 0.0;
    double widest_ = 0.0;
    /// The angles of the barriers within that, in order.
    std::vector<double> cuts_;
    double grazing_weight_ = 0.0;
};

}  // namespace screenwave::detail
