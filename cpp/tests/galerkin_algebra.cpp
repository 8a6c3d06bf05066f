#include <boost/test/unit_test.hpp>
#include <random>

#include "galerkin/chain.hpp"
#include "galerkin/spectral_norm.hpp"
#include "worst.hpp"

namespace galerkin = screenwave::SCREENWAVE_ISA::galerkin;
using galerkin::Matrix;
using screenwave::Complex;

namespace {

Matrix random_matrix(std::size_t rows, std::size_t columns) {
    std::mt19937 generator(static_cast<unsigned>(1000 * rows + columns));
    std::uniform_real_distribution<double> uniform(-1.0, 1.0);
    Matrix matrix(rows, columns);
    for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t row = 0; row < rows; ++row) {
            matrix(row, column) = {uniform(generator), uniform(generator)};
        }
    }
    return matrix;
}

Matrix plain_product(const Matrix& left, const Matrix& right) {
    Matrix product(left.rows(), right.columns());
    for (std::size_t column = 0; column < right.columns(); ++column) {
        for (std::size_t inner = 0; inner < left.columns(); ++inner) {
            for (std::size_t row = 0; row < left.rows(); ++row) {
                product(row, column) += left(row, inner) * right(inner, column);
            }
        }
    }
    return product;
}

double distance(const Matrix& a, const Matrix& b) {
    Worst worst;
    for (std::size_t column = 0; column < a.columns(); ++column) {
        for (std::size_t row = 0; row < a.rows(); ++row) {
            worst.add(std::abs(a(row, column) - b(row, column)));
        }
    }
    return worst.value();
}

/// Gaps of very different sizes, so that each passes a different number of terms.
galerkin::Chain uneven_chain() {
    const galerkin::Layout layout({{{0.0, 1.0}, {1.000001, 1.5}, {9.0, 11.0}, {11.1, 12.0}},
                                   screenwave::Boundary::soft,
                                   40.0},
                                  galerkin::Mesh(screenwave::Galerkin{.degree = 2}));
    return assemble(layout, kernel_for(layout));
}

std::size_t order_of(const galerkin::Chain& chain) {
    return 2 * chain.size() * chain[0].system[0].matrix.rows();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(galerkin_algebra)

BOOST_AUTO_TEST_CASE(products_of_every_shape_match_the_plain_loop) {
    Worst worst;
    for (const std::size_t rows : {0, 1, 2, 3, 4, 5, 7, 8, 9, 12, 13, 16, 17, 45}) {
        for (const std::size_t columns : {1, 2, 3, 4, 5, 9}) {
            for (const std::size_t inner : {0, 1, 7, 300}) {
                const Matrix left = random_matrix(rows, inner);
                const Matrix right = random_matrix(inner, columns);
                Matrix ours = random_matrix(rows + 2, columns);
                Matrix expected = ours;
                add_product(ours.view().row_range(1, rows), -0.5, left.view(), right.view());
                add(expected.view().row_range(1, rows), -0.5, plain_product(left, right).view());
                worst.add(distance(ours, expected));
            }
        }
    }
    BOOST_CHECK_LT(worst.value(), 1e-13);
}

BOOST_AUTO_TEST_CASE(lu_solves_within_one_tile_and_across_several) {
    for (const std::size_t order : {1, 2, 9, 45, 240, 241, 600}) {
        // Large entries beside the diagonal make pivoting necessary, and sufficient within a tile.
        Matrix matrix = random_matrix(order, order);
        for (std::size_t row = 0; row + 1 < order; row += 2) {
            matrix(row, row) = 0.0;
            matrix(row, row + 1) = matrix(row + 1, row) = 100.0;
        }
        for (const std::size_t columns : {1, 7}) {
            const Matrix expected = random_matrix(order, columns);
            Matrix solved = plain_product(matrix, expected);
            galerkin::Lu(matrix).solve(solved.view());
            BOOST_CHECK_LT(distance(solved, expected), 1e-12);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_sweep_inverts_the_chain) {
    const galerkin::ChainFactors factors(uneven_chain());
    const Matrix expected = random_matrix(order_of(factors.chain()), 3);
    Matrix solved = multiply(factors.chain(), expected.view());
    factors.solve(solved.view());
    BOOST_CHECK_LT(distance(solved, expected), 1e-11);
}

BOOST_AUTO_TEST_CASE(the_adjoint_chain_is_the_adjoint) {
    const galerkin::Chain chain = uneven_chain();
    Matrix identity(order_of(chain), order_of(chain));
    for (std::size_t row = 0; row < identity.rows(); ++row) {
        identity(row, row) = 1.0;
    }
    BOOST_CHECK_LT(distance(multiply(galerkin::adjoint(chain), identity.view()),
                            multiply(chain, identity.view()).adjoint()),
                   1e-14);
}

BOOST_AUTO_TEST_CASE(the_spectral_norm_of_a_weighted_shift_is_its_largest_weight) {
    for (const std::size_t order : {1, 2, 100}) {
        Matrix matrix(order, order);
        for (std::size_t row = 0; row < order; ++row) {
            const auto index = static_cast<double>(row);
            matrix(row, (row + 1) % order) = std::polar(3e90 / (1 + 0.01 * index), index);
        }
        const double norm = galerkin::spectral_norm(order, [&](const Matrix& column, bool adjoint) {
            return plain_product(adjoint ? matrix.adjoint() : matrix, column);
        });
        BOOST_CHECK_LT(std::abs(norm / 3e90 - 1), 1e-9);
    }
}

BOOST_AUTO_TEST_SUITE_END()
