// The edge-wave method. docs/edge-waves.md derives it.
//
// Each edge is a half-plane problem, which Wiener-Hopf factorisation solves exactly, and it talks
// only to its two neighbours, through a few dozen decaying waves.
#pragma once

#include <memory>

#include "base/edge_method.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

std::shared_ptr<const detail::EdgeFactored> factor(const detail::Screen& screen,
                                                   const EdgeWaves& settings);

}  // namespace screenwave::SCREENWAVE_ISA::edge
