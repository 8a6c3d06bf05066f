#include "galerkin/dense.hpp"

#pragma GCC diagnostic push
#ifndef __clang__
// GCC 12 warns, wrongly, inside its own AVX-512 headers.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <Eigen/LU>
#pragma GCC diagnostic pop

#include <algorithm>

#include "core/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

constexpr std::size_t tile = 256;
constexpr std::size_t columns_per_task = 32;

using Map = Eigen::Map<Eigen::MatrixXcd, 0, Eigen::OuterStride<>>;
Map mapped(ConstView view) {
    return {const_cast<Complex*>(view.data), static_cast<Eigen::Index>(view.rows),
            static_cast<Eigen::Index>(view.columns),
            Eigen::OuterStride<>(static_cast<Eigen::Index>(view.stride))};
}

}  // namespace

Matrix::Matrix(ConstView source) : Matrix(source.rows, source.columns) { add(view(), 1.0, source); }

Matrix Matrix::adjoint() const {
    Matrix result(columns_, rows_);
    for (std::size_t column = 0; column < columns_; ++column) {
        for (std::size_t row = 0; row < rows_; ++row) {
            result(column, row) = std::conj((*this)(row, column));
        }
    }
    return result;
}

void add(View target, double factor, ConstView source) {
    for (std::size_t column = 0; column < source.columns; ++column) {
        for (std::size_t row = 0; row < source.rows; ++row) {
            target(row, column) += factor * source(row, column);
        }
    }
}

void add_product(View target, double factor, ConstView left, ConstView right) {
    mapped(target).noalias() += factor * mapped(left) * mapped(right);
}

void scale_rows(View target, ConstView factors) {
    for (std::size_t column = 0; column < target.columns; ++column) {
        for (std::size_t row = 0; row < target.rows; ++row) {
            target(row, column) *= factors(row, 0);
        }
    }
}

Lu::Lu(Matrix matrix) : factors_(std::move(matrix)), destinations_(factors_.rows()) {
    const std::size_t order = factors_.rows();
    const View all = factors_.view();
    for (std::size_t first = 0; first < order; first += tile) {
        const std::size_t size = std::min(tile, order - first);
        const std::size_t next = first + size;
        Map diagonal = mapped(all.block(first, first, size, size));
        const Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXcd>> lu(diagonal);
        std::copy_n(lu.permutationP().indices().data(), size, &destinations_[first]);
        Map below = mapped(all.block(next, first, order - next, size));
        diagonal.triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(below);
        const std::size_t tasks = (order - next + columns_per_task - 1) / columns_per_task;
        detail::parallel_for(tasks, 1e-3, [&](std::size_t task) {
            const std::size_t column = next + task * columns_per_task;
            eliminate(first, size,
                      all.block(0, column, order, std::min(columns_per_task, order - column)));
        });
    }
}

void Lu::eliminate(std::size_t first, std::size_t size, View columns) const {
    const View head = columns.row_range(first, size);
    const Matrix unsorted(head);
    for (std::size_t column = 0; column < head.columns; ++column) {
        for (std::size_t row = 0; row < size; ++row) {
            head(destinations_[first + row], column) = unsorted(row, column);
        }
    }
    const ConstView all = factors_.view();
    Map solved = mapped(head);
    mapped(all.block(first, first, size, size))
        .triangularView<Eigen::UnitLower>()
        .solveInPlace(solved);
    const std::size_t rest = all.rows - first - size;
    add_product(columns.row_range(first + size, rest), -1.0,
                all.block(first + size, first, rest, size), head);
}

void Lu::solve(View columns) const {
    const ConstView all = factors_.view();
    for (std::size_t first = 0; first < all.rows; first += tile) {
        eliminate(first, std::min(tile, all.rows - first), columns);
    }
    for (std::size_t end = all.rows; end > 0;) {
        const std::size_t size = std::min(tile, end);
        end -= size;
        Map solved = mapped(columns.row_range(end, size));
        mapped(all.block(end, end, size, size)).triangularView<Eigen::Upper>().solveInPlace(solved);
        add_product(columns.row_range(0, end), -1.0, all.block(0, end, end, size),
                    columns.row_range(end, size));
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
