// The corners' waves at a point, summed over every path from a corner to it. With geometrical
// optics they make up the total field, which is smooth although each term jumps.
#pragma once

#include "corner/wave_table.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

/// It keeps room to work in, so each thread needs its own.
class Diffraction {
  public:
    /// With a table, it takes from there what a map of so many points repays.
    Diffraction(const Spectra& spectra, bool with_gradient, const WaveTable* table = nullptr,
                std::size_t points = 0)
        : setting_(spectra.setting()),
          integral_(spectra, with_gradient),
          table_(table),
          points_(static_cast<double>(points)) {}

    /// The gradient is infinite at a vertex where it is singular.
    [[nodiscard]] Value at(const rays::Spot& spot);

  private:
    [[nodiscard]] Value along(std::size_t wedge, const rays::Path& path);

    const Setting& setting_;
    PathIntegral integral_;
    const WaveTable* table_;
    double points_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
