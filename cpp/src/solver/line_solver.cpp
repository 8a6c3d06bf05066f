#include "solver/line_solver.hpp"

#include <utility>
#include <vector>

#include "solver/settings.hpp"
#include "solver/term_by_term.hpp"

namespace screenwave::detail {

LineSolver::LineSolver(Setup setup) {
    const AnyMethod& method = setup.problem.method;
    if (const auto* galerkin = method.get_if<Galerkin>()) {
        factored_ = methods().galerkin(setup.screen, *galerkin);
    } else if (method.get_if<EdgeWaves>() == nullptr) {
        auto strips = std::make_shared<const SceneStrips>(setup.screen, method);
        as_scene_ = strips.get();
        factored_ = std::move(strips);
    } else {
        factored_ = methods().edge_waves(setup.screen, EdgeWaves{tolerance(method)});
    }
    setup.problem.costs = factored_->costs();
    setup_ = std::make_shared<const Setup>(std::move(setup));
}

void LineSolver::prepare() const {
    if (as_scene_ != nullptr) {
        as_scene_->prepare();
    }
}

const GalerkinFactored* LineSolver::galerkin() const {
    return problem().method.get_if<Galerkin>() != nullptr
               ? static_cast<const GalerkinFactored*>(factored_.get())
               : nullptr;
}

std::shared_ptr<const Scattered> LineSolver::scatter(Lighting lighting) const {
    if (as_scene_ != nullptr) {
        return as_scene_->solve_together({&lighting.terms, 1}, lighting.least_peak).front();
    }
    if (galerkin() != nullptr) {
        return solve_term_by_term(*factored_, std::move(lighting));
    }
    return static_cast<const EdgeFactored&>(*factored_).solve_sum(std::move(lighting));
}

std::shared_ptr<const LineSolution> LineSolver::solution_of(
    LineWave wave, std::shared_ptr<const Scattered> scattered) const {
    LineSolution::Filling filling;
    if (setup_->by_babinet() && wave.is_two_sided()) {
        filling = [self = shared_from_this(), this](const Lighting& all) { return scatter(all); };
    }
    return std::make_shared<LineSolution>(setup_, std::move(wave), std::move(scattered),
                                          std::move(filling));
}

SolverState::States LineSolver::solve_plain(std::span<const Superposition> waves,
                                            const std::optional<BeamScale>& beam) const {
    States solutions(waves.size());
    if (as_scene_ == nullptr || beam) {
        const auto solve_one = [&](std::size_t n) {
            LineWave wave(*setup_, waves[n], beam);
            auto scattered = scatter(wave.to_solve(*setup_));
            solutions[n] = solution_of(std::move(wave), std::move(scattered));
        };
        waves.size() == 1 ? solve_one(0)
                          : parallel_for(waves.size(), problem().costs.solve, solve_one);
        return solutions;
    }
    std::vector<LineWave> checked;
    std::vector<IncidentSum> sums;
    for (const Superposition& wave : waves) {
        sums.push_back(checked.emplace_back(*setup_, wave, beam).to_solve(*setup_).terms);
    }
    const auto scattered = as_scene_->solve_together(sums, 0.0);
    for (std::size_t n = 0; n < waves.size(); ++n) {
        solutions[n] = solution_of(std::move(checked[n]), scattered[n]);
    }
    return solutions;
}

}  // namespace screenwave::detail
