// The Wiener-Hopf factors of an imperfect strip.
//
// Its kernel is K = 1/gamma + 1/b for the even part of the field, and gamma + b for the odd part.
// That is rational, with the strip's modes Z as zeros and the gaps' modes Y as poles. If X are the
// other nodes of the cut, and t = i (1 - xi),
//
//     K = K+(xi) K+(-xi),    K+ = K_inf prod (t - Z_m) / (t - Y_m),
//     H = sigma / K+ = H_inf prod (t - X_m) / (t - Z_m).
//
// K+ takes the place of a perfect strip's sigma. H turns the waves at an edge into those that would
// give the same field at a perfect edge. Residues are in xi.
#pragma once

#include <memory>

#include "base/parallel.hpp"
#include "edge/roots.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class Kernel {
  public:
    Kernel(std::shared_ptr<const Cut> cut, bool even, Complex admittance, Matrix roots);

    /// 1 / K+, given 1 - xi.
    [[nodiscard]] ComplexPack factor(ComplexPack one_minus_xi) const;
    /// H, likewise.
    [[nodiscard]] ComplexPack ratio(ComplexPack one_minus_xi) const;
    [[nodiscard]] Complex ratio_limit() const { return ratio_limit_; }

    /// Of 1 / K+ at a pack of the strip's modes.
    [[nodiscard]] ComplexPack strip_residues(std::size_t pack) const;
    /// Of K+ at a pack of the gaps' modes.
    [[nodiscard]] ComplexPack gap_residues(std::size_t pack) const;

    /// What only fields and line sources need.
    struct Ratios {
        Matrix from_gap;    ///< H(p) for the gaps' modes p
        Matrix from_strip;  ///< H(-p) for the strip's modes
        Matrix residues;    ///< of H at those
    };
    [[nodiscard]] const Ratios& ratios() const;

  private:
    std::shared_ptr<const Cut> cut_;
    const Matrix& gap_modes_;
    const Matrix& other_nodes_;
    Matrix roots_;
    Complex limit_;
    Complex ratio_limit_;
    detail::Lazy<Ratios> ratios_;
};

/// 1 - xi at xi = p and at xi = -p, for the mode p = 1 + it.
inline ComplexPack at_mode(ComplexPack t) { return -times_i(t); }
inline ComplexPack against_mode(ComplexPack t) { return times_i(t) + 2.0; }

}  // namespace screenwave::SCREENWAVE_ISA::edge
