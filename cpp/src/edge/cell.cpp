#include "edge/cell.hpp"

#include "algebra/divide.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

void copy_columns(View to, double sign, ConstView from) {
    fill_columns(to, to.rows,
                 [&](std::size_t n, std::size_t pack) { return sign * from.column(n).pack(pack); });
}

/// The waves of one cell, for several sources.
class OpenCell {
  public:
    OpenCell(const System& system, std::size_t columns)
        : gap(system.edges()->inner_intervals()),
          size(system.modes()->count(gap)),
          rightward(*system.modes(), gap + 1, columns),
          leftward(*system.modes(), gap + 1, columns),
          system_(system) {}

    /// Solves the chain, and writes what leaves it into a row of `out` for each source. The vectors
    /// of the gap hold what the last and the first edge would send into it by themselves.
    void send_out(View out) const {
        system_.solve(rightward, leftward);
        const View right = rightward[gap];
        const View left = leftward[gap];
        add_product(right, 1.0, passed(gap, gap - 1), rightward[gap - 1]);
        add_product(left, -1.0, passed(gap, 0), leftward[0]);
        const View onward = system_.weights(gap, 1.0);
        const View back = system_.weights(gap, -1.0);
        fill_columns(right, size, [&](std::size_t n, std::size_t pack) {
            return -(onward.pack(pack) * right.column(n).pack(pack));
        });
        fill_columns(left, size, [&](std::size_t n, std::size_t pack) {
            return back.pack(pack) * left.column(n).pack(pack);
        });
        for (std::size_t mode = 0; mode < size; ++mode) {
            for (std::size_t source = 0; source < out.rows; ++source) {
                out.set(source, mode, right(mode, source));
                out.set(source, size + mode, left(mode, source));
            }
        }
    }

    /// Solves the chain with the waves that the vectors of the gap hold entering it.
    void take_in() const {
        add_product(rightward[0], 1.0, passed(0, gap), rightward[gap]);
        add_product(leftward[gap - 1], -1.0, passed(gap - 1, gap), leftward[gap]);
        system_.solve(rightward, leftward);
    }

    std::size_t gap;
    std::size_t size;
    ModeVectors rightward;
    ModeVectors leftward;

  private:
    [[nodiscard]] ConstView passed(std::size_t to, std::size_t from) const {
        const Modes& modes = *system_.modes();
        return system_.passed(to, from).corner(modes.count(to), modes.count(from));
    }

    const System& system_;
};

}  // namespace

Matrix cell_matrix(const System& system) {
    const OpenCell cell(system, system.modes()->count(system.edges()->inner_intervals()));
    const std::size_t gap = cell.gap;
    Matrix matrix(2 * cell.size, 2 * cell.size);
    for (const bool from_left : {true, false}) {
        cell.rightward.clear();
        cell.leftward.clear();
        if (from_left) {
            copy_columns(cell.rightward[0], 1.0, system.passed(0, gap));
            copy_columns(cell.leftward[gap], -1.0, system.reflected(gap));
        } else {
            copy_columns(cell.leftward[gap - 1], -1.0, system.passed(gap - 1, gap));
            copy_columns(cell.rightward[gap], 1.0, system.reflected(gap));
        }
        cell.send_out(matrix.view().row_range(from_left ? 0 : cell.size, cell.size));
    }
    return matrix;
}

void solve_closed(const System& system, Complex shift,
                  std::span<const std::unique_ptr<Response>> responses) {
    const OpenCell cell(system, responses.size());
    const auto each_vector = [&](const auto& visit) {
        for (std::size_t n = 0; n < responses.size(); ++n) {
            for (std::size_t interval = 0; interval <= cell.gap; ++interval) {
                visit(cell.rightward[interval].column(n), responses[n]->rightward[interval]);
                visit(cell.leftward[interval].column(n), responses[n]->leftward[interval]);
            }
        }
    };
    const auto load = [](View own, View theirs) { copy_columns(own, 1.0, theirs); };
    Matrix entering(responses.size(), 2 * cell.size);
    each_vector(load);
    cell.send_out(entering.view());

    // As in the open chain, each leading part is a passive problem, and needs no pivoting.
    Matrix matrix = system.cell();
    for (std::size_t n = 0; n < cell.size; ++n) {
        matrix.add(n, n, -shift);
        matrix.add(cell.size + n, cell.size + n, -std::conj(shift));
    }
    divide_on_right(entering.view(), matrix.view());

    each_vector(load);
    for (std::size_t n = 0; n < responses.size(); ++n) {
        for (std::size_t mode = 0; mode < cell.rightward[cell.gap].rows; ++mode) {
            const bool is_kept = mode < cell.size;
            cell.rightward[cell.gap].set(mode, n, is_kept ? -entering(n, mode) : 0.0);
            cell.leftward[cell.gap].set(mode, n, is_kept ? -entering(n, cell.size + mode) : 0.0);
        }
    }
    cell.take_in();
    each_vector([](View own, View theirs) { copy_columns(theirs, 1.0, own); });
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
