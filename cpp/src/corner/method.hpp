// The corner-wave method: the geometrical theory of diffraction, made exact. docs/corner-waves.md
// derives it.
#pragma once

#include <memory>

#include "base/scene_method.hpp"
#include "rays/network.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

std::shared_ptr<const detail::SceneFactored> factor(
    std::shared_ptr<const detail::rays::Network> network, double k, const CornerWaves& method);

/// Roughly, for one solve with its check. It is infinite if the method would refuse.
double seconds(std::shared_ptr<const detail::rays::Network> network, double k,
               const CornerWaves& method);

}  // namespace screenwave::SCREENWAVE_ISA::corner
