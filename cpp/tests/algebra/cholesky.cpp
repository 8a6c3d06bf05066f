#include "algebra/cholesky.hpp"

#include <boost/test/unit_test.hpp>
#include <screenwave/runtime.hpp>

#include "algebra/real_matrix.hpp"
#include "matrices.hpp"

namespace algebra = screenwave::SCREENWAVE_ISA::algebra;

BOOST_AUTO_TEST_SUITE(symmetric_and_real_algebra)

namespace {

Matrix symmetric_matrix(std::size_t order) {
    Matrix matrix = random_matrix(order, order);
    for (std::size_t row = 0; row < order; ++row) {
        for (std::size_t column = 0; column < row; ++column) {
            matrix.set(column, row, matrix(row, column));
        }
        matrix.add(row, row, std::polar(60.0, static_cast<double>(row)));
    }
    return matrix;
}

algebra::Cholesky factors_of(const Matrix& matrix) {
    algebra::Triangle triangle(matrix.rows());
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (std::size_t column = 0; column <= row; ++column) {
            triangle.add(row, column, matrix(row, column));
        }
    }
    return {std::move(triangle), [](double) {}};
}

}  // namespace

BOOST_AUTO_TEST_CASE(cholesky_solves_within_one_tile_and_across_several) {
    // The last has just enough tiles to be shared among threads.
    screenwave::set_threads(2);
    for (const std::size_t order : {1, 2, 9, 45, 96, 97, 301, 490}) {
        const Matrix matrix = symmetric_matrix(order);
        const algebra::Cholesky factors = factors_of(matrix);
        const Matrix expected = random_matrix(order, 5);
        Matrix solved = plain_product(matrix, expected);
        factors.forward(solved.view());
        factors.backward(solved.view());
        BOOST_CHECK_LT(distance(solved, expected), 1e-13);
        BOOST_CHECK_LT(factors.growth(), 2.0);
    }
}

BOOST_AUTO_TEST_CASE(the_corner_of_the_factors_solves_the_corner_of_the_matrix) {
    constexpr std::size_t order = 150;
    constexpr std::size_t corner = 101;
    const Matrix matrix = symmetric_matrix(order);
    Matrix expected(order, 1);
    add(expected.view().corner(corner, 1), 1.0, random_matrix(corner, 1).view());
    Matrix solved = plain_product(matrix, expected);
    solved.add(order - 1, 0, 7.0);
    const algebra::Cholesky factors = factors_of(matrix);
    factors.forward(solved.view());
    for (std::size_t row = corner; row < order; ++row) {
        solved.set(row, 0, 0.0);
    }
    factors.backward(solved.view());
    BOOST_CHECK_LT(distance(solved, expected), 1e-13);
}

BOOST_AUTO_TEST_CASE(a_small_pivot_shows_in_the_growth) {
    Matrix matrix(2, 2);
    matrix.set(0, 0, 1e-10);
    matrix.set(1, 0, 1.0);
    matrix.set(1, 1, 1.0);
    BOOST_CHECK_GT(factors_of(matrix).growth(), 0.99e10);
}

BOOST_AUTO_TEST_CASE(products_with_a_real_matrix_match_the_plain_loop) {
    Worst worst;
    for (const std::size_t rows : {1, 3, 8, 9, 17, 45}) {
        for (const std::size_t columns : {1, 2, 5}) {
            constexpr std::size_t inner = 11;
            Matrix plain = random_matrix(rows, inner);
            algebra::RealMatrix real(rows, inner);
            for (std::size_t column = 0; column < inner; ++column) {
                for (std::size_t row = 0; row < rows; ++row) {
                    real(row, column) = plain(row, column).real();
                    plain.set(row, column, real(row, column));
                }
            }
            const Matrix right = random_matrix(inner, columns);
            Matrix ours = random_matrix(rows, columns);
            Matrix expected = ours;
            add_product(ours.view(), -0.5, real, right.view());
            add(expected.view(), -0.5, plain_product(plain, right).view());
            worst.add(distance(ours, expected));

            const Matrix left = random_matrix(columns, inner);
            Matrix fresh = random_matrix(columns, rows);
            set_product_with_transpose(fresh.view(), left.view(), real);
            worst.add(distance(fresh, plain_product(left, plain.adjoint())));
        }
    }
    BOOST_CHECK_LT(worst.value(), 1e-14);
}

BOOST_AUTO_TEST_SUITE_END()
