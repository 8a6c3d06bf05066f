// The integrals between any two panels.
//
// Far apart, the kernel is interpolated at the Gauss nodes of both. Close together, the inner
// integral is done by product integration. As a function of the target it is then singular only at
// the source's two ends, however close the panels lie, and the outer rule is graded towards those.
// A vertex's panel is cut until one of these applies, unless both share the vertex.
#pragma once

#include "panels/blocks.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// For a mirrored kernel, `test` is the image of a panel.
void add_pair(const Blocks& out, const Panel& test, const Panel& source, const Kernel& kernel,
              Scratch& scratch);

}  // namespace screenwave::SCREENWAVE_ISA::panels
