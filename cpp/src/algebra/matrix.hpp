// Dense complex matrices, and a product that is fast from a dozen rows up.
//
// A column holds its real parts and then its imaginary parts, each filled up to whole packs. So a
// formula can work down a column a pack at a time, and a product needs no shuffles. At the ten to
// fifty rows of most blocks here, a general library spends its time packing operands instead.
#pragma once

#include <cstddef>
#include <memory>
#include <screenwave/problem.hpp>
#include <utility>

#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

/// A rectangle of a matrix, or a vector as its only column.
template <class Real>
struct Block {
    Real* data = nullptr;
    std::size_t rows = 0;
    std::size_t columns = 0;
    /// From an entry's real part to its imaginary part. The next column is twice as far.
    std::size_t stride = 0;

    /// A whole matrix, in memory that has room for doubles_for(rows, columns).
    static Block over(Real* memory, std::size_t row_count, std::size_t column_count) {
        return {memory, row_count, column_count, simd::packs_for(row_count) * simd::width};
    }

    /// It is const so that an assignment to it does not compile.
    SCREENWAVE_INLINE const Complex operator()(std::size_t row, std::size_t column = 0) const {
        return {*address(row, column), address(row, column)[stride]};
    }
    SCREENWAVE_INLINE void set(std::size_t row, std::size_t column, Complex value) const {
        *address(row, column) = value.real();
        address(row, column)[stride] = value.imag();
    }
    SCREENWAVE_INLINE void add(std::size_t row, std::size_t column, Complex value) const {
        set(row, column, (*this)(row, column) + value);
    }

    // Packs of the first column. The last may run past the rows: it is always safe to read, and
    // safe to write in a whole matrix, whose columns are filled up.
    [[nodiscard]] std::size_t packs() const { return simd::packs_for(rows); }
    [[nodiscard]] SCREENWAVE_INLINE simd::ComplexPack pack(std::size_t index) const {
        const Real* first = data + index * simd::width;
        return {simd::load(first), simd::load(first + stride)};
    }
    SCREENWAVE_INLINE void set_pack(std::size_t index, simd::ComplexPack value) const {
        Real* first = data + index * simd::width;
        simd::store(first, value.re);
        simd::store(first + stride, value.im);
    }

    [[nodiscard]] SCREENWAVE_INLINE Block column(std::size_t index) const {
        return {address(0, index), rows, 1, stride};
    }
    [[nodiscard]] SCREENWAVE_INLINE Block block(std::size_t row, std::size_t column,
                                                std::size_t row_count,
                                                std::size_t column_count) const {
        const bool empty = row_count == 0 || column_count == 0;
        return {empty ? data : address(row, column), row_count, column_count, stride};
    }
    [[nodiscard]] Block corner(std::size_t row_count, std::size_t column_count) const {
        return {data, row_count, column_count, stride};
    }
    [[nodiscard]] Block row_range(std::size_t first, std::size_t count) const {
        return block(first, 0, count, columns);
    }
    /// With the rows that fill up its last pack, which spares a product a partial one.
    [[nodiscard]] Block filled_up() const { return corner(packs() * simd::width, columns); }

    operator Block<const Real>() const { return {data, rows, columns, stride}; }

    [[nodiscard]] SCREENWAVE_INLINE Real* address(std::size_t row, std::size_t column) const {
        return data + row + 2 * stride * column;
    }
};

using View = Block<double>;
using ConstView = Block<const double>;

constexpr std::size_t doubles_for(std::size_t rows, std::size_t columns) {
    return 2 * simd::packs_for(rows) * simd::width * columns;
}

/// Uninitialised memory for matrices, aligned to a pack and with one to spare at its end.
class Storage {
  public:
    Storage() = default;
    explicit Storage(std::size_t doubles);

    [[nodiscard]] double* data() const { return first_; }

  private:
    std::unique_ptr<double[]> memory_;
    double* first_ = nullptr;
};

class Matrix {
  public:
    Matrix() = default;
    /// Of zeros.
    Matrix(std::size_t rows, std::size_t columns);
    explicit Matrix(ConstView source);
    Matrix(const Matrix& other) : Matrix(other.view()) {}
    Matrix(Matrix&& other) noexcept
        : storage_(std::move(other.storage_)), view_(std::exchange(other.view_, {})) {}
    Matrix& operator=(Matrix other) noexcept {
        storage_ = std::move(other.storage_);
        view_ = other.view_;
        return *this;
    }
    ~Matrix() = default;

    [[nodiscard]] std::size_t rows() const { return view_.rows; }
    [[nodiscard]] std::size_t columns() const { return view_.columns; }
    const Complex operator()(std::size_t row, std::size_t column = 0) const {
        return view_(row, column);
    }
    void set(std::size_t row, std::size_t column, Complex value) { view_.set(row, column, value); }
    void add(std::size_t row, std::size_t column, Complex value) { view_.add(row, column, value); }
    [[nodiscard]] View view() { return view_; }
    [[nodiscard]] ConstView view() const { return view_; }
    [[nodiscard]] Matrix adjoint() const;

  private:
    Storage storage_;
    View view_;
};

/// a b, without the test for infinities that slows the standard product.
inline Complex times(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// target += factor source
void add(View target, double factor, ConstView source);
/// target = left right. Here and below, the sum runs over the columns of `left`.
void set_product(const View& target, const ConstView& left, const ConstView& right);
/// target += sign left right, where sign is 1 or -1.
void add_product(const View& target, double sign, const ConstView& left, const ConstView& right);
/// Multiplies each row by its entry in a column of factors.
void scale_rows(View target, ConstView factors);

}  // namespace screenwave::SCREENWAVE_ISA::algebra
