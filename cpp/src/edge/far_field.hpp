// The far field: F = -Phi(cos theta) for a soft screen, and i sin(theta) Phi(cos theta) for a hard
// one, where Phi is the sum of the strips' transforms.
#pragma once

#include <optional>
#include <span>

#include "edge/pieces.hpp"
#include "edge/spectrum.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class FarField {
  public:
    /// The response must outlive this object.
    explicit FarField(const Response& response, std::optional<Interval> footprint = std::nullopt);

    /// Adds F to `out`. A table stands for the finite pieces.
    void add(std::span<const Direction> directions, std::span<Complex> out,
             const Spectrum* table = nullptr) const;
    /// Phi of one cell at some orders, of which the first plane wave is number `first_wave`.
    void at_orders(const detail::Orders& orders, std::int64_t first_wave,
                   std::span<const std::int64_t> indices, std::span<Complex> out) const;

    /// That of a table, unless making one would cost more than so many directions.
    [[nodiscard]] std::optional<Spectrum::Scope> scope_for(std::size_t directions,
                                                           double tolerance) const;

  private:
    [[nodiscard]] ComplexPack with_infinite_strips(ComplexPack sum, const Transform& at, Pack xi,
                                                   Pack sine) const;

    const Response& response_;
    const Edges& edges_;
    PieceKind kind_;
    Pieces pieces_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
