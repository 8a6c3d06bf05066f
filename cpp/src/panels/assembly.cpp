#include "panels/assembly.hpp"

#include <screenwave/runtime.hpp>

#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "panels/pairs.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

/// The terms of the law that have no kernel: see law.hpp.
void add_local_terms(const Blocks& blocks, const Panel& panel, const Law& law) {
    const bool is_damped = law.rings && blocks[sigma][mu].rows > 0;
    const auto [a, b, c] = is_damped ? damping_terms(law, panel.length)
                                     : LocalTerms{.a = law.a, .b = law.b, .c = law.c};
    const std::array<std::array<Complex, 2>, 2> factors{{{-a, -b}, {-b, c}}};
    for (const Jump row : {sigma, mu}) {
        for (const Jump column : {sigma, mu}) {
            const algebra::View& block = blocks[row][column];
            if (block.rows == 0 || factors[row][column] == 0.0) {
                continue;
            }
            const Mass mass(panel, row, column);
            for (std::size_t j = 0; j < block.columns; ++j) {
                for (std::size_t i = 0; i < block.rows; ++i) {
                    block.add(i, j, factors[row][column] * mass(i, j));
                }
            }
        }
    }
}

/// A source panel with itself and with every later one.
struct Column {
    Scratch kept;
    Scratch scratch;
    std::vector<Blocks> blocks;

    void compute(const Mesh& mesh, std::span<const Kernel> kernels, std::size_t index) {
        kept.clear();
        blocks.clear();
        const Panel& source = mesh.panels[index];
        for (const Panel& test : std::span(mesh.panels).subspan(index)) {
            detail::checkpoint();
            blocks.push_back(zero_blocks(test, source, kept));
            for (const Kernel& kernel : kernels) {
                add_pair(blocks.back(), kernel.mirrored ? test.mirrored() : test, source, kernel,
                         scratch);
            }
        }
        add_local_terms(blocks.front(), source, mesh.law(source));
    }

    /// Each block stands for its transpose too, so the panel's own counts half.
    void add_to(algebra::Triangle& matrix, const Mesh& mesh, std::size_t index) const {
        for (std::size_t later = 0; later < blocks.size(); ++later) {
            for (const Jump row : {sigma, mu}) {
                for (const Jump column : {sigma, mu}) {
                    const algebra::View block = blocks[later][row][column];
                    for (const Share j : mesh.shares[index][column]) {
                        const double factor = later == 0 ? j.sign / 2 : j.sign;
                        for (const Share i : mesh.shares[index + later][row]) {
                            matrix.add(std::max(i.unknown, j.unknown),
                                       std::min(i.unknown, j.unknown),
                                       (i.unknown == j.unknown ? 2 : 1) * factor * i.sign *
                                           block(i.shape, j.shape));
                        }
                    }
                }
            }
        }
    }
};

}  // namespace

Mass::Mass(const Panel& panel, Jump rows, Jump columns)
    : table_(mass_matrix(
          panel.spaces[rows].family, rows == sigma ? Derivative::first : Derivative::none,
          panel.spaces[columns].family, columns == sigma ? Derivative::first : Derivative::none)),
      scale_(rows != columns ? 1.0
             : rows == mu    ? panel.length
                             : 1 / panel.length) {}

algebra::Triangle assemble(const Mesh& mesh) {
    detail::Stage stage("assembling", static_cast<double>(mesh.unknowns));
    const std::vector<Kernel> kernels =
        kernels_for(mesh.outline->layout->ground, mesh.outline->k, mesh.decay);
    algebra::Triangle matrix(mesh.unknowns);
    const std::size_t count = mesh.panels.size();
    // Neighbours share unknowns, so one thread adds the columns, in their order.
    const auto threads = static_cast<std::size_t>(get_threads());
    std::vector<Column> columns(threads == 1 ? 1 : std::min<std::size_t>(4 * threads, 32));
    const double seconds = 1e-3 + 2e-7 * static_cast<double>(mesh.unknowns);
    for (std::size_t first = 0; first < count; first += columns.size()) {
        const double left = 1 - static_cast<double>(first) / static_cast<double>(count);
        stage.reach(1 - left * left);
        const std::size_t batch = std::min(columns.size(), count - first);
        detail::parallel_for(batch, seconds,
                             [&](std::size_t n) { columns[n].compute(mesh, kernels, first + n); });
        for (std::size_t n = 0; n < batch; ++n) {
            columns[n].add_to(matrix, mesh, first + n);
        }
    }
    return matrix;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
