// The far field: F = -Phi(cos theta) for a soft screen, and i sin(theta) Phi(cos theta) for a hard
// one, where Phi is the sum of the strips' transforms.
//
// In two places the terms of a strip's transform cancel, and rounding would cost digits. On a strip
// of length l far below a wavelength they do so for all |xi| <= 1, but hardly at all for |xi| near
// 1/l. On a hard strip under a nearly grazing wave they do so very close to the forward direction.
// The transform is entire, so it is sampled on both sides of such a place, and interpolated.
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
    explicit FarField(const Response& response);

    void evaluate(std::span<const Direction> directions, std::span<Complex> out) const;

  private:
    static constexpr std::size_t samples = 16;
    /// A strip's transform for |xi - centre| <= radius, as a Chebyshev series.
    struct Window {
        std::size_t strip;
        double centre;  ///< 0, 1 or -1
        double radius;
        std::array<Complex, samples> coefficients;

        [[nodiscard]] bool covers_every_direction() const { return radius >= 1 + std::abs(centre); }
    };

    [[nodiscard]] std::optional<double> window_centre(const EdgeRange& strip) const;
    [[nodiscard]] Window sample(Transform& transform, std::size_t index, double centre) const;
    [[nodiscard]] ComplexPack through_window(const Window& window,
                                             const Transform& transform) const;
    [[nodiscard]] ComplexPack sum_of_strips(const Transform& transform) const;
    [[nodiscard]] ComplexPack with_infinite_strips(ComplexPack far_field, ComplexPack transform,
                                                   const Transform& at, Pack xi, Pack sine) const;

    const Response& response_;
    const Edges& edges_;
    std::array<DividedDifference, 2> differences_;
    std::vector<Window> windows_;
    /// The modes of each family that directions outside the windows need.
    std::array<std::size_t, 2> counts_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
