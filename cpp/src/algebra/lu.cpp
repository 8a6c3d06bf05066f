#include "algebra/lu.hpp"

#pragma GCC diagnostic push
#ifndef __clang__
// GCC 12 warns, wrongly, inside its own AVX-512 headers.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <Eigen/LU>
#pragma GCC diagnostic pop

#include <algorithm>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

/// Small enough to factor in a few hundredths of a second on any processor. From 256 on,
/// Eigen 3.4.1 nests its blocks and binds a reference to an empty one, which is undefined.
constexpr std::size_t tile = 240;
constexpr std::size_t columns_per_task = 32;
constexpr double seconds_per_product_term = 3e-10;

/// Triangular solves halve their matrix down to this size, and leave the rest to add_product().
constexpr std::size_t smallest_triangle = 4;

std::size_t first_half(std::size_t size) {
    return (size + 2 * smallest_triangle - 1) / (2 * smallest_triangle) * smallest_triangle;
}

/// The diagonal counts as ones.
void solve_lower(ConstView lower, View columns) {
    const std::size_t size = lower.rows;
    if (size <= smallest_triangle) {
        for (std::size_t row = 1; row < size; ++row) {
            for (std::size_t known = 0; known < row; ++known) {
                for (std::size_t column = 0; column < columns.columns; ++column) {
                    columns.add(row, column, -times(lower(row, known), columns(known, column)));
                }
            }
        }
        return;
    }
    const std::size_t half = first_half(size);
    const View head = columns.row_range(0, half);
    const View tail = columns.row_range(half, size - half);
    solve_lower(lower.corner(half, half), head);
    add_product(tail, -1.0, lower.block(half, 0, tail.rows, half), head);
    solve_lower(lower.block(half, half, tail.rows, tail.rows), tail);
}

/// The diagonal holds its own reciprocals.
void solve_upper(ConstView upper, View columns) {
    const std::size_t size = upper.rows;
    if (size <= smallest_triangle) {
        for (std::size_t row = size; row-- > 0;) {
            for (std::size_t column = 0; column < columns.columns; ++column) {
                Complex rest = columns(row, column);
                for (std::size_t known = row + 1; known < size; ++known) {
                    rest -= times(upper(row, known), columns(known, column));
                }
                columns.set(row, column, times(upper(row, row), rest));
            }
        }
        return;
    }
    const std::size_t half = first_half(size);
    const View head = columns.row_range(0, half);
    const View tail = columns.row_range(half, size - half);
    solve_upper(upper.block(half, half, tail.rows, tail.rows), tail);
    add_product(head, -1.0, upper.block(0, half, half, tail.rows), tail);
    solve_upper(upper.corner(half, half), head);
}

/// Replaces the rows B by the X of X U = B.
void divide_by_upper(ConstView upper, View rows) {
    for (std::size_t column = 0; column < rows.columns; ++column) {
        add_product(rows.block(0, column, rows.rows, 1), -1.0, rows.corner(rows.rows, column),
                    upper.block(0, column, column, 1));
        for (std::size_t row = 0; row < rows.rows; ++row) {
            rows.set(row, column, times(rows(row, column), upper(column, column)));
        }
    }
}

void factor_tile(View square, std::size_t* destinations) {
    const auto size = static_cast<Eigen::Index>(square.rows);
    const auto each_entry = [&](const auto& visit) {
        for (Eigen::Index column = 0; column < size; ++column) {
            for (Eigen::Index row = 0; row < size; ++row) {
                visit(row, column);
            }
        }
    };
    // Eigen's rounding depends on alignment. Its own matrix is aligned alike on every run and
    // thread.
    Eigen::MatrixXcd entries(size, size);
    each_entry([&](auto row, auto column) { entries(row, column) = square(row, column); });
    // This is PartialPivLU without its norm of the matrix, which takes a quarter of the time.
    Eigen::Transpositions<Eigen::Dynamic> exchanges(size);
    int count = 0;
    Eigen::internal::partial_lu_inplace(entries, exchanges, count);
    const Eigen::PermutationMatrix<Eigen::Dynamic> permutation(exchanges);
    each_entry([&](auto row, auto column) { square.set(row, column, entries(row, column)); });
    std::copy_n(permutation.indices().data(), size, destinations);
    for (std::size_t row = 0; row < square.rows; ++row) {
        square.set(row, row, 1.0 / square(row, row));
    }
}

}  // namespace

Lu::Lu(Matrix matrix) : factors_(std::move(matrix)), destinations_(factors_.rows()) {
    const std::size_t order = factors_.rows();
    const View all = factors_.view();
    for (std::size_t first = 0; first < order; first += tile) {
        const std::size_t size = std::min(tile, order - first);
        const std::size_t next = first + size;
        const View diagonal = all.block(first, first, size, size);
        factor_tile(diagonal, &destinations_[first]);
        const std::size_t tasks = (order - next + columns_per_task - 1) / columns_per_task;
        const auto extent = [&](std::size_t task) {
            const std::size_t start = next + task * columns_per_task;
            return std::pair(start, std::min(columns_per_task, order - start));
        };
        const double seconds = seconds_per_product_term * tile * columns_per_task;
        detail::parallel_for(tasks, seconds * tile, [&](std::size_t task) {
            const auto [row, count] = extent(task);
            divide_by_upper(diagonal, all.block(row, first, count, size));
        });
        detail::parallel_for(tasks, seconds * static_cast<double>(order - first),
                             [&](std::size_t task) {
                                 const auto [column, count] = extent(task);
                                 eliminate(first, size, all.block(0, column, order, count));
                             });
    }
}

void Lu::eliminate(std::size_t first, std::size_t size, View columns) const {
    const View head = columns.row_range(first, size);
    std::vector<Complex> unsorted(size);
    for (std::size_t column = 0; column < head.columns; ++column) {
        for (std::size_t row = 0; row < size; ++row) {
            unsorted[row] = head(row, column);
        }
        for (std::size_t row = 0; row < size; ++row) {
            head.set(destinations_[first + row], column, unsorted[row]);
        }
    }
    const ConstView all = factors_.view();
    solve_lower(all.block(first, first, size, size), head);
    const std::size_t rest = all.rows - first - size;
    add_product(columns.row_range(first + size, rest), -1.0,
                all.block(first + size, first, rest, size), head);
}

void Lu::solve(View columns) const {
    const ConstView all = factors_.view();
    for (std::size_t first = 0; first < all.rows; first += tile) {
        eliminate(first, std::min(tile, all.rows - first), columns);
    }
    solve_upper(all, columns);
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
