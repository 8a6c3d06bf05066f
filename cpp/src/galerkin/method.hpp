// The hybrid numerical-asymptotic hp Galerkin method, for plane waves on finite soft strips.
// docs/galerkin.md describes it.
#pragma once

#include <memory>

#include "core/method.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// The result is a detail::GalerkinFactored. Throws std::invalid_argument if the system would be
/// too large, or an element too small.
std::shared_ptr<const detail::Factored> factor(const detail::Screen& screen,
                                               const Galerkin& settings);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
