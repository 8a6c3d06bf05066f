#include "edge/cell.hpp"

#include <utility>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// The gap between cells, and the strips on its two sides.
struct Seam {
    explicit Seam(const System& of)
        : system(of),
          gap(of.edges()->inner_intervals()),
          size(of.modes()->count(gap)),
          first_size(of.modes()->count(0)),
          last_size(of.modes()->count(gap - 1)) {}

    /// Writes what leaves the solved cell into the rows of `out`. The vectors of the gap hold what
    /// the last and the first edge would send into it without the cell's waves.
    void leave(const ModeVectors& rightward, const ModeVectors& leftward, View out) const {
        const View right = rightward[gap].corner(size, out.columns);
        const View left = leftward[gap].corner(size, out.columns);
        add_product(right.filled_up(), 1.0, system.passed(gap, gap - 1).corner(size, last_size),
                    rightward[gap - 1]);
        add_product(left.filled_up(), -1.0, system.passed(gap, 0).corner(size, first_size),
                    leftward[0]);
        scale_rows(right, system.weights(gap, 1.0));
        scale_rows(left, system.weights(gap, -1.0));
        for (std::size_t column = 0; column < out.columns; ++column) {
            for (std::size_t row = 0; row < size; ++row) {
                out.set(row, column, -right(row, column));
                out.set(size + row, column, left(row, column));
            }
        }
    }

    const System& system;
    std::size_t gap;
    std::size_t size;
    std::size_t first_size;
    std::size_t last_size;
};

void copy_columns(View to, double sign, ConstView from) {
    fill_columns(to, to.rows,
                 [&](std::size_t n, std::size_t pack) { return sign * from.column(n).pack(pack); });
}

}  // namespace

Matrix cell_matrix(const System& system) {
    const Seam seam(system);
    const auto [_, gap, size, first_size, last_size] = seam;
    Matrix cell(2 * size, 2 * size);
    const ModeVectors rightward(*system.modes(), gap + 1, size);
    const ModeVectors leftward(*system.modes(), gap + 1, size);
    for (const bool from_left : {true, false}) {
        rightward.clear();
        leftward.clear();
        if (from_left) {
            copy_columns(rightward[0], 1.0, system.passed(0, gap));
            copy_columns(leftward[gap], -1.0, system.reflected(gap));
        } else {
            copy_columns(leftward[gap - 1], -1.0, system.passed(gap - 1, gap));
            copy_columns(rightward[gap], 1.0, system.reflected(gap));
        }
        system.solve(rightward, leftward);
        seam.leave(rightward, leftward, cell.view().block(0, from_left ? 0 : size, 2 * size, size));
    }
    return cell;
}

ClosedChain::ClosedChain(const System& system, Complex shift) : system_(system) {
    Matrix matrix = system.cell();
    const std::size_t size = matrix.rows() / 2;
    for (std::size_t n = 0; n < size; ++n) {
        matrix.add(n, n, -shift);
        matrix.add(size + n, size + n, -std::conj(shift));
    }
    factors_ = algebra::Lu(std::move(matrix));
}

void ClosedChain::solve(const ModeVectors& rightward, const ModeVectors& leftward) const {
    const Seam seam(system_);
    const auto [_, gap, size, first_size, last_size] = seam;
    const ModeVectors right(*system_.modes(), gap + 1);
    const ModeVectors left(*system_.modes(), gap + 1);
    for (std::size_t interval = 0; interval <= gap; ++interval) {
        copy_columns(right[interval], 1.0, rightward[interval]);
        copy_columns(left[interval], 1.0, leftward[interval]);
    }
    system_.solve(right, left);
    Matrix entering(2 * size, 1);
    seam.leave(right, left, entering.view());
    factors_.solve(entering.view());

    for (std::size_t row = 0; row < rightward[gap].rows; ++row) {
        rightward[gap].set(row, 0, row < size ? -entering(row) : 0.0);
        leftward[gap].set(row, 0, row < size ? -entering(size + row) : 0.0);
    }
    add_product(rightward[0], 1.0, system_.passed(0, gap).corner(first_size, size), rightward[gap]);
    add_product(leftward[gap - 1], -1.0, system_.passed(gap - 1, gap).corner(last_size, size),
                leftward[gap]);
    system_.solve(rightward, leftward);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
