// The panel method: an hp Galerkin boundary element method for any scene. docs/panels.md derives
// it.
#pragma once

#include <memory>

#include "base/scene_method.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

std::shared_ptr<const detail::SceneFactored> factor(std::shared_ptr<const detail::Layout> layout,
                                                    double k, const Panels& method);

/// Roughly, for one solve with its check, if the scene is all soft or all hard.
double seconds(const detail::Layout& layout, double k, const Panels& method);

}  // namespace screenwave::SCREENWAVE_ISA::panels
