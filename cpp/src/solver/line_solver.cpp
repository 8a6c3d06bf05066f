#include "solver/line_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/limits.hpp"
#include "solver/line_sum.hpp"
#include "solver/settings.hpp"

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

LineSolver::Solved LineSolver::solve_one(const Wave& wave) const {
    const LineWave checked(*setup_, wave);
    return std::make_shared<LineSolution>(setup_, checked, factored_->solve(checked.incident));
}

std::vector<LineSolver::Solved> LineSolver::solve_each(
    std::span<const Superposition::Term> terms) const {
    std::vector<Solved> solved(terms.size());
    if (as_scene_ == nullptr) {
        parallel_for(terms.size(), problem().costs.solve,
                     [&](std::size_t n) { solved[n] = solve_one(terms[n].wave); });
        return solved;
    }
    std::vector<LineWave> waves;
    std::vector<Incident> incidents;
    for (const Superposition::Term& term : terms) {
        incidents.push_back(waves.emplace_back(*setup_, term.wave).incident);
    }
    const auto scattered = as_scene_->solve_together(incidents);
    for (std::size_t n = 0; n < terms.size(); ++n) {
        solved[n] = std::make_shared<LineSolution>(setup_, waves[n], scattered[n]);
    }
    return solved;
}

std::shared_ptr<const SolutionState> LineSolver::sum_of(std::span<const Superposition::Term> terms,
                                                        std::span<const Solved> solved) const {
    const auto combine = [&](std::span<const Solved> solutions) {
        std::vector<LineSum::Term> weighted;
        weighted.reserve(terms.size());
        for (std::size_t n = 0; n < terms.size(); ++n) {
            weighted.push_back({.weight = terms[n].weight, .solution = solutions[n]});
        }
        return std::make_shared<const LineSum>(problem(), std::move(weighted));
    };
    auto sum = combine(solved);
    const double tol = tolerance(problem().method);
    // Terms that are too rough can hide how far they cancel, so the measure is taken again.
    double reached = tol;
    for (std::size_t digits = 0; reached > limits::tightest_tolerance;) {
        const std::size_t wanted = std::min(sum->digits_lost(), tighter_.size());
        if (wanted <= digits) {
            break;
        }
        digits = wanted;
        reached = std::max(tol / std::pow(10.0, digits), limits::tightest_tolerance);
        const auto& solver = tighter_[digits - 1].get([&] {
            Setup setup = *setup_;
            setup.problem.method = with_tolerance(problem().method, reached);
            return std::make_unique<const LineSolver>(std::move(setup));
        });
        sum = combine(solver->solve_each(terms));
    }
    return sum;
}

std::vector<Solution> LineSolver::solve(std::span<const Superposition> waves) const {
    // One wave can take only microseconds, beside which the lists below would show.
    if (waves.size() == 1 && is_one_wave(waves.front().terms())) {
        return {solution_of(solve_one(waves.front().terms().front().wave))};
    }
    Terms terms;
    std::vector<std::size_t> ends;
    for (const Superposition& wave : waves) {
        const Terms own = distinct_terms(wave);
        terms.insert(terms.end(), own.begin(), own.end());
        ends.push_back(terms.size());
    }
    const std::vector<Solved> solved = solve_each(terms);
    std::vector<Solution> solutions;
    solutions.reserve(waves.size());
    std::size_t start = 0;
    for (const std::size_t end : ends) {
        const auto own = std::span(terms).subspan(start, end - start);
        solutions.push_back(solution_of(
            is_one_wave(own) ? solved[start]
                             : sum_of(own, std::span(solved).subspan(start, own.size()))));
        start = end;
    }
    return solutions;
}

}  // namespace screenwave::detail
