// The fields of many waves that share a mesh.
//
// The wave of each shape is found once, and a product with the waves' coefficients does the rest.
// Points are sorted into compact leaves, and all the panels that are far from a leaf reach it
// through one local series.
#pragma once

#include <deque>

#include "panels/layer.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

struct LayeredWave {
    /// One for each panel of the mesh.
    const std::deque<Layer>* layers;
    /// A value for each point.
    Complex* out;
};

void add_many_fields(const Mesh& mesh, std::span<const Kernel> kernels,
                     std::span<const LayeredWave> waves, std::span<const double> x,
                     std::span<const double> y);

}  // namespace screenwave::SCREENWAVE_ISA::panels
