#include <boost/test/unit_test.hpp>

#include "algebra/divide.hpp"
#include "algebra/lu.hpp"
#include "algebra/spectral_norm.hpp"
#include "matrices.hpp"

namespace algebra = screenwave::SCREENWAVE_ISA::algebra;

BOOST_AUTO_TEST_SUITE(dense_algebra)

BOOST_AUTO_TEST_CASE(products_of_every_shape_match_the_plain_loop) {
    Worst worst;
    for (const std::size_t rows : {0, 1, 2, 3, 4, 5, 7, 8, 9, 12, 13, 16, 17, 45}) {
        for (const std::size_t columns : {1, 2, 3, 4, 5, 9}) {
            for (const std::size_t inner : {0, 1, 7, 300}) {
                const Matrix left = random_matrix(rows, inner);
                const Matrix right = random_matrix(inner, columns);
                Matrix ours = random_matrix(rows + 2, columns);
                Matrix expected = ours;
                add_product(ours.view().row_range(1, rows), -1.0, left.view(), right.view());
                add(expected.view().row_range(1, rows), -1.0, plain_product(left, right).view());
                worst.add(distance(ours, expected));
                add_product(ours.view().row_range(1, rows), 1.0, left.view(), right.view());
                worst.add(distance(ours, random_matrix(rows + 2, columns)));
                Matrix fresh = random_matrix(rows, columns);
                set_product(fresh.view(), left.view(), right.view());
                worst.add(distance(fresh, plain_product(left, right)));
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
            matrix.set(row, row, 0.0);
            matrix.set(row, row + 1, 100.0);
            matrix.set(row + 1, row, 100.0);
        }
        for (const std::size_t columns : {1, 7}) {
            const Matrix expected = random_matrix(order, columns);
            Matrix solved = plain_product(matrix, expected);
            algebra::Lu(matrix).solve(solved.view());
            BOOST_CHECK_LT(distance(solved, expected), 1e-12);
        }
    }
}

BOOST_AUTO_TEST_CASE(division_on_the_right_undoes_a_product_of_every_size) {
    for (std::size_t size = 1; size <= 50; ++size) {
        const Matrix numerator = random_matrix(size, size);
        Matrix denominator = numerator.adjoint();
        for (std::size_t row = 0; row < size; ++row) {
            denominator.add(row, row, 2.0 * static_cast<double>(size));
        }
        Matrix quotient = numerator;
        Matrix destroyed = denominator;
        algebra::divide_on_right(quotient.view(), destroyed.view());
        BOOST_CHECK_LT(distance(plain_product(quotient, denominator), numerator), 1e-14);
    }
}

BOOST_AUTO_TEST_CASE(the_spectral_norm_of_a_weighted_shift_is_its_largest_weight) {
    for (const std::size_t order : {1, 2, 100}) {
        Matrix matrix(order, order);
        for (std::size_t row = 0; row < order; ++row) {
            const auto index = static_cast<double>(row);
            matrix.set(row, (row + 1) % order, std::polar(3e90 / (1 + 0.01 * index), index));
        }
        const double norm = algebra::spectral_norm(order, [&](const Matrix& column, bool adjoint) {
            return plain_product(adjoint ? matrix.adjoint() : matrix, column);
        });
        BOOST_CHECK_LT(std::abs(norm / 3e90 - 1), 1e-9);
    }
}

BOOST_AUTO_TEST_SUITE_END()
