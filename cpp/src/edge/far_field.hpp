// The far field: F = -Phi(cos theta) for a soft screen, and i sin(theta) Phi(cos theta) for a hard
// one, where Phi is the sum of the strips' transforms.
//
// In two places the terms of a strip's transform cancel, and rounding would cost digits. On a strip
// of length l far below a wavelength they do so for all |xi| <= 1, but hardly at all for |xi| near
// 1/l. On a hard strip under a nearly grazing wave they do so very close to the forward direction.
// The transform is entire, so it is sampled on both sides of such a place, and interpolated. For a
// grating there is a third, since an order can have the wavenumber of a lossless surface wave.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "edge/transform.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class FarField {
  public:
    /// The response must outlive this object.
    explicit FarField(const Response& response, std::optional<Interval> footprint = std::nullopt);

    /// Adds F to `out`.
    void add(std::span<const Direction> directions, std::span<Complex> out) const;
    /// Phi of one cell at some orders, of which the first plane wave is number `first_wave`.
    void at_orders(const detail::Orders& orders, std::int64_t first_wave,
                   std::span<const std::int64_t> indices, std::span<Complex> out) const;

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

    [[nodiscard]] std::size_t pieces() const {
        return edges_.is_wall ? edges_.gaps() : edges_.strips;
    }
    [[nodiscard]] EdgeRange piece(std::size_t index) const {
        return edges_.is_wall ? edges_.of_gap(index) : edges_.of_strip(index);
    }
    /// -1, 1 or both, if the terms cancel there.
    [[nodiscard]] std::vector<double> grazing_centres() const;
    void add_windows(std::size_t index, const std::vector<double>& grazing,
                     std::optional<Transform>& transform);
    [[nodiscard]] Window sample(Transform& transform, std::size_t index, double centre) const;
    [[nodiscard]] ComplexPack through_windows(std::span<const Window> windows,
                                              const Transform& transform) const;
    [[nodiscard]] ComplexPack sum_of_pieces(const Transform& transform) const;
    [[nodiscard]] ComplexPack with_infinite_strips(ComplexPack sum, const Transform& at, Pack xi,
                                                   Pack sine) const;

    const Response& response_;
    const Edges& edges_;
    std::optional<Interval> footprint_;
    Differences differences_;
    /// In the order of their pieces.
    std::vector<Window> windows_;
    /// What directions outside the windows need.
    Counts counts_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
