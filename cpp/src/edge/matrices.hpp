// The names that the method takes from algebra/ and simd/.
#pragma once

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

using algebra::ConstView;
using algebra::Matrix;
using algebra::View;
using simd::ComplexPack;
using simd::Mask;
using simd::Pack;

}  // namespace screenwave::SCREENWAVE_ISA::edge
