// Small dense complex matrices, stored so that a column's real and imaginary parts are whole packs.
//
// The blocks of the edge-wave system have ten to fifty rows. At that size a general library spends
// most of its time packing operands and handling remainders.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>

#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

using simd::ComplexPack;
using simd::Mask;
using simd::Pack;

/// A view of a matrix, or of a vector as its only column. It does not know its own size.
struct Block {
    Pack* data = nullptr;
    std::size_t stride = 0;  ///< packs in the real part of a column

    [[nodiscard]] SCREENWAVE_INLINE Block column(std::size_t index) const {
        return {.data = data + 2 * stride * index, .stride = stride};
    }

    /// The part that starts so many packs further down.
    [[nodiscard]] SCREENWAVE_INLINE Block below(std::size_t packs) const {
        return {.data = data + packs, .stride = stride};
    }

    [[nodiscard]] SCREENWAVE_INLINE ComplexPack get(std::size_t pack) const {
        return {data[pack], data[stride + pack]};
    }

    SCREENWAVE_INLINE void set(std::size_t pack, ComplexPack value) const {
        data[pack] = value.re;
        data[stride + pack] = value.im;
    }

    /// One entry of the first column.
    [[nodiscard]] SCREENWAVE_INLINE std::complex<double> operator[](std::size_t row) const {
        // Both compilers let a vector be read through its element type.
        const auto* entries = reinterpret_cast<const double*>(data);
        return {entries[row], entries[stride * simd::width + row]};
    }
};

/// Memory that is left uninitialised.
using Storage = std::unique_ptr<Pack[]>;

Storage allocate(std::size_t packs);

class Matrix {
  public:
    Matrix() = default;
    Matrix(std::size_t rows, std::size_t columns)
        : storage_(allocate(2 * simd::packs_for(rows) * columns)), stride_(simd::packs_for(rows)) {}

    [[nodiscard]] Block view() const { return {.data = storage_.get(), .stride = stride_}; }

  private:
    Storage storage_;
    std::size_t stride_ = 0;
};

/// out = left right, for the leading rows x inner and inner x columns parts. The last pack of each
/// column is written whole.
void multiply(Block out, Block left, Block right, std::size_t rows, std::size_t inner,
              std::size_t columns = 1);

/// Replaces `numerator` by numerator denominator^-1, and destroys `denominator`. There is no
/// pivoting: each leading part of the system's blocks is itself a passive scattering problem.
void divide_on_right(Block numerator, Block denominator, std::size_t size);

}  // namespace screenwave::SCREENWAVE_ISA::edge
