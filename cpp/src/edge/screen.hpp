// What a screen scatters: a checked solve, and further ones for points beyond its reach.
#pragma once

#include <memory>

#include "edge/systems.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

std::shared_ptr<const detail::EdgeScattered> solve_screen(std::shared_ptr<const Systems> systems,
                                                          detail::Lighting lighting);

}  // namespace screenwave::SCREENWAVE_ISA::edge
