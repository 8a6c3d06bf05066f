#pragma once

#include <memory>

#include "core/method.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

std::shared_ptr<const detail::Factored> factor(const detail::Screen& screen,
                                               const Galerkin& settings);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
