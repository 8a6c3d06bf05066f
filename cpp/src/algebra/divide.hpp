// Division by a small matrix that needs no pivoting.
#pragma once

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

/// Replaces `numerator` by numerator denominator^-1, and destroys `denominator`. The latter is
/// square, and the columns of both are written in whole packs.
void divide_on_right(View numerator, View denominator);

}  // namespace screenwave::SCREENWAVE_ISA::algebra
