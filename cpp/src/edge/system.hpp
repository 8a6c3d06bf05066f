// The block tridiagonal system for the waves between edges, factored once for any source.
//
// Edge e has the function J_e(xi) = source + sum L_m / (xi - p_m) + sum R_m / (xi + p_m), whose
// residues are the waves that arrive from its left and from its right. Each mode of interval i
// obeys
//
//     L_i = -W (a_i + X L_{i-1} + S R_i)        R_i = W (b_i - S L_i - X R_{i+1})
//
// where a_i and b_i are the source terms of edge i at +p and of edge i + 1 at -p, W is the mode's
// weight times exp(i p l), S = 1 / (p_m + p_n), and X = 1 / (p_m - p_n) couples two families.
// Elimination from the left leaves L_i = l_i - Q_i X R_{i+1}, and Q_i is all that must be kept.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "edge/modes.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class System {
  public:
    System(std::shared_ptr<const Edges> edges, std::shared_ptr<const Modes> modes);

    /// The memory that a system takes.
    static double bytes(const Edges& edges, const Modes& modes);

    /// Turns the source terms a and b into the residues L and R, in each column. The gap between
    /// the cells of a grating is left out.
    void solve(const ModeVectors& rightward, const ModeVectors& leftward) const;

    [[nodiscard]] const std::shared_ptr<const Edges>& edges() const { return edges_; }
    [[nodiscard]] const std::shared_ptr<const Modes>& modes() const { return modes_; }

    /// S
    [[nodiscard]] ConstView reflected(std::size_t interval) const {
        return couplings_[edges_->family(interval)].reflected.view();
    }
    /// X, from the modes of a neighbouring interval to those of this one.
    [[nodiscard]] ConstView passed(std::size_t interval, std::size_t from) const {
        const std::size_t family = edges_->family(interval);
        return family == Edges::gap_family ? couplings_[edges_->family(from)].to_gap.view()
                                           : couplings_[family].from_gap.view();
    }
    /// W, for waves that travel right (+1) or left (-1).
    [[nodiscard]] View weights(std::size_t interval, double travel) const {
        return (travel < 0.0 && leftward_weights_ ? *leftward_weights_ : weights_)[interval];
    }

    /// Of a grating: what leaves a cell, by what enters it. See cell.hpp.
    [[nodiscard]] const Matrix& cell() const { return cell_; }

  private:
    struct Couplings {
        Matrix reflected;
        Matrix from_gap;
        Matrix to_gap;
    };

    void build_couplings(std::size_t family);
    void build_weights(std::size_t interval, double travel);
    void eliminate();
    /// The loops over the columns would show in the time for a single one.
    template <bool One>
    void solve_columns(const ModeVectors& rightward, const ModeVectors& leftward) const;

    std::shared_ptr<const Edges> edges_;
    std::shared_ptr<const Modes> modes_;
    std::vector<Couplings> couplings_;
    ModeVectors weights_;
    /// They differ only in a gap between two materials.
    std::optional<ModeVectors> leftward_weights_;
    std::vector<View> reflections_;  ///< Q
    algebra::Storage storage_;
    Matrix cell_;
};

/// out = left right, for the leading rows x inner and inner x columns parts. The last pack of each
/// column is written whole.
SCREENWAVE_INLINE void multiply(View out, ConstView left, ConstView right, std::size_t rows,
                                std::size_t inner, std::size_t columns) {
    set_product(out.corner(rows, columns).filled_up(), left.corner(rows, inner), right);
}

/// Writes value(column, pack) to the leading rows of every column.
template <class Value>
SCREENWAVE_INLINE void fill_columns(View out, std::size_t rows, const Value& value) {
    for (std::size_t column = 0; column < out.columns; ++column) {
        fill_packs(out.column(column).corner(rows, 1),
                   [&](std::size_t pack) { return value(column, pack); });
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
