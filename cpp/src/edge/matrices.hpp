// The names that the method takes from algebra/ and simd/, and columns made from formulas.
#pragma once

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

using algebra::ConstView;
using algebra::Matrix;
using algebra::View;
using simd::ComplexPack;
using simd::Mask;
using simd::Pack;

/// Writes value(pack) to every pack of a column.
template <class Value>
SCREENWAVE_INLINE void fill_packs(View column, const Value& value) {
    for (std::size_t pack = 0; pack < column.packs(); ++pack) {
        column.set_pack(pack, value(pack));
    }
}

template <class Value>
Matrix column_of(std::size_t rows, const Value& value) {
    Matrix column(rows, 1);
    fill_packs(column.view(), value);
    return column;
}

/// exp(z) for a wave that does not grow, although rounding may say so if it is very short. One that
/// has died, or whose phase has no digit left, gives zero.
SCREENWAVE_INLINE ComplexPack passive_exp(ComplexPack z) {
    const Mask alive = (z.re > -700.0) & (simd::abs(z.im) < 2e15);
    z.re = simd::min(z.re, simd::broadcast(1.0));
    return select(alive, exp(select(alive, z, ComplexPack{})), ComplexPack{});
}

/// The lanes of a pack whose rows are below a count.
SCREENWAVE_INLINE Mask rows_below(std::size_t count, std::size_t pack) {
    return simd::count_from(pack * simd::width) < static_cast<double>(count);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
