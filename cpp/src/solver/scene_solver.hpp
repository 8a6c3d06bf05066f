// A scene, by CornerWaves or Panels.
#pragma once

#include <memory>

#include "solver/scene_solution.hpp"

namespace screenwave::detail {

class SceneSolver final : public SolverState {
  public:
    SceneSolver(const Scene& scene, double k, const AnyMethod& method);

    [[nodiscard]] const Problem& problem() const override { return setup_->problem; }
    void prepare() const override { factored_->prepare(); }
    [[nodiscard]] States solve_plain(std::span<const Superposition> waves,
                                     const std::optional<BeamScale>& beam) const override;
    [[nodiscard]] Surroundings surroundings() const override;
    [[nodiscard]] bool solves_together() const override { return true; }
    [[nodiscard]] bool is_open(Direction direction) const override {
        return setup_->is_open(direction);
    }
    [[nodiscard]] std::size_t unknowns() const override { return factored_->unknowns(); }

  private:
    std::shared_ptr<const SceneSetup> setup_;
    std::shared_ptr<const SceneFactored> factored_;
};

}  // namespace screenwave::detail
