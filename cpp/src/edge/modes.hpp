// The branch cut of sqrt(1 - xi), replaced by interlaced poles and zeros at xi = 1 + it.
//
//     t_m = c^2 sinh^2 v_m,    v_m = h (m + 1) at the poles,  h (m + 1/2) at the zeros
//     h = pi^2 / (2 ln(1/epsilon)),    c^2 = 2 / reach
//
// That changes the kernel by about epsilon at all distances up to the reach. The poles are the
// modes of soft strips and of the gaps between hard ones, and the zeros those of the other
// intervals. An imperfect strip has complex modes of its own. An interval of length l carries those
// for which |exp(-t l)| is above epsilon.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "edge/edges.hpp"
#include "edge/kernel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The modes of the gaps, or of the strips of one material, filled up to whole packs.
struct Family {
    /// The most that any interval carries. With imperfect strips, the first columns hold them all.
    std::size_t count = 0;
    Matrix rates;        ///< t
    Matrix half_sine;    ///< S = sqrt(-it/2), the sine of half the mode's complex angle
    Matrix half_cosine;  ///< C = sqrt(1 + it/2)
    Matrix half_secant;  ///< 1 / C
    Matrix weight;       ///< the residue of the reflection coefficient

    // Of imperfect strips. A gap's weight is what one end sends, times what the other receives.
    std::unique_ptr<const Kernel> kernel;
    /// The mode that is a surface wave with little loss, if any is.
    std::optional<std::size_t> surface_wave;
    Matrix sends;
    Matrix receives;

    [[nodiscard]] ComplexPack rate(std::size_t pack) const { return rates.view().pack(pack); }
    [[nodiscard]] std::size_t size() const { return rates.rows(); }
};

/// Errors are usually between 1 and 20 epsilon, so with this most solves pass their check at once.
constexpr double epsilons_in_tol = 60.0;

class Modes {
  public:
    Modes(const Edges& edges, double epsilon, double reach);

    /// The Wiener-Hopf factor 1 / sigma(xi) of a family of strips, given 1 - xi. It stands for
    /// sqrt(1 - xi) if they are soft, and for the inverse of that if they are hard.
    [[nodiscard]] ComplexPack factor(std::size_t family, ComplexPack one_minus_xi) const {
        const auto& kernel = families_[family].kernel;
        return kernel ? kernel->factor(one_minus_xi) : perfect_factor(one_minus_xi);
    }
    /// That of perfect strips, whatever these are.
    [[nodiscard]] ComplexPack perfect_factor(ComplexPack one_minus_xi) const;

    [[nodiscard]] double epsilon() const { return epsilon_; }
    /// The angle c, below which the discrete factor departs from the true one.
    [[nodiscard]] double grazing_angle() const { return scale_; }
    /// The smallest t on the cut.
    [[nodiscard]] double lowest_rate() const;
    /// The distance from a real xi to the nearest pole of a family's factor, or to the cut.
    [[nodiscard]] double clearance(std::size_t family, double one_minus_xi) const;

    [[nodiscard]] const Family& family(std::size_t index) const { return families_[index]; }
    [[nodiscard]] std::size_t most() const { return most_; }
    [[nodiscard]] std::size_t count(std::size_t interval) const { return counts_[interval]; }
    /// Two for each mode of each interval.
    [[nodiscard]] std::size_t unknowns() const;

  private:
    void find_roots(const Edges& edges);
    void count_modes(const Edges& edges);
    void fill_perfect(std::size_t index);
    void fill_imperfect(std::size_t index);

    bool soft_;
    double epsilon_;
    double step_;
    double scale_;
    std::vector<std::size_t> counts_;
    std::size_t most_ = 0;
    std::vector<Family> families_;
};

/// Some vectors for each interval, with an entry for each of its modes and zeros after them.
class ModeVectors {
  public:
    ModeVectors(const Modes& modes, std::size_t intervals, std::size_t columns = 1);

    [[nodiscard]] View operator[](std::size_t interval) const {
        const std::size_t rows = offsets_[interval + 1] - offsets_[interval];
        return {storage_.data() + 2 * columns_ * offsets_[interval], rows, columns_, rows};
    }
    [[nodiscard]] std::size_t columns() const { return columns_; }

    void clear() const;
    /// Both have the same shape.
    void add(Complex factor, const ModeVectors& other) const;

  private:
    std::size_t columns_;
    std::vector<std::size_t> offsets_;
    algebra::Storage storage_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
