// Real matrices, and their products with complex ones, at half the cost of a complex product.
#pragma once

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

/// By columns, each filled up to whole packs.
class RealMatrix {
  public:
    RealMatrix() = default;
    /// Of zeros.
    RealMatrix(std::size_t rows, std::size_t columns);

    [[nodiscard]] std::size_t stride() const { return stride_; }
    [[nodiscard]] double* column(std::size_t index) { return storage_.data() + index * stride_; }
    [[nodiscard]] const double* column(std::size_t index) const {
        return storage_.data() + index * stride_;
    }
    double& operator()(std::size_t row, std::size_t index) { return column(index)[row]; }
    double operator()(std::size_t row, std::size_t index) const { return column(index)[row]; }

  private:
    std::size_t stride_ = 0;
    Storage storage_;
};

// The complex matrices are whole ones, since their last packs are written in full. They also fix
// the sizes: of the real matrix, only as large a corner is used.

/// target += factor left right
void add_product(const View& target, double factor, const RealMatrix& left, const ConstView& right);
/// target = left transpose(right)
void set_product_with_transpose(const View& target, const ConstView& left, const RealMatrix& right);

}  // namespace screenwave::SCREENWAVE_ISA::algebra
