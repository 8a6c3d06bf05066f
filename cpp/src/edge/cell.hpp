// The chain of a grating's edges, closed through the gap between cells.
//
// In the next cell every residue is z = exp(i d period) times as large. Let y hold the waves of
// that gap that enter a cell: L at its first edge, and then R at its last. The cell sends out C y +
// c, where c comes from the sources, so
//
//     (diag(z on L, 1/z on R) - C) y = c.
//
// C does not depend on the wave. Each angle costs one LU, of twice the gap's number of modes.
#pragma once

#include "algebra/lu.hpp"
#include "edge/system.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// C
Matrix cell_matrix(const System& system);

class ClosedChain {
  public:
    /// The system must outlive this object.
    ClosedChain(const System& system, Complex shift);

    /// As System::solve, with the gap between cells: there, L is that of this cell's first edge.
    void solve(const ModeVectors& rightward, const ModeVectors& leftward) const;

  private:
    const System& system_;
    algebra::Lu factors_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
