#include "solver/scene_solver.hpp"

#include <utility>

#include "base/limits.hpp"
#include "solver/scene_methods.hpp"
#include "solver/settings.hpp"

namespace screenwave::detail {

SceneSolver::SceneSolver(const Scene& scene, double k, const AnyMethod& method) {
    SceneSetup setup{.problem = {.method = method, .k = k},
                     .plan = plan_of(scene),
                     .box = box_of(*layout_of(scene))};
    const Layout& layout = setup.layout();
    phase_rounding(k, setup.span(), "the span of the scene");
    for (const Segment& segment : layout.segments) {
        if (k * segment.length < limits::smallest_phase) {
            refuse_length(k, "segment", point_text(layout.vertices[segment.start]),
                          point_text(layout.vertices[segment.end]));
        }
    }
    factored_ = factor_scene(scene, k, method);
    setup.problem.costs = factored_->costs();
    setup_ = std::make_shared<const SceneSetup>(std::move(setup));
}

Surroundings SceneSolver::surroundings() const { return surroundings_of(setup_->layout()); }

SolverState::States SceneSolver::solve_plain(std::span<const Superposition> waves,
                                             const std::optional<BeamScale>& beam) const {
    std::vector<SceneWave> checked;
    std::vector<IncidentSum> sums;
    for (const Superposition& wave : waves) {
        sums.push_back(checked.emplace_back(*setup_, wave, beam).terms);
    }
    const auto scattered = factored_->solve(sums, beam ? beam->least_peak : 0.0);
    States solutions;
    solutions.reserve(waves.size());
    for (std::size_t n = 0; n < waves.size(); ++n) {
        solutions.push_back(
            std::make_shared<SceneSolution>(setup_, std::move(checked[n]), scattered[n]));
    }
    return solutions;
}

}  // namespace screenwave::detail
