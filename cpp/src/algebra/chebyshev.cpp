#include "algebra/chebyshev.hpp"

#include <algorithm>
#include <cmath>

namespace screenwave::SCREENWAVE_ISA::algebra {

ChebyshevAnalysis::ChebyshevAnalysis(std::size_t count) : forward_(count, count) {
    const double weight = 2 / static_cast<double>(count);
    for (std::size_t n = 0; n < count; ++n) {
        const View column = forward_.view().column(n);
        for (std::size_t pack = 0; pack < column.packs(); ++pack) {
            const simd::Pack degree = simd::count_from(pack * simd::width);
            const simd::Pack value =
                weight * simd::sincos(chebyshev_angle(n, count) * degree).cosine;
            column.set_pack(pack, {degree == 0.0 ? value / 2 : value, simd::Pack{}});
        }
    }
    transposed_ = forward_.adjoint();
}

double ChebyshevAnalysis::to_coefficients(Matrix& square) const {
    const std::size_t count = square.rows();
    Matrix half(count, count);
    set_product(half.view().filled_up(), forward_.view(), square.view());
    set_product(square.view().filled_up(), half.view(), transposed_.view());
    double last = 0.0;
    for (std::size_t n = 0; n < count; ++n) {
        last += std::norm(square(count - 1, n)) + std::norm(square(n, count - 1));
    }
    return std::sqrt(last);
}

ChebyshevSquare::ChebyshevSquare(const Matrix& coefficients, double negligible) {
    coefficients_.reserve(coefficients.rows() * (coefficients.columns() + 1) / 2);
    for (std::size_t j = 0; j < coefficients.columns(); j += 2) {
        const auto pair = [&](std::size_t i) {
            return std::array{coefficients(i, j),
                              j + 1 < coefficients.columns() ? coefficients(i, j + 1) : 0.0};
        };
        std::size_t length = coefficients.rows();
        while (length > 0 && std::norm(pair(length - 1)[0]) + std::norm(pair(length - 1)[1]) <
                                 negligible * negligible) {
            --length;
        }
        lengths_.push_back(static_cast<std::uint8_t>(length));
        longest_ = std::max(longest_, length);
        for (std::size_t i = 0; i < length; ++i) {
            coefficients_.push_back(pair(i));
        }
    }
    while (!lengths_.empty() && lengths_.back() == 0) {
        lengths_.pop_back();
    }
}

std::array<simd::ComplexPack, 2> ChebyshevSquare::at(const Packs& s, const Packs& t) const {
    using simd::ComplexPack;
    std::array<Packs, most_terms> down;
    std::array<Packs, most_terms> across;
    down[0] = across[0] = {simd::broadcast(1.0), simd::broadcast(1.0)};
    down[1] = s;
    across[1] = t;
    // T_(m+n) = 2 T_m T_n - T_(m-n), which has no long chain to wait for.
    for (std::size_t degree = 2; degree < std::max(longest_, 2 * lengths_.size()); ++degree) {
        const std::size_t n = degree / 2;
        for (std::size_t pack = 0; pack < 2; ++pack) {
            down[degree][pack] =
                2.0 * down[degree - n][pack] * down[n][pack] - down[degree % 2][pack];
            across[degree][pack] =
                2.0 * across[degree - n][pack] * across[n][pack] - across[degree % 2][pack];
        }
    }
    std::array<ComplexPack, 2> total{};
    const std::array<Complex, 2>* pair = coefficients_.data();
    for (std::size_t j = 0; j < lengths_.size(); ++j) {
        std::array<ComplexPack, 2> even{};
        std::array<ComplexPack, 2> odd{};
        for (std::size_t i = 0; i < lengths_[j]; ++i, ++pair) {
            const ComplexPack first = simd::broadcast((*pair)[0]);
            const ComplexPack second = simd::broadcast((*pair)[1]);
            even = {multiply_add(down[i][0], first, even[0]),
                    multiply_add(down[i][1], first, even[1])};
            odd = {multiply_add(down[i][0], second, odd[0]),
                   multiply_add(down[i][1], second, odd[1])};
        }
        for (std::size_t pack = 0; pack < 2; ++pack) {
            total[pack] =
                multiply_add(across[2 * j][pack], even[pack],
                             multiply_add(across[2 * j + 1][pack], odd[pack], total[pack]));
        }
    }
    return total;
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
