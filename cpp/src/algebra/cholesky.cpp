#include "algebra/cholesky.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

constexpr std::size_t side = Triangle::side;
constexpr double seconds_per_tile_product = 1.5e-4;
/// Columns are eliminated this many at a time, which is the width of a product's tile.
constexpr std::size_t column_group = 4;

/// Replaces `rows` by rows transpose(L)^-1, column by column. `upper` holds transpose(L), and
/// pivot(column) gives the reciprocal of its diagonal once that column is reduced.
template <class Pivot, class Finish>
void divide_columns(View rows, ConstView upper, const Pivot& pivot, const Finish& finish) {
    rows = rows.filled_up();
    for (std::size_t first = 0; first < rows.columns; first += column_group) {
        const std::size_t count = std::min(column_group, rows.columns - first);
        add_product(rows.block(0, first, rows.rows, count), -1.0, rows.corner(rows.rows, first),
                    upper.block(0, first, first, count));
        for (std::size_t column = first; column < first + count; ++column) {
            const View values = rows.column(column);
            add_product(values, -1.0, rows.block(0, first, rows.rows, column - first),
                        upper.block(first, column, column - first, 1));
            const Complex inverse = pivot(column);
            for (std::size_t pack = 0; pack < values.packs(); ++pack) {
                values.set_pack(pack, inverse * values.pack(pack));
            }
            finish(column);
        }
    }
}

/// Leaves L below the diagonal and zeros elsewhere, and transpose(L) in `upper`.
void factor_diagonal(View square, View upper, Complex* inverses) {
    divide_columns(
        square, upper,
        [&](std::size_t column) {
            return inverses[column] = 1.0 / std::sqrt(square(column, column));
        },
        [&](std::size_t column) {
            for (std::size_t row = 0; row < square.rows; ++row) {
                if (row <= column) {
                    square.set(row, column, 0.0);
                }
                upper.set(column, row, square(row, column));
            }
        });
}

void add_squared_rows(ConstView tile, double* sums) {
    for (std::size_t pack = 0; pack < tile.packs(); ++pack) {
        simd::Pack total = simd::load(sums + pack * simd::width);
        for (std::size_t column = 0; column < tile.columns; ++column) {
            total += norm(tile.column(column).pack(pack));
        }
        simd::store(sums + pack * simd::width, total);
    }
}

/// The products of some columns of `left` with one of `right`, whose last pack ends in zeros.
template <std::size_t Count>
SCREENWAVE_INLINE std::array<Complex, Count> dot_products(ConstView left, ConstView right) {
    std::array<simd::ComplexPack, Count> sums{};
    for (std::size_t pack = 0; pack < right.packs(); ++pack) {
#pragma GCC unroll 4
        for (std::size_t n = 0; n < Count; ++n) {
            sums[n] = multiply_add(left.column(n).pack(pack), right.pack(pack), sums[n]);
        }
    }
    std::array<Complex, Count> products;
    std::ranges::transform(sums, products.begin(), [](simd::ComplexPack z) { return sum(z); });
    return products;
}

}  // namespace

Triangle::Triangle(std::size_t order)
    : order_(order), storage_(tiles() * (tiles() + 1) * side * side) {
    const auto seconds = 1e-4 * static_cast<double>(tiles()) / 2;
    detail::parallel_for(tiles(), seconds, [&](std::size_t row) {
        std::fill_n(tile(row, 0).data, (row + 1) * 2 * side * side, 0.0);
    });
}

