// The transform of each strip, or of each opening of a wall, with no loss to rounding.
//
// In two places the terms of a strip's transform cancel, and rounding would cost digits. On a strip
// of length l far below a wavelength they do so for all |xi| <= 1, but hardly at all for |xi| near
// 1/l. On a hard strip under a nearly grazing wave they do so very close to the forward direction.
// The transform is entire, so it is sampled on both sides of such a place, and interpolated. Beyond
// |xi| = 1 there is a third, at the wavenumber of a lossless surface wave.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "edge/transform.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class Pieces {
  public:
    /// For |xi| up to `highest`. The response must outlive this object.
    Pieces(const Response& response, PieceKind kind, double highest,
           std::optional<Interval> footprint = std::nullopt);

    [[nodiscard]] std::size_t size() const { return edges_.pieces(kind_); }
    [[nodiscard]] EdgeRange operator[](std::size_t index) const {
        return edges_.piece(kind_, index);
    }

    /// One for each thread. It must not outlive this object.
    [[nodiscard]] Transform transform() const {
        return {response_, kind_, differences_, footprint_};
    }
    /// The modes that a transform needs for all the pieces.
    [[nodiscard]] const Counts& counts() const { return counts_; }
    /// Raises the counts to what one piece needs.
    void cover(Counts& counts, std::size_t index) const;

    /// As Transform::of_piece.
    [[nodiscard]] ComplexPack value(std::size_t index, const Transform& transform) const;
    /// Phi of the pieces from `first` up to `end`.
    [[nodiscard]] ComplexPack sum(const Transform& transform, std::size_t first,
                                  std::size_t end) const;

  private:
    static constexpr std::size_t samples = 16;
    /// A piece's transform for |xi - centre| <= radius, as a Chebyshev series.
    struct Window {
        std::size_t piece;
        double centre;
        double radius;
        bool covers_all;
        std::array<Complex, samples> coefficients;
    };

    /// -1, 1 or both, if the terms cancel there.
    [[nodiscard]] std::vector<double> grazing_centres() const;
    void add_windows(std::size_t index, const std::vector<double>& grazing,
                     std::optional<Transform>& transform);
    [[nodiscard]] Window sample(Transform& transform, std::size_t index, double centre) const;
    [[nodiscard]] std::span<const Window> windows_of(std::size_t index) const;
    [[nodiscard]] ComplexPack through_windows(std::span<const Window> windows,
                                              const Transform& transform) const;

    const Response& response_;
    const Edges& edges_;
    PieceKind kind_;
    double highest_;
    std::optional<Interval> footprint_;
    Differences differences_;
    /// In the order of their pieces.
    std::vector<Window> windows_;
    /// What directions outside the windows need.
    Counts counts_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
