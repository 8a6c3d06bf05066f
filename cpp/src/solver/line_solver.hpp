// A screen, an aperture, or a scene on one line, by any method.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "base/parallel.hpp"
#include "solver/line_solution.hpp"
#include "solver/scene_strips.hpp"
#include "solver/terms.hpp"

namespace screenwave::detail {

class LineSolver final : public SolverState {
  public:
    explicit LineSolver(Setup setup);

    [[nodiscard]] const Problem& problem() const override { return setup_->problem; }
    void prepare() const override;
    [[nodiscard]] std::vector<Solution> solve(std::span<const Superposition> waves) const override;
    [[nodiscard]] bool solves_together() const override { return as_scene_ != nullptr; }
    [[nodiscard]] std::size_t unknowns() const override { return factored_->unknowns(); }
    [[nodiscard]] const GalerkinFactored* galerkin() const override;

  private:
    using Solved = std::shared_ptr<const LineSolution>;

    [[nodiscard]] Solved solve_one(const Wave& wave) const;
    /// Takes no notice of the weights.
    [[nodiscard]] std::vector<Solved> solve_each(std::span<const Superposition::Term> terms) const;
    /// Solves the terms again to a tighter tolerance if they cancel.
    [[nodiscard]] std::shared_ptr<const SolutionState> sum_of(
        std::span<const Superposition::Term> terms, std::span<const Solved> solved) const;

    std::shared_ptr<const Setup> setup_;
    std::shared_ptr<const Factored> factored_;
    /// The same, if the method is CornerWaves or Panels.
    const SceneStrips* as_scene_ = nullptr;
    /// The same problem with a tolerance that is 10, 100, ... times tighter.
    std::array<Lazy<std::unique_ptr<const LineSolver>>, 14> tighter_;
};

}  // namespace screenwave::detail
