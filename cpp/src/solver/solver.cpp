#include <algorithm>
#include <cmath>
#include <screenwave/solver.hpp>

#include "base/message.hpp"
#include "base/parallel.hpp"
#include "base/resources.hpp"
#include "solver/beam_solution.hpp"
#include "solver/choice.hpp"
#include "solver/settings.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave {
namespace {

const detail::GalerkinFactored& galerkin(const detail::SolverState& state, const char* name) {
    if (state.galerkin() == nullptr) {
        detail::refuse(name, " belongs to the Galerkin method, and this solver uses ",
                       state.problem().method.name());
    }
    return *state.galerkin();
}

/// The monostatic far fields of waves that are solved together.
void look_back(const detail::SolverState& state, std::span<const double> theta, Complex* out,
               detail::WorstShortfall& worst) {
    std::vector<Superposition> waves;
    std::vector<Complex*> places;
    for (const double angle : theta) {
        const Direction from{.x = std::cos(angle), .y = std::sin(angle)};
        if (std::isfinite(angle) && state.is_open(from)) {
            waves.emplace_back(PlaneWave::from_direction(-from.x, -from.y));
            places.push_back(out);
        }
        *out++ = detail::not_a_number;
    }
    const std::vector<Solution> solutions = state.solve(waves);
    const double seconds_each = state.problem().costs.direction;
    detail::parallel_for(solutions.size(), seconds_each, [&](std::size_t n) {
        *places[n] = solutions[n].monostatic();
        worst.add(solutions[n].shortfall());
    });
}

}  // namespace

std::vector<Solution> detail::SolverState::solve(std::span<const Superposition> waves) const {
    const auto is_plain = [](const Superposition& wave) { return wave.beams().empty(); };
    std::vector<Solution> solutions;
    solutions.reserve(waves.size());
    for (auto first = waves.begin(); first != waves.end();) {
        const auto beam = std::find_if_not(first, waves.end(), is_plain);
        if (beam == first) {
            solutions.push_back(
                Solution(std::make_shared<BeamSolution>(shared_from_this(), *first++)));
            continue;
        }
        for (auto& state : solve_plain({first, beam}, std::nullopt)) {
            solutions.push_back(Solution(std::move(state)));
        }
        first = beam;
    }
    return solutions;
}

std::shared_ptr<const detail::SolverState> detail::prepared(const Geometry& geometry, double k,
                                                            const AnyMethod& method) {
    auto state = solver_for(geometry, k, method);
    state->prepare();
    return state;
}

Solver::Solver(const Geometry& geometry, double k, const Method& method)
    : state_(detail::prepared(geometry, k, method)) {}

Solver::Solver(const Scene& scene, double k, const AnyMethod& method)
    : state_(detail::solver_for(scene, k, method)) {
    state_->prepare();
}

Solution Solver::solve(const Wave& wave) const { return solve(Superposition(wave)); }

std::vector<Solution> Solver::solve(const std::vector<Wave>& waves) const {
    return solve_sums({waves.begin(), waves.end()});
}

std::vector<Solution> Solver::solve_sums(const std::vector<Superposition>& waves) const {
    if (waves.size() > 1) {
        // Each solution holds at least its unknowns.
        detail::require_memory(
            static_cast<double>(sizeof(Complex) * unknowns()) * static_cast<double>(waves.size()),
            detail::message("the solutions for ", waves.size(), " waves"),
            "solve for fewer at a time");
    }
    return state_->solve(waves);
}

std::optional<Shortfall> Solver::monostatic(std::size_t count, const double* theta,
                                            Complex* out) const {
    // Enough waves to fill a matrix product, and few enough for their solutions to take no room.
    constexpr std::size_t batch = 64;
    detail::WorstShortfall worst;
    if (state_->solves_together()) {
        for (std::size_t first = 0; first < count; first += batch) {
            look_back(*state_, {theta + first, std::min(batch, count - first)}, out + first, worst);
        }
    } else {
        detail::parallel_for(count, state_->problem().costs.solve, [&](std::size_t index) {
            look_back(*state_, {theta + index, 1}, out + index, worst);
        });
    }
    return worst.get();
}

std::size_t Solver::unknowns() const { return state_->unknowns(); }

const Method& Solver::method() const { return detail::as_method(state_->problem().method); }

std::string Solver::method_name() const { return state_->problem().method.name(); }

std::vector<Complex> Solver::matrix() const { return galerkin(*state_, "matrix").matrix(); }

double Solver::condition_number() const {
    return galerkin(*state_, "condition_number").condition_number();
}

Solution detail::solve_once(const Geometry& geometry, const Superposition& wave, double k,
                            const AnyMethod& method) {
    return solver_for(geometry, k, method)->solve({&wave, 1}).front();
}

Solution solve(const Geometry& geometry, const Wave& wave, double k, const Method& method) {
    return detail::solve_once(geometry, wave, k, method);
}

Solution solve(const Scene& scene, const Superposition& wave, double k, const AnyMethod& method) {
    return detail::solver_for(scene, k, method, &wave)->solve({&wave, 1}).front();
}

}  // namespace screenwave
