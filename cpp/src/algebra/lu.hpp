// Eigen's LU with partial pivoting, tile by tile so that a large one can be shared among threads
// and interrupted. Pivots stay within their tile, which suits the matrix of a coercive operator.
#pragma once

#include <vector>

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

class Lu {
  public:
    Lu() = default;
    explicit Lu(Matrix matrix);

    /// Replaces each column b by the x of A x = b.
    void solve(View columns) const;

  private:
    /// Applies one tile's row exchanges and its step of the elimination to some columns.
    void eliminate(std::size_t first, std::size_t size, View columns) const;

    /// The diagonal holds the reciprocals of the pivots.
    Matrix factors_;
    /// The row of its tile to which pivoting moved each row.
    std::vector<std::size_t> destinations_;
};

}  // namespace screenwave::SCREENWAVE_ISA::algebra
