// The scattered field, minus the integral of (i/4) H0(r) density(s) ds, at a cost free of k.
//
// potential.hpp integrates Psi strip by strip, and each edge's wave element by element, from the
// largest inwards. As soon as all that remains of an edge's mesh is small, in phase and against its
// distance from the point, a few equivalent sources stand for it. They have the same moments.
#pragma once

#include <vector>

#include "base/method.hpp"
#include "galerkin/density.hpp"
#include "simd/complex.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

class Field {
  public:
    /// The density must outlive this.
    explicit Field(const Density& density);

    /// Points and gradients are in the user's unit of length.
    void evaluate(const detail::FieldBlock& block) const;

  private:
    const Density& density_;
    /// For each edge and element, the strengths that stand for the mesh up to that element's end.
    std::vector<simd::ComplexPack> sources_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
