// The entry points of one instruction set. This file is compiled once for each.
#include "base/method.hpp"
#include "corner/method.hpp"
#include "edge/method.hpp"
#include "galerkin/method.hpp"
#include "panels/method.hpp"

namespace screenwave::SCREENWAVE_ISA {

// Constant initialisation: no code of this level may run before the processor is checked.
extern constinit const detail::Methods methods{.instruction_set = SCREENWAVE_ISA_NAME,
                                               .galerkin = galerkin::factor,
                                               .edge_waves = edge::factor,
                                               .panels = panels::factor,
                                               .corner_waves = corner::factor,
                                               .panels_seconds = panels::seconds,
                                               .corner_waves_seconds = corner::seconds};

}  // namespace screenwave::SCREENWAVE_ISA
