// The block tridiagonal system for the waves between edges, factored once for any source.
//
// Edge e has the function J_e(xi) = source + sum L_m / (xi - p_m) + sum R_m / (xi + p_m), whose
// residues are the waves that arrive from its left and from its right. Each mode of interval i
// obeys
//
//     L_i = -W (a_i + X L_{i-1} + S R_i)        R_i = W (b_i - S L_i - X R_{i+1})
//
// where a_i and b_i are the source terms of edge i at +p and of edge i + 1 at -p, W is the mode's
// weight times exp(i p l), S = 1 / (p_m + p_n), and X = 1 / (p_m - p_n) couples the two families.
// Elimination from the left leaves L_i = l_i - Q_i X R_{i+1}, and Q_i is all that must be kept.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "edge/modes.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class System {
  public:
    System(std::shared_ptr<const Edges> edges, std::shared_ptr<const Modes> modes);

    /// The memory that a system takes.
    static double bytes(const Edges& edges, const Modes& modes);

    /// Turns the source terms a and b into the residues L and R.
    void solve(const ModeVectors& rightward, const ModeVectors& leftward) const;

    [[nodiscard]] const std::shared_ptr<const Modes>& modes() const { return modes_; }

  private:
    void build_couplings(std::size_t family);
    void build_weights(std::size_t interval);
    void eliminate();

    [[nodiscard]] ConstView same_family(std::size_t interval) const {
        return same_family_[edges_->family(interval)].view();
    }

    [[nodiscard]] ConstView other_family(std::size_t interval) const {
        return other_family_[edges_->family(interval)].view();
    }

    std::shared_ptr<const Edges> edges_;
    std::shared_ptr<const Modes> modes_;
    std::array<Matrix, 2> same_family_;   ///< S
    std::array<Matrix, 2> other_family_;  ///< X
    ModeVectors weights_;                 ///< W
    std::vector<View> reflections_;       ///< Q
    algebra::Storage storage_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
