// Matrices for tests, and plain ways to multiply and compare them.
#pragma once

#include <random>

#include "algebra/matrix.hpp"
#include "worst.hpp"

using screenwave::SCREENWAVE_ISA::algebra::Matrix;

inline Matrix random_matrix(std::size_t rows, std::size_t columns) {
    std::mt19937 generator(static_cast<unsigned>(1000 * rows + columns));
    std::uniform_real_distribution<double> uniform(-1.0, 1.0);
    Matrix matrix(rows, columns);
    for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t row = 0; row < rows; ++row) {
            matrix.set(row, column, {uniform(generator), uniform(generator)});
        }
    }
    return matrix;
}

inline Matrix plain_product(const Matrix& left, const Matrix& right) {
    Matrix product(left.rows(), right.columns());
    for (std::size_t column = 0; column < right.columns(); ++column) {
        for (std::size_t inner = 0; inner < left.columns(); ++inner) {
            for (std::size_t row = 0; row < left.rows(); ++row) {
                product.add(row, column, left(row, inner) * right(inner, column));
            }
        }
    }
    return product;
}

inline double distance(const Matrix& a, const Matrix& b) {
    Worst worst;
    for (std::size_t column = 0; column < a.columns(); ++column) {
        for (std::size_t row = 0; row < a.rows(); ++row) {
            worst.add(std::abs(a(row, column) - b(row, column)));
        }
    }
    return worst.value();
}
