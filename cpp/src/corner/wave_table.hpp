// Each corner's wave as Chebyshev series in theta and log r, for maps of many points.
//
// A cell spans a factor of four in r. In theta, cells halve towards each shadow boundary until they
// are as narrow as the wave's transition there. Each is made when it is first needed.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "algebra/chebyshev.hpp"
#include "base/parallel.hpp"
#include "corner/path_integral.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

class WaveTable {
  public:
    WaveTable(const Spectra& spectra, bool with_gradient);

    /// As PathIntegral::at, for a distance in the twin's unit. There is none where a cell would not
    /// repay its making, in a map of so many points, or where its series has not converged.
    [[nodiscard]] std::optional<Value> at(std::size_t wedge, double theta, double distance,
                                          double points) const;

  private:
    /// The coefficients of the value, then of each derivative. A row is a degree in theta.
    using Cell = std::vector<algebra::Matrix>;

    /// Those from a boundary halfway to the next. Under a sum of many waves, most are never made.
    using Cells = std::unique_ptr<detail::Lazy<Cell>[]>;

    struct Sheet {
        /// The faces, and the shadow boundaries between them, in order.
        std::vector<double> boundaries;
        std::unique_ptr<detail::Lazy<Cells>[]> ends;
    };

    [[nodiscard]] Sheet sheet_of(std::size_t wedge) const;
    /// It is empty if it has not converged.
    [[nodiscard]] Cell tabulate(std::size_t wedge, double middle, double half_width,
                                double nearest) const;

    const Spectra& spectra_;
    bool with_gradient_;
    std::size_t terms_;
    algebra::ChebyshevAnalysis analysis_;
    std::unique_ptr<detail::Lazy<Sheet>[]> sheets_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
