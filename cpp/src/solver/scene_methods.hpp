// Starts either of the methods that take scenes, or says why it cannot take this one.
#pragma once

#include <memory>
#include <screenwave/any_method.hpp>

#include "rays/network.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {

/// The rays between a scene's corners, which the scene keeps. Tracing goes by stages, and starts no
/// further one that may take longer than `seconds`. There must be no objection to the layout.
std::shared_ptr<const rays::Network> traced(const Scene& scene, double seconds = infinity);

/// The method is CornerWaves or Panels.
std::shared_ptr<const SceneFactored> factor_scene(const Scene& scene, double k,
                                                  const AnyMethod& method);
std::shared_ptr<const SceneFactored> factor_layout(const std::shared_ptr<const Layout>& layout,
                                                   double k, const AnyMethod& method);

}  // namespace screenwave::detail
