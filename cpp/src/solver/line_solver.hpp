// A screen, an aperture, a grating, or a scene on one line, by any method.
#pragma once

#include <memory>
#include <span>

#include "solver/line_solution.hpp"
#include "solver/scene_strips.hpp"

namespace screenwave::detail {

class LineSolver final : public SolverState {
  public:
    explicit LineSolver(Setup setup);

    [[nodiscard]] const Problem& problem() const override { return setup_->problem; }
    void prepare() const override;
    [[nodiscard]] States solve_plain(std::span<const Superposition> waves,
                                     const std::optional<BeamScale>& beam) const override;
    [[nodiscard]] Surroundings surroundings() const override { return surroundings_of(*setup_); }
    [[nodiscard]] bool solves_together() const override { return as_scene_ != nullptr; }
    [[nodiscard]] std::size_t unknowns() const override { return factored_->unknowns(); }
    [[nodiscard]] const GalerkinFactored* galerkin() const override;

  private:
    [[nodiscard]] std::shared_ptr<const Scattered> scatter(Lighting lighting) const;
    [[nodiscard]] std::shared_ptr<const LineSolution> solution_of(
        LineWave wave, std::shared_ptr<const Scattered> scattered) const;

    std::shared_ptr<const Setup> setup_;
    std::shared_ptr<const Factored> factored_;
    /// The same, if the method is CornerWaves or Panels.
    const SceneStrips* as_scene_ = nullptr;
};

}  // namespace screenwave::detail