Cholesky::Cholesky(Triangle matrix, const std::function<void(double)>& report)
    : factors_(std::move(matrix)), inverse_diagonal_(factors_.order()), scales_(factors_.order()) {
    const std::size_t tiles = factors_.tiles();
    for (std::size_t row = 0; row < scales_.size(); ++row) {
        scales_[row] = std::sqrt(std::abs(factors_(row, row)));
    }
    std::vector<double> squares(tiles * side);
    const Storage arranged(tiles * arranged_doubles);
    Matrix transpose(side, side);
    for (std::size_t column = 0; column < tiles; ++column) {
        const double done = static_cast<double>(column) / static_cast<double>(tiles);
        report(done * done * (3 - 2 * done));
        const View diagonal = factors_.tile(column, column);
        detail::parallel_for(column, seconds_per_tile_product / 10, [&](std::size_t index) {
            arrange_right(arranged.data() + index * arranged_doubles, factors_.tile(column, index));
        });
        const double seconds = seconds_per_tile_product * static_cast<double>(column);
        detail::parallel_for(tiles - column, seconds, [&](std::size_t below) {
            const Storage room(side * side);
            for (std::size_t index = 0; index < column; ++index) {
                detail::checkpoint();
                subtract_tile_product(factors_.tile(column + below, column),
                                      factors_.tile(column + below, index),
                                      arranged.data() + index * arranged_doubles, room.data());
            }
        });
        Complex* inverses = &inverse_diagonal_[column * side];
        const View upper = transpose.view().corner(side, diagonal.rows);
        factor_diagonal(diagonal, upper, inverses);
        detail::parallel_for(tiles - column, seconds_per_tile_product, [&](std::size_t below) {
            const View target = factors_.tile(column + below, column);
            if (below > 0) {
                divide_columns(
                    target, upper, [&](std::size_t index) { return inverses[index]; },
                    [](std::size_t) {});
            }
            add_squared_rows(target, &squares[(column + below) * side]);
        });
    }
    for (std::size_t row = 0; row < scales_.size(); ++row) {
        const double ratio = squares[row] / (scales_[row] * scales_[row]);
        growth_ = ratio > growth_ || std::isnan(ratio) ? ratio : growth_;
    }
}

void Cholesky::forward(View columns) const {
    for (std::size_t row = 0; row < factors_.tiles(); ++row) {
        detail::checkpoint();
        const ConstView diagonal = factors_.tile(row, row);
        const View head = columns.row_range(row * side, diagonal.rows);
        for (std::size_t index = 0; index < row; ++index) {
            add_product(head.filled_up(), -1.0, factors_.tile(row, index),
                        columns.row_range(index * side, side));
        }
        // Each step in a column waits for the last, so the columns take turns.
        for (std::size_t known = 0; known < head.rows; ++known) {
            for (std::size_t column = 0; column < columns.columns; ++column) {
                const View values = head.column(column);
                const Complex value = times(values(known), inverse_diagonal_[row * side + known]);
                values.set(known, 0, value);
                for (std::size_t pack = known / simd::width; pack < values.packs(); ++pack) {
                    values.set_pack(pack,
                                    values.pack(pack) - value * diagonal.column(known).pack(pack));
                }
            }
        }
    }
}

void Cholesky::backward(View columns) const {
    for (std::size_t row = factors_.tiles(); row-- > 0;) {
        detail::checkpoint();
        const ConstView diagonal = factors_.tile(row, row);
        const View head = columns.row_range(row * side, diagonal.rows);
        for (std::size_t index = head.rows; index-- > 0;) {
            // The packs above hold only zeros of L.
            const std::size_t top = index - index % simd::width;
            const std::size_t count = head.rows - top;
            for (std::size_t column = 0; column < columns.columns; ++column) {
                const auto [known] = dot_products<1>(diagonal.block(top, index, count, 1),
                                                     head.block(top, column, count, 1));
                head.set(index, column,
                         times(head(index, column) - known, inverse_diagonal_[row * side + index]));
            }
        }
        for (std::size_t index = 0; index < row; ++index) {
            const ConstView tile = factors_.tile(row, index);
            for (std::size_t first = 0; first < side; first += column_group) {
                for (std::size_t column = 0; column < columns.columns; ++column) {
                    const auto products =
                        dot_products<column_group>(tile.column(first), head.column(column));
                    for (std::size_t n = 0; n < column_group; ++n) {
                        columns.add(index * side + first + n, column, -products[n]);
                    }
                }
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
