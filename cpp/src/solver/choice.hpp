// Which method solves a problem, and which kind of solver stands around it.
#pragma once

#include <memory>

#include "solver/state.hpp"

namespace screenwave::detail {

/// As choose_method, but for one wave alone if it is given.
AnyMethod choose_for(const Scene& scene, const Superposition* wave, double k,
                     std::optional<double> tol);

/// These check the problem, and do not call prepare().
std::shared_ptr<const SolverState> solver_for(const Geometry& geometry, double k,
                                              const AnyMethod& method);
std::shared_ptr<const SolverState> solver_for(const Scene& scene, double k, const AnyMethod& method,
                                              const Superposition* wave = nullptr);

}  // namespace screenwave::detail
