// The corners' waves at a point: for each path from a corner to it, the integral of
// exp(i r cosh tau) A(theta + i tau). With geometrical optics they make up the total field.
#pragma once

#include "corner/spectra.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

/// It keeps room to work in, so each thread needs its own.
class Diffraction {
  public:
    Diffraction(const Spectra& spectra, bool with_gradient)
        : spectra_(spectra), with_gradient_(with_gradient) {}

    /// The gradient is infinite at a vertex where it is singular.
    [[nodiscard]] Value at(const rays::Spot& spot);

  private:
    /// Its x is the derivative along the path, and its y that towards greater theta.
    [[nodiscard]] Value along_path(std::size_t wedge, const rays::Bearing& departure, double length);

    const Spectra& spectra_;
    bool with_gradient_;
    Departures departures_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
