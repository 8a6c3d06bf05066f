// Dense complex matrices, and a product that is fast from a dozen rows up.
#pragma once

#include <cstddef>
#include <screenwave/problem.hpp>
#include <vector>

namespace screenwave::SCREENWAVE_ISA::algebra {

/// A rectangle of a matrix that is stored column by column.
template <class Entry>
struct Block {
    Entry* data;
    std::size_t rows;
    std::size_t columns;
    std::size_t stride;

    Entry& operator()(std::size_t row, std::size_t column) const {
        return data[row + column * stride];
    }
    [[nodiscard]] Block block(std::size_t row, std::size_t column, std::size_t row_count,
                              std::size_t column_count) const {
        const bool empty = row_count == 0 || column_count == 0;
        return {empty ? data : data + row + column * stride, row_count, column_count, stride};
    }
    [[nodiscard]] Block corner(std::size_t row_count, std::size_t column_count) const {
        return block(0, 0, row_count, column_count);
    }
    [[nodiscard]] Block row_range(std::size_t first, std::size_t count) const {
        return block(first, 0, count, columns);
    }
    operator Block<const Entry>() const { return {data, rows, columns, stride}; }
};

using View = Block<Complex>;
using ConstView = Block<const Complex>;

class Matrix {
  public:
    Matrix() = default;
    /// Of zeros.
    Matrix(std::size_t rows, std::size_t columns)
        : rows_(rows), columns_(columns), entries_(rows * columns) {}
    explicit Matrix(ConstView source);

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }
    Complex& operator()(std::size_t row, std::size_t column = 0) {
        return entries_[row + column * rows_];
    }
    const Complex& operator()(std::size_t row, std::size_t column = 0) const {
        return entries_[row + column * rows_];
    }
    [[nodiscard]] View view() { return {entries_.data(), rows_, columns_, rows_}; }
    [[nodiscard]] ConstView view() const { return {entries_.data(), rows_, columns_, rows_}; }
    [[nodiscard]] Matrix adjoint() const;

  private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::vector<Complex> entries_;
};

/// a b, without the test for infinities that slows the standard product.
inline Complex times(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// target += factor source
void add(View target, double factor, ConstView source);
/// target += factor left right
void add_product(View target, double factor, ConstView left, ConstView right);
/// Multiplies each row by its entry in a column of factors.
void scale_rows(View target, ConstView factors);

}  // namespace screenwave::SCREENWAVE_ISA::algebra
