// The branch cut of sqrt(1 - xi), replaced by interlaced poles and zeros at xi = 1 + it.
//
//     t_m = c^2 sinh^2 v_m,    v_m = h (m + 1) in family 0,  h (m + 1/2) in family 1
//     h = pi^2 / (2 ln(1/epsilon)),    c^2 = 2 / reach
//
// That changes the kernel by about epsilon at all distances up to the reach. An interval of length
// l carries the modes of its family for which exp(-t l) is above epsilon.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "edge/edges.hpp"
#include "edge/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The modes of one family, filled up to whole packs.
struct Family {
    std::size_t count = 0;
    std::vector<double> t;
    std::vector<double> root_t;
    Matrix half_cosine;  ///< C = sqrt(1 + it/2), the cosine of half the mode's complex angle
    Matrix half_secant;  ///< 1 / C
    Matrix weight;       ///< the residue of the reflection coefficient

    [[nodiscard]] Pack rates(std::size_t pack) const { return simd::load(&t[pack * simd::width]); }
};

class Modes {
  public:
    Modes(const Edges& edges, double epsilon, double reach);

    /// The Wiener-Hopf factor 1 / sigma(xi), given 1 - xi. It stands for sqrt(1 - xi) on a soft
    /// screen and for the inverse of that on a hard one.
    [[nodiscard]] ComplexPack factor(ComplexPack one_minus_xi) const;

    [[nodiscard]] double epsilon() const { return epsilon_; }
    /// The angle c, below which the discrete factor departs from the true one.
    [[nodiscard]] double grazing_angle() const { return scale_; }
    /// The smallest t of either family.
    [[nodiscard]] double lowest_rate() const;

    [[nodiscard]] const Family& family(std::size_t index) const { return families_[index]; }
    [[nodiscard]] std::size_t most() const { return std::max(family(0).count, family(1).count); }
    [[nodiscard]] std::size_t count(std::size_t interval) const { return counts_[interval]; }
    /// Two for each mode of each interval.
    [[nodiscard]] std::size_t unknowns() const;

  private:
    void fill(std::size_t index);

    bool soft_;
    double epsilon_;
    double step_;
    double scale_;
    std::vector<std::size_t> counts_;
    std::array<Family, 2> families_;
};

/// One vector for each interval, with an entry for each of its modes and zeros after them.
class ModeVectors {
  public:
    ModeVectors(const Modes& modes, std::size_t intervals);

    [[nodiscard]] View operator[](std::size_t interval) const {
        const std::size_t rows = offsets_[interval + 1] - offsets_[interval];
        return {storage_.data() + 2 * offsets_[interval], rows, 1, rows};
    }

  private:
    std::vector<std::size_t> offsets_;
    algebra::Storage storage_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
