// The largest singular value of a matrix that is known by its products.
//
// Golub and Kahan's recurrence builds a bidiagonal matrix whose norm rises to the one sought, and
// bisection finds that norm. It stops when a few further steps change it by less than 1e-10.
#pragma once

#include <functional>

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

/// product(x, false) is A x, and product(x, true) is the adjoint of A times x.
double spectral_norm(std::size_t order, const std::function<Matrix(Matrix, bool)>& product);

}  // namespace screenwave::SCREENWAVE_ISA::algebra
