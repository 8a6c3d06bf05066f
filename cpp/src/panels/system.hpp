// A mesh's factored system, which solves for waves and measures the error of each answer.
//
// The error has two parts. That of the mesh is below the difference from the solution without the
// check's shapes, which the corner of the same factors gives. That of quadrature and rounding is
// the answer to a load of their size. Both pass through the whole system, so a resonance magnifies
// the estimate as it does the error.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "algebra/cholesky.hpp"
#include "panels/incident.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

struct Errors {
    /// On the walls, where it is largest, relative to the incident amplitude.
    double field = 0.0;
    /// Relative to the peak.
    double far_field = 0.0;

    [[nodiscard]] double worse() const {
        return std::isnan(field + far_field) ? unbounded : std::max(field, far_field);
    }
};

struct Answer {
    std::shared_ptr<const Mesh> mesh;
    algebra::Matrix unknowns;
    Errors of_mesh;
    Errors of_rounding;

    [[nodiscard]] double error() const { return of_mesh.worse() + of_rounding.worse(); }
};

class System {
  public:
    explicit System(std::shared_ptr<const Mesh> mesh);

    static double bytes(double unknowns);

    [[nodiscard]] std::vector<Answer> solve(std::span<const IncidentWaves* const> waves,
                                            double least_peak) const;

  private:
    [[nodiscard]] Errors measure(const algebra::ConstView& difference,
                                 std::span<const double> amplitudes, double peak) const;
    [[nodiscard]] double largest_far_field(const algebra::ConstView& column) const;

    std::shared_ptr<const Mesh> mesh_;
    algebra::Cholesky factors_;
    /// A row gives F in one direction: by reciprocity, it is the load of the wave from there.
    algebra::Matrix probes_;
    /// The relative error of the factored matrix.
    double noise_ = 0.0;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
