#include "algebra/gmres.hpp"

#include <cmath>
#include <vector>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

constexpr std::size_t largest_basis = 500;

// The rows that fill up a whole column hold zeros, so these work by packs.
Complex inner_product(ConstView first, ConstView second) {
    simd::ComplexPack total{};
    for (std::size_t pack = 0; pack < first.packs(); ++pack) {
        total = multiply_add(conj(first.pack(pack)), second.pack(pack), total);
    }
    return sum(total);
}

void add_multiple(View target, Complex factor, ConstView source) {
    for (std::size_t pack = 0; pack < target.packs(); ++pack) {
        target.set_pack(
            pack, multiply_add(simd::broadcast(factor), source.pack(pack), target.pack(pack)));
    }
}

/// Scales a column to unit length, unless it is zero, and returns the length that it had.
double normalise(View column) {
    const double length = std::sqrt(inner_product(column, column).real());
    for (std::size_t pack = 0; length > 0.0 && pack < column.packs(); ++pack) {
        column.set_pack(pack, (1 / length) * column.pack(pack));
    }
    return length;
}

struct Rotation {
    void apply(Complex& upper, Complex& lower) const {
        const Complex turned = std::conj(cosine) * upper + std::conj(sine) * lower;
        lower = cosine * lower - sine * upper;
        upper = turned;
    }

    Complex cosine;
    Complex sine;
};

}  // namespace

/// The basis is that of T alone, which spans the same space and keeps the digits of a small T.
double solve_second_kind(const std::function<void(View)>& apply, Matrix& column, double tolerance) {
    const double size = normalise(column.view());
    if (size == 0.0) {
        return 0.0;
    }
    std::vector<Matrix> basis{column};
    std::vector<std::vector<Complex>> triangle;
    std::vector<Rotation> rotations;
    std::vector<Complex> residual{1.0};
    while (std::abs(residual.back()) > tolerance && triangle.size() < largest_basis) {
        detail::checkpoint();
        const std::size_t step = triangle.size();
        Matrix next = basis.back();
        apply(next.view());
        std::vector<Complex> entries;
        for (const Matrix& earlier : basis) {
            entries.push_back(-inner_product(earlier.view(), next.view()));
            add_multiple(next.view(), entries.back(), earlier.view());
        }
        entries.back() += 1.0;
        entries.emplace_back(-normalise(next.view()));
        basis.push_back(std::move(next));
        for (std::size_t n = 0; n < step; ++n) {
            rotations[n].apply(entries[n], entries[n + 1]);
        }
        const double length = std::sqrt(std::norm(entries[step]) + std::norm(entries[step + 1]));
        rotations.push_back({.cosine = entries[step] / length, .sine = entries[step + 1] / length});
        rotations.back().apply(entries[step], entries[step + 1]);
        residual.emplace_back();
        rotations.back().apply(residual[step], residual[step + 1]);
        triangle.push_back(std::move(entries));
    }
    column = Matrix(column.rows(), 1);
    for (std::size_t step = triangle.size(); step-- > 0;) {
        const Complex share = residual[step] / triangle[step][step];
        add_multiple(column.view(), size * share, basis[step].view());
        for (std::size_t n = 0; n < step; ++n) {
            residual[n] -= share * triangle[step][n];
        }
    }
    return std::abs(residual.back());
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
