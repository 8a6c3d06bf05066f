// What a grating scatters: a checked solve for each plane wave.
#pragma once

#include <memory>

#include "edge/systems.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

std::shared_ptr<const detail::EdgeScattered> solve_grating(const Systems& systems,
                                                           const detail::IncidentSum& waves);

}  // namespace screenwave::SCREENWAVE_ISA::edge
