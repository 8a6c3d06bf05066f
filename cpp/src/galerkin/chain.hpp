// The Galerkin matrix of all the strips, and its factors, in time and memory linear in their
// number.
//
// Strips interact only through the few terms of the kernel that cross the gaps between them. So
// each strip is factored alone, which gives its reflection R and transmission T of those terms.
// One sweep then finds the reflection of all the strips before each gap,
//     next = G (R + T (1 - before R)^-1 before T) G,
// where G carries the terms over the gap. This is block elimination, with no further approximation.
// Rows are in the order of the strips, each with its even functions and then its odd ones.
#pragma once

#include <vector>

#include "algebra/lu.hpp"
#include "galerkin/layout.hpp"
#include "galerkin/strip.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// A strip, and the columns of factors that carry the kernel's terms past it.
struct Link {
    StripSystem system;
    Matrix over_gap_before;  ///< empty for the first strip
    Matrix over_strip;
    Matrix over_gap_after;  ///< empty for the last strip
};

using Chain = std::vector<Link>;

/// A sum of exponentials that serves every pair of elements.
ExponentialSum kernel_for(const Layout& layout);
Chain assemble(const Layout& layout, const ExponentialSum& kernel);
Chain adjoint(const Chain& chain);
Matrix multiply(const Chain& chain, ConstView columns);

class ChainFactors {
  public:
    explicit ChainFactors(Chain chain);

    /// Joining the strips takes more than they do only if the degree is low and the gaps narrow.
    struct Bytes {
        double strips;
        double joins;
    };
    /// The memory that a chain and its factors take.
    static Bytes bytes(const Layout& layout);

    [[nodiscard]] const Chain& chain() const { return chain_; }
    /// Replaces each column b by the x of A x = b.
    void solve(View columns) const;

  private:
    struct Stage {
        std::array<algebra::Lu, 2> alone;
        /// The coefficients, with the sign reversed, that each arriving term raises.
        std::array<Matrix, 2> response;
        Matrix reflection;
        Matrix transmission;
        /// What the earlier strips send back, for each term that leaves this one towards them.
        Matrix echo;
        /// 1 - echo R
        algebra::Lu reverberation;
        /// What arrives from the left, for each term that arrives from the right.
        Matrix returned;
    };

    static Stage factor_alone(const Link& link);

    Chain chain_;
    std::vector<Stage> stages_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
