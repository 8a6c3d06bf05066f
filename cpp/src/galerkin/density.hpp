// A solution on the strips, with k = 1. At s on the strip (a, b) the density is
//     Psi(s) + A+(s - a) exp(i (s - a)) + A-(b - s) exp(i (b - s)),
// where each amplitude A is a Legendre series on each element of its edge's mesh.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "galerkin/layout.hpp"
#include "galerkin/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// Edge 0 is a strip's left edge, and edge 1 its right.
class Density {
  public:
    /// `solved` is a column in the order of the chain's rows.
    Density(std::shared_ptr<const Layout> layout, Direction wave, Matrix solved);

    [[nodiscard]] const Layout& layout() const { return *layout_; }
    [[nodiscard]] Direction wave() const { return wave_; }

    /// The Legendre coefficients of an amplitude, element by element.
    [[nodiscard]] const Complex* series(std::size_t strip, std::size_t edge) const {
        return &series_[(2 * strip + edge) * edge_unknowns_];
    }
    /// At t radians from its edge.
    [[nodiscard]] Complex amplitude(std::size_t strip, std::size_t edge, double t) const;
    /// The two edge waves as a column for the chain of another layout, whose mesh contains ours.
    [[nodiscard]] Matrix expanded_on(const Layout& finer) const;

  private:
    std::shared_ptr<const Layout> layout_;
    Direction wave_;
    std::size_t edge_unknowns_;
    std::vector<Complex> series_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
