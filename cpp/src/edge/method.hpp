#pragma once

#include <memory>

#include "core/method.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

std::shared_ptr<const detail::Factored> factor(const detail::Screen& screen,
                                               const EdgeWaves& settings);

}  // namespace screenwave::SCREENWAVE_ISA::edge
