// The whole density on a strip of a few wavelengths, Psi and both edges' waves, as one set of
// equivalent sources. From clear of the strip they are fewer than its parts would need.
#pragma once

#include <vector>

#include "galerkin/density.hpp"
#include "galerkin/line_sources.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

class ShortStrip {
  public:
    /// A strip that is too long gets no sources, and serves no point.
    ShortStrip(const Density& density, std::size_t strip);

    /// It adds nothing, and returns false, if the sources do not serve a point that sees the
    /// strip's ends so, from a height y.
    [[nodiscard]] bool add(const Station& start, const Station& end, double y,
                           LineSources& sources) const;

  private:
    double length_;
    std::vector<simd::ComplexPack> strengths_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
