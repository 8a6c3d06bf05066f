// The scattered field, minus the integral of (i/4) H0(r) density(s) ds, at a cost free of k.
//
// It is the sum, strip by strip, of the potentials of Psi and of the two edges' waves.
#pragma once

#include <vector>

#include "base/method.hpp"
#include "base/parallel.hpp"
#include "galerkin/density.hpp"
#include "galerkin/edge_wave.hpp"
#include "galerkin/short_strip.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

class Field {
  public:
    /// The density must outlive this.
    explicit Field(const Density& density);

    /// Points and gradients are in the user's unit of length.
    void evaluate(const detail::FieldBlock& block) const;

  private:
    class PointSum;

    /// What many points repay. `edges` may stop short of the last strip.
    struct Shortcuts {
        /// The series of Psi, as each edge sees it.
        std::vector<RaySeries> optics;
        std::vector<EdgeWave::Rays> edges;
        std::vector<ShortStrip> strips;
    };

    [[nodiscard]] Shortcuts find_shortcuts() const;

    const Density& density_;
    std::vector<EdgeWave> edges_;
    detail::Lazy<Shortcuts> shortcuts_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
