// The hybrid numerical-asymptotic hp Galerkin method, for plane waves on finite soft strips.
// docs/galerkin.md describes it.
#pragma once

#include <memory>

#include "base/method.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// The result is a detail::GalerkinFactored. galerkin/checks.hpp has what is refused.
std::shared_ptr<const detail::Factored> factor(const detail::Screen& screen,
                                               const Galerkin& settings);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
