// The chain of a grating's edges, closed through the gap between cells.
//
// In the next cell every residue is z = exp(i d period) times as large. Let y hold the waves of
// that gap that enter a cell: L at its first edge, and then R at its last. The cell sends out C y +
// c, where c comes from the sources, so
//
//     (diag(z on L, 1/z on R) - C) y = c.
//
// C does not depend on the wave. Each angle costs one elimination, of twice the gap's number of
// modes.
#pragma once

#include <span>

#include "edge/response.hpp"
#include "edge/system.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The transpose of C.
Matrix cell_matrix(const System& system);

/// As System::solve, for waves that share z. In the gap between cells, L is that of this cell's
/// first edge.
void solve_closed(const System& system, Complex shift,
                  std::span<const std::unique_ptr<Response>> responses);

}  // namespace screenwave::SCREENWAVE_ISA::edge
