// Chebyshev series in two variables, on the square [-1, 1]^2:
//
//     f(s, t) = sum c_ij T_i(s) T_j(t),    from its values at s, t = cos(pi (n + 1/2) / count).
#pragma once

#include <array>
#include <cstdint>
#include <numbers>
#include <vector>

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

inline double chebyshev_angle(std::size_t n, std::size_t count) {
    return std::numbers::pi * (static_cast<double>(n) + 0.5) / static_cast<double>(count);
}

class ChebyshevAnalysis {
  public:
    explicit ChebyshevAnalysis(std::size_t count);

    /// Turns values into coefficients, with s down the rows. Returns the 2-norm of those of the
    /// highest degree in either variable.
    double to_coefficients(Matrix& square) const;

  private:
    Matrix forward_;
    Matrix transposed_;
};

class ChebyshevSquare {
  public:
    static constexpr std::size_t most_terms = 26;
    /// Two packs at once keep the processor from waiting on one sum.
    using Packs = std::array<simd::Pack, 2>;

    /// Each column loses the terms at its end that are below `negligible`.
    ChebyshevSquare(const Matrix& coefficients, double negligible);

    [[nodiscard]] std::array<simd::ComplexPack, 2> at(const Packs& s, const Packs& t) const;

  private:
    /// The columns are held in pairs of one length, side by side.
    std::vector<std::uint8_t> lengths_;
    std::size_t longest_ = 0;
    std::vector<std::array<Complex, 2>> coefficients_;
};

}  // namespace screenwave::SCREENWAVE_ISA::algebra
