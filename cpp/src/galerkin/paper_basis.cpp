#include "galerkin/paper_basis.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/spectral_norm.hpp"
#include "base/parallel.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

/// Each of the paper's functions over ours, if k is 1.
Matrix basis_ratios(const Layout& layout) {
    Matrix ratios(layout.unknowns(), 1);
    std::size_t row = 0;
    for (std::size_t strip = 0; strip < layout.count(); ++strip) {
        const std::array phases{std::polar(1.0, layout.start(strip)),
                                std::polar(1.0, -layout.end(strip))};
        for (std::size_t edge = 0; edge < 2; ++edge) {
            for (const Element& element : layout.elements[strip]) {
                for (std::size_t q = 0; q < element.terms; ++q) {
                    ratios.set(row++, 0,
                               phases[edge] * (edge == 0 ? 1.0 : special::parity(q)) *
                                   std::sqrt(special::odd_number(q) * element.width()));
                }
            }
        }
    }
    return ratios;
}

}  // namespace

std::vector<Complex> paper_coefficients(const Density& density) {
    const Layout& layout = density.layout();
    Matrix ours = density.expanded_on(layout);
    mix_edges(ours.view(), layout.mesh.unknowns());
    const Matrix ratios = basis_ratios(layout);
    std::vector<Complex> coefficients(ours.rows());
    for (std::size_t row = 0; row < ours.rows(); ++row) {
        coefficients[row] = ours(row) / (ratios(row) * std::sqrt(layout.screen.k));
    }
    return coefficients;
}

std::vector<Complex> paper_matrix(const Layout& layout, const Chain& chain) {
    constexpr std::size_t batch_columns = 16;
    constexpr double seconds_per_entry = 5e-8;
    const std::size_t order = layout.unknowns();
    const Matrix ratios = basis_ratios(layout);
    std::vector<Complex> entries;
    // Touching gigabytes takes seconds, so even that must be interruptible.
    entries.reserve(order * order);
    for (std::size_t row = 1; row <= order; ++row) {
        entries.resize(row * order);
        detail::checkpoint();
    }
    const auto fill_columns = [&](std::size_t task) {
        const std::size_t first = task * batch_columns;
        Matrix trials(order, std::min(batch_columns, order - first));
        for (std::size_t column = 0; column < trials.columns(); ++column) {
            trials.set(first + column, column, ratios(first + column) / layout.screen.k);
        }
        mix_edges(trials.view(), layout.mesh.unknowns());
        Matrix tested = multiply(chain, trials.view());
        mix_edges(tested.view(), layout.mesh.unknowns());
        for (std::size_t row = 0; row < order; ++row) {
            for (std::size_t column = 0; column < trials.columns(); ++column) {
                entries[row * order + first + column] =
                    std::conj(ratios(row)) * tested(row, column);
            }
        }
    };
    detail::parallel_for((order + batch_columns - 1) / batch_columns,
                         seconds_per_entry * static_cast<double>(order * batch_columns),
                         fill_columns);
    return entries;
}

double paper_condition_number(const Layout& layout, const ChainFactors& factors) {
    // Phases, and the mixing of the two edges, are unitary and change no singular value.
    Matrix sizes = basis_ratios(layout);
    Matrix inverse_sizes = sizes;
    for (std::size_t row = 0; row < sizes.rows(); ++row) {
        sizes.set(row, 0, std::abs(sizes(row)));
        inverse_sizes.set(row, 0, 1 / sizes(row).real());
    }
    const ChainFactors adjoint_factors(adjoint(factors.chain()));
    const auto product = [&](Matrix column, bool use_adjoint) {
        scale_rows(column.view(), sizes.view());
        column = multiply((use_adjoint ? adjoint_factors : factors).chain(), column.view());
        scale_rows(column.view(), sizes.view());
        return column;
    };
    const auto quotient = [&](Matrix column, bool use_adjoint) {
        scale_rows(column.view(), inverse_sizes.view());
        (use_adjoint ? adjoint_factors : factors).solve(column.view());
        scale_rows(column.view(), inverse_sizes.view());
        return column;
    };
    return algebra::spectral_norm(sizes.rows(), product) *
           algebra::spectral_norm(sizes.rows(), quotient);
}

double paper_energy_norm(const Layout& layout, const Chain& chain, const Matrix& column) {
    const Matrix tested = multiply(chain, column.view());
    Complex form = 0.0;
    for (std::size_t row = 0; row < column.rows(); ++row) {
        form += std::conj(column(row)) * tested(row);
    }
    return std::sqrt(std::abs(form)) / layout.screen.k;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
