// A = L transpose(L) for a complex symmetric matrix, in half the time and memory of LU.
//
// Nothing is pivoted, so the corner of L factors the corner of A: one factorisation solves a whole
// nest of systems. The price is that L may grow, and growth() says by how much.
#pragma once

#include <functional>
#include <vector>

#include "algebra/tile_product.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

/// The lower triangle, in square tiles that each lie in one piece.
class Triangle {
  public:
    static constexpr std::size_t side = tile_side;

    Triangle() = default;
    /// Of zeros.
    explicit Triangle(std::size_t order);

    static double bytes(double order) { return 8 * (order + side) * (order + 2 * side); }

    [[nodiscard]] std::size_t order() const { return order_; }
    [[nodiscard]] std::size_t tiles() const { return (order_ + side - 1) / side; }

    /// For row >= column.
    [[nodiscard]] View tile(std::size_t row, std::size_t column) const {
        const auto size = [&](std::size_t index) { return std::min(side, order_ - index * side); };
        return {storage_.data() + (row * (row + 1) / 2 + column) * 2 * side * side, size(row),
                size(column), side};
    }
    void add(std::size_t row, std::size_t column, Complex value) {
        tile(row / side, column / side).add(row % side, column % side, value);
    }
    Complex operator()(std::size_t row, std::size_t column) const {
        return tile(row / side, column / side)(row % side, column % side);
    }

  private:
    std::size_t order_ = 0;
    Storage storage_;
};

class Cholesky {
  public:
    Cholesky() = default;
    /// Calls `report` now and then with the share of the work that is done.
    Cholesky(Triangle matrix, const std::function<void(double)>& report);

    /// Replace each column b of a whole matrix by the x of L x = b, or of transpose(L) x = b. The
    /// bits of a column do not depend on the others.
    void forward(View columns) const;
    void backward(View columns) const;

    /// The square roots of the moduli of A's diagonal.
    [[nodiscard]] const std::vector<double>& scales() const { return scales_; }
    /// The largest squared length of a row of L, over its entry on A's diagonal. The factors are
    /// those of a matrix that is so many roundings from A.
    [[nodiscard]] double growth() const { return growth_; }

  private:
    /// L without its diagonal.
    Triangle factors_;
    std::vector<Complex> inverse_diagonal_;
    std::vector<double> scales_;
    double growth_ = 1.0;
};

}  // namespace screenwave::SCREENWAVE_ISA::algebra
