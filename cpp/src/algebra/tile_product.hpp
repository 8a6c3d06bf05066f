// target -= left transpose(right), for the square tiles of a large symmetric factorisation.
//
// Three real products do the work of four: with p = ac, q = bd and r = (a + b)(c + d),
//
//     (a + ib)(c + id) = p - q + i (r - p - q).
//
// The error is a few roundings of the moduli, as it is with four.
#pragma once

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

/// Every tile has room for so many rows and columns, and holds zeros in those that it lacks.
constexpr std::size_t tile_side = 96;

/// The doubles of a right factor, once it is arranged for the product.
constexpr std::size_t arranged_doubles = 3 * tile_side * tile_side;

void arrange_right(double* arranged, const ConstView& right);

/// `room` holds tile_side^2 doubles. In memory, another tile follows `left`.
void subtract_tile_product(const View& target, const ConstView& left, const double* arranged,
                           double* room);

}  // namespace screenwave::SCREENWAVE_ISA::algebra
