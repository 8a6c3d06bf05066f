// GMRES, for an operator that is given by its action on a column.
#pragma once

#include <functional>

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

/// Replaces the column b by the x of x - T x = b, where `apply` replaces a column by T times it.
/// Returns the residual relative to b, which is above the tolerance if the steps stop gaining.
double solve_second_kind(const std::function<void(View)>& apply, Matrix& column, double tolerance);

}  // namespace screenwave::SCREENWAVE_ISA::algebra
