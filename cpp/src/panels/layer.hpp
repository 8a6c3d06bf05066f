// The jumps on one panel, as a source of waves:
//
//     u = -S(sigma + tie mu) + D mu,    grad D mu = n S mu + (-d/dn, d/ds) S (d mu/ds),
//
// for the single layer S and the double layer D. The second leaves out terms at the panel's ends,
// which those of its neighbours cancel.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "base/parallel.hpp"
#include "panels/incident.hpp"
#include "panels/targets.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// For each Jump.
using Coefficients = std::array<std::vector<Complex>, 2>;

class Layer {
  public:
    Layer(const Panel& panel, Coefficients coefficients)
        : panel_(panel), coefficients_(std::move(coefficients)) {}

    [[nodiscard]] const Panel& panel() const { return panel_; }
    [[nodiscard]] const Coefficients& coefficients() const { return coefficients_; }

    /// `room` holds the terms of the longest rule.
    void add_field(const Kernel& kernel, const SegmentTargets& targets, bool gradient,
                   std::span<Terms> room, FieldPack& total) const;

    /// Its share of F in free space, with phases measured from `origin`.
    [[nodiscard]] simd::ComplexPack far_field(simd::Pack x, simd::Pack y, Point origin,
                                              double k) const;

  private:
    /// The weights of one Gauss node.
    struct Strength {
        Complex charge;
        Complex dipole;
        Complex slope;
    };
    using Parts = std::array<std::unique_ptr<const Layer>, 2>;

    [[nodiscard]] const std::vector<Strength>& strengths(std::size_t nodes) const;
    [[nodiscard]] Parts cut(double decay) const;

    Panel panel_;
    Coefficients coefficients_;
    std::array<detail::Lazy<std::vector<Strength>>, rule_sizes.size()> strengths_;
    detail::Lazy<Parts> parts_;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
