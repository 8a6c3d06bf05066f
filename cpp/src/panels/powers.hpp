// The exponents of a family of powers, and a table of its Muntz-Legendre functions: see shapes.hpp.
//
// With x = exp(-t), the vector e solves de/dt = -A e for a triangular A. Sums of the powers would
// lose every digit, and exp(-tA) loses none.
#pragma once

#include <array>
#include <vector>

#include "panels/shapes.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

class Powers {
  public:
    static constexpr std::size_t size = most_powers - 1;
    using Vector = std::array<double, size>;
    using Square = std::array<Vector, size>;

    static const Powers& of(std::size_t family);

    /// The exponents at which approximation is judged, in increasing order.
    [[nodiscard]] const std::vector<double>& candidates() const { return candidates_; }
    [[nodiscard]] const Vector& exponents() const { return exponents_; }

    /// e at x = exp(-t), for t >= 0.
    [[nodiscard]] Vector at(double t) const;
    /// A v. For v = e, that is x e'.
    [[nodiscard]] Vector generate(const Vector& v) const;
    /// exp(-tA), by rows.
    [[nodiscard]] Square dilation(double t) const;

    /// A rule in t, from 0 to where every function has vanished, and e at its nodes. It is exact
    /// for the product of two, or of one and a polynomial in x of degree most_vertex_nodes.
    struct Node {
        double t;
        double weight;
        Vector values;
    };
    [[nodiscard]] const std::vector<Node>& rule() const { return rule_; }

  private:
    explicit Powers(double least_exponent);

    std::vector<double> candidates_;
    Vector exponents_{};
    std::vector<Node> rule_;
    std::vector<double> barycentric_;
};

/// The size to expect of x^s on a panel of so many radians, whose series of powers has the given
/// size at `reach` times its length. Whole powers come from the wave itself too.
double expected_power(double s, double length, double reach, double amplitude);

}  // namespace screenwave::SCREENWAVE_ISA::panels
