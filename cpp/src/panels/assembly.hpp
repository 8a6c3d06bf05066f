// The Galerkin matrix of a mesh, which is complex symmetric.
#pragma once

#include "algebra/cholesky.hpp"
#include "panels/mesh.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

algebra::Triangle assemble(const Mesh& mesh);

/// The integrals over a panel of the shapes of one jump times those of another.
class Mass {
  public:
    Mass(const Panel& panel, Jump rows, Jump columns);
    double operator()(std::size_t row, std::size_t column) const {
        return scale_ * table_(row, column);
    }

  private:
    const algebra::RealMatrix& table_;
    double scale_;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
