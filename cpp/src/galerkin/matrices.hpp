// The names that the method takes from algebra/.
#pragma once

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

using algebra::Block;
using algebra::ConstView;
using algebra::Matrix;
using algebra::times;
using algebra::View;

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
