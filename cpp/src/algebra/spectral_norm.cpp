#include "algebra/spectral_norm.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

constexpr double tolerance = 1e-10;
constexpr std::size_t steps_between_checks = 8;
/// Even inside a cluster of singular values, as on a grating, the error is then about 1e-5.
constexpr std::size_t most_steps = 600;

/// Scales a column to length one, unless it is zero, and returns the length that it had.
double normalise(Matrix& column) {
    double square = 0.0;
    for (std::size_t row = 0; row < column.rows(); ++row) {
        square += std::norm(column(row));
    }
    const double length = std::sqrt(square);
    for (std::size_t row = 0; length > 0 && row < column.rows(); ++row) {
        column.set(row, 0, column(row) / length);
    }
    return length;
}

/// The largest eigenvalue of the symmetric tridiagonal matrix that has these beside a diagonal of
/// zeros. A number exceeds it if, taken as the diagonal, it makes every pivot positive.
double bidiagonal_norm(const std::vector<double>& entries) {
    double low = *std::ranges::max_element(entries);
    double high = 2 * low;
    while (high - low > 0.01 * tolerance * low) {
        const double middle = 0.5 * (low + high);
        double pivot = middle;
        for (std::size_t index = 0; index < entries.size() && pivot > 0; ++index) {
            pivot = middle - entries[index] * (entries[index] / pivot);
        }
        (pivot > 0 ? high : low) = middle;
    }
    return high;
}

}  // namespace

double spectral_norm(std::size_t order, const std::function<Matrix(Matrix, bool)>& product) {
    // A chirp has no symmetry that could hide a singular vector from it.
    Matrix current(order, 1);
    for (std::size_t row = 0; row < order; ++row) {
        current.set(row, 0, std::polar(1.0, static_cast<double>(row * row)));
    }
    normalise(current);
    Matrix previous(order, 1);
    std::vector<double> entries;
    double norm = 0.0;
    for (std::size_t step = 0; step < most_steps; ++step) {
        Matrix next = product(current, step % 2 == 1);
        add(next.view(), entries.empty() ? 0.0 : -entries.back(), previous.view());
        entries.push_back(normalise(next));
        previous = std::exchange(current, std::move(next));
        if (entries.size() % steps_between_checks == 0) {
            const double earlier = std::exchange(norm, bidiagonal_norm(entries));
            if (norm - earlier <= tolerance * norm) {
                break;
            }
        }
        detail::checkpoint();
    }
    return norm;
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
