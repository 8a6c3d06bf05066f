// The far field: F = -Phi(cos theta) for a soft screen, and i sin(theta) Phi(cos theta) for a hard
// one, where Phi is the sum of the strips' transforms.
//
// On a strip of length l far below a wavelength, the two edges' terms cancel to a part in 1/l^2 for
// |xi| <= 1, but hardly at all for |xi| near 1/l. The transform is entire, so such a strip is
// sampled out there and interpolated back.
#pragma once

#include <array>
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
    /// Chebyshev coefficients of a short strip's transform.
    using Series = std::array<Complex, samples>;

    [[nodiscard]] bool is_short(const EdgeRange& strip) const;
    [[nodiscard]] Series sample(Transform& transform, std::size_t left_edge) const;
    [[nodiscard]] ComplexPack sum_of_strips(const Transform& transform, Pack xi) const;
    [[nodiscard]] ComplexPack with_infinite_strips(ComplexPack far_field, ComplexPack transform,
                                                   const Transform& at, Pack xi, Pack sine) const;

    const Response& response_;
    const Edges& edges_;
    std::array<DividedDifference, 2> differences_;
    std::vector<Series> short_strips_;
    /// The modes of each family that the other strips need.
    std::array<std::size_t, 2> counts_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
