// The Fourier transform of the density on each strip.
//
// With g = 1 / sigma, a strip with edges e and e + 1 has the entire function
//
//     Phi(xi) = J_e(xi) g(xi) exp(-i xi s_e) + J_{e+1}(xi) g(-xi) exp(-i xi s_{e+1}).
//
// For a plane wave each term has a pole at xi = d, on the forward and specular peaks. Divided
// differences of g and a sinc take it out exactly. Values are relative to the phase
// exp(-i (xi - d) s) at the middle of the strip, with d = 0 for a line source.
#pragma once

#include <array>

#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// (g(x) - g(x0)) / (x - x0) as a function of x = 1 - xi, accurate however close x is to x0.
class DividedDifference {
  public:
    DividedDifference() = default;
    DividedDifference(const Modes& modes, double centre, Complex value);

    /// Given x - x0 and g(x).
    [[nodiscard]] ComplexPack operator()(Pack offset, ComplexPack value) const;

  private:
    /// On a circle a quarter of the way to the nearest pole, these leave an error of 4^-24.
    static constexpr std::size_t nodes = 24;

    Complex value_;
    double radius_ = 0.0;
    /// Used within half of that radius, where these leave an error of 8^-17.
    std::array<Complex, 17> taylor_{};
};

/// Evaluates the transforms at one pack of real xi after another.
class Transform {
  public:
    /// `differences` are those about 1 - d and 1 + d. A line source needs none.
    Transform(const Response& response, const std::array<DividedDifference, 2>& differences);

    /// Moves to these xi, for use with at most so many modes of each family.
    void move_to(const Cosine<Pack>& cosine, std::array<std::size_t, 2> counts);

    [[nodiscard]] const Cosine<Pack>& cosine() const { return cosine_; }
    /// xi - d
    [[nodiscard]] Pack shift() const { return shift_; }
    /// g(xi) and g(-xi)
    [[nodiscard]] const std::array<ComplexPack, 2>& factors() const { return factors_; }

    /// The transform of one strip. A semi-infinite one keeps its pole, and its edge is its middle.
    [[nodiscard]] ComplexPack of_strip(const EdgeRange& strip) const;

  private:
    /// An edge's term without the exponential, and the coefficient of the geometrical-optics wave
    /// that has been left out of it.
    struct EdgeTerm {
        ComplexPack value;
        ComplexPack optics;
        ComplexPack z_minus_eta;
    };

    [[nodiscard]] ComplexPack mode_sum(std::size_t edge) const;
    [[nodiscard]] EdgeTerm line_source_term(std::size_t edge) const;
    [[nodiscard]] ComplexPack for_plane_wave(const EdgeRange& strip, ComplexPack turn,
                                             const PlaneSource& plane) const;
    [[nodiscard]] ComplexPack for_line_source(const EdgeRange& strip, ComplexPack turn) const;

    [[nodiscard]] ComplexPack factor_of(std::size_t edge) const {
        return factors_[edges_.side(edge) > 0.0 ? 0 : 1];
    }

    const Response& response_;
    const Edges& edges_;
    const std::array<DividedDifference, 2>& differences_;
    /// 1 / (xi - p) and 1 / (xi + p) of each family.
    std::unique_ptr<ComplexPack[]> cauchy_;
    Cosine<Pack> cosine_{};
    Pack shift_{};
    std::array<ComplexPack, 2> factors_{};
    /// For a plane wave, a_e (g(+-xi) - g(+-d)) / (xi - d) at a left and at a right end.
    std::array<ComplexPack, 2> slopes_{};
    /// For a line source, S and C of the wave that comes in from the direction xi.
    ComplexPack half_sine_{};
    ComplexPack half_cosine_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
