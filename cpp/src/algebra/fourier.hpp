// Fast Fourier transforms of as many sequences at once as a pack has lanes:
//
//     X_i = sum_j x_j exp(2 pi i ij / n),    for a power of two n.
//
// With a sequence in each lane no step needs a shuffle. The input goes in bit-reversed order, which
// costs nothing where it is scattered into zeros anyway.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "algebra/matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {

class Fourier {
  public:
    /// For any power of two up to this one.
    explicit Fourier(std::size_t largest);

    /// Where x_j goes. Any j is taken modulo the size.
    [[nodiscard]] static std::size_t slot(std::ptrdiff_t j, std::size_t size);

    /// In place. X comes in its natural order.
    void transform(std::span<simd::ComplexPack> values) const;

  private:
    void join_quarters(simd::ComplexPack* values, std::size_t size) const;

    /// Entry m/4 + j is exp(2 pi i j / m), for j < m/4.
    std::vector<Complex> turns_;
};

}  // namespace screenwave::SCREENWAVE_ISA::algebra
