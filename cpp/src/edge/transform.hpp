// The Fourier transform of the density on each strip.
//
// With g = 1 / sigma, a strip with edges e and e + 1 has the entire function
//
//     Phi(xi) = J_e(xi) g(xi) exp(-i xi s_e) + J_{e+1}(xi) g(-xi) exp(-i xi s_{e+1}).
//
// For a plane wave each term has a pole at xi = d, on the forward and specular peaks. Divided
// differences of g and a sinc take it out exactly. Values are relative to the phase
// exp(-i (xi - d) s) at the middle of the strip, where d is that of the first plane wave, or 0.
//
// In a wall it is K Phi that is entire, opening by opening. That has the same form with g = sigma,
// so its far field takes the openings as the pieces.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// (g(x) - g(x0)) / (x - x0) as a function of x = 1 - xi, accurate however close x is to x0.
class DividedDifference {
  public:
    DividedDifference(const Modes& modes, PieceKind kind, std::size_t family, double centre,
                      Complex value);

    /// Given x - x0 and g(x).
    [[nodiscard]] ComplexPack operator()(Pack offset, ComplexPack value) const;
    [[nodiscard]] Complex value() const { return value_; }

  private:
    /// On a circle a quarter of the way to the nearest pole, these leave an error of 4^-24.
    static constexpr std::size_t nodes = 24;

    Complex value_;
    double radius_;
    /// Used within half of that radius, where these leave an error of 8^-17.
    std::array<Complex, 17> taylor_{};
};

/// Those about 1 - d and 1 + d, for each family of strips, for each plane wave.
using Differences = std::vector<std::array<DividedDifference, 2>>;
Differences differences_of(const Response& response, PieceKind kind);

/// For some families, how many of their modes are needed.
using Counts = std::map<std::size_t, std::size_t>;

/// Evaluates the transforms at one pack of real xi after another.
class Transform {
  public:
    /// A beam's wave of geometrical optics ends with its footprint, even on an infinite piece.
    Transform(const Response& response, PieceKind kind, const Differences& differences,
              std::optional<Interval> footprint);

    /// Moves to these xi. `shift` is xi - d, if that is known to more digits than xi.
    void move_to(const Cosine<Pack>& cosine, const Counts& counts,
                 std::optional<Pack> shift = std::nullopt);

    [[nodiscard]] const Cosine<Pack>& cosine() const { return cosine_; }
    /// xi - d
    [[nodiscard]] Pack shift() const { return shifts_.front(); }
    /// g(xi) and g(-xi)
    [[nodiscard]] const std::array<ComplexPack, 2>& factors(std::size_t family) const {
        return families_[family].factors;
    }

    /// The transform of one piece. A semi-infinite one keeps its pole, and its edge is its middle.
    [[nodiscard]] ComplexPack of_piece(const EdgeRange& piece) const;

  private:
    struct AtFamily {
        /// 1 / (xi - p) and 1 / (xi + p)
        std::array<ComplexPack*, 2> cauchy;
        std::array<ComplexPack, 2> factors;
        /// H(xi) and H(-xi), for line sources.
        std::array<ComplexPack, 2> ratios;
    };

    /// An edge's term without the exponential, and the coefficient of the geometrical-optics wave
    /// that has been left out of it.
    struct EdgeTerm {
        ComplexPack value;
        ComplexPack optics;
        ComplexPack z_minus_eta;
    };

    void move_family(std::size_t family, std::size_t count);
    [[nodiscard]] ComplexPack mode_term(std::size_t edge) const;
    [[nodiscard]] EdgeTerm line_source_term(const LineTerm& source, std::size_t edge) const;
    void add_line_source(const LineTerm& source, const EdgeRange& piece, ComplexPack& left,
                         ComplexPack& right) const;
    /// One plane wave's part, with what else the two edges have, relative to that wave's phase.
    [[nodiscard]] ComplexPack with_plane_wave(std::size_t wave, const EdgeRange& piece,
                                              ComplexPack turn, ComplexPack left,
                                              ComplexPack right) const;

    /// 0 at the left end of a piece, and 1 at its right end.
    [[nodiscard]] std::size_t end_at(std::size_t edge) const {
        return (edges_.side(edge) > 0.0) == (kind_ == PieceKind::strips) ? 0 : 1;
    }
    [[nodiscard]] ComplexPack factor_of(std::size_t edge) const {
        return factors(edges_.family_at(edge))[end_at(edge)];
    }
    [[nodiscard]] std::size_t entry(std::size_t wave, std::size_t family) const {
        return wave * (families_.size() - 1) + family - 1;
    }

    const Response& response_;
    const Edges& edges_;
    PieceKind kind_;
    const Differences& differences_;
    std::optional<Interval> footprint_;
    std::size_t rows_;
    std::unique_ptr<ComplexPack[]> cauchy_;
    std::vector<AtFamily> families_;
    Cosine<Pack> cosine_{};
    /// xi - d of each plane wave.
    std::vector<Pack> shifts_;
    /// By entry(), a_e (g(+-xi) - g(+-d)) / (xi - d) at a left and at a right end.
    std::vector<std::array<ComplexPack, 2>> slopes_;
    /// For a line source, S and C of the wave that comes in from the direction xi.
    ComplexPack half_sine_{};
    ComplexPack half_cosine_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
