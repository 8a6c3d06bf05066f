// The wave of distant panels within a disc, by Graf's addition theorem. For a point (r, phi) and a
// source (rho, psi), both from the disc's centre,
//
//     G = sum over m of V[m] J[m](r) exp(i m phi),      V[m] = (i/4) H[m](rho) exp(-i m psi),
//
// and the derivative of V[m] along the source's normal n = nx + i ny is
// (conj(n) V[m-1] - n V[m+1]) / 2. Lengths are in radians, unless they are the user's coordinates.
#pragma once

#include <span>

#include "algebra/matrix.hpp"
#include "panels/kernel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

class LocalSeries {
  public:
    /// For the disc that holds these points, and the kernel of free space.
    LocalSeries(const Kernel& kernel, std::span<const double> x, std::span<const double> y);

    [[nodiscard]] std::size_t terms() const { return 2 * order_ + 1; }
    /// How many Gauss nodes of a panel serve for the whole disc. None, if it is too close.
    [[nodiscard]] std::size_t nodes_for(const Panel& panel) const;
    /// The coefficients of G and of its derivative by the point, across the panel: a row for each
    /// term, and a column for each of its Gauss nodes.
    void expand(const Panel& panel, const algebra::View& value, const algebra::View& across) const;
    /// The terms themselves: a row for each point.
    [[nodiscard]] algebra::Matrix at(std::span<const double> x, std::span<const double> y) const;

  private:
    const Kernel* kernel_;
    Point centre_;
    double radius_;
    std::size_t order_;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
