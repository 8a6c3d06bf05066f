#include <algorithm>
#include <cmath>
#include <screenwave/solver.hpp>

#include "base/message.hpp"
#include "solver/checks.hpp"
#include "solver/state.hpp"

namespace screenwave {
namespace {

using detail::Setup;

Setup describe(const Geometry& geometry, double k, const Method& method) {
    const std::vector<Interval>& strips = geometry.intervals();
    const bool soft = (geometry.boundary() == Boundary::soft) == (geometry.kind() == Kind::screen);
    const Interval& first = strips.front();
    const Interval& last = strips.back();
    return {
        .geometry = geometry,
        .screen = {.strips = strips, .boundary = soft ? Boundary::soft : Boundary::hard, .k = k},
        .method = method,
        .costs = {},
        .extent = {.start = std::isfinite(first.start) ? first.start : first.end,
                   .end = std::isfinite(last.end) ? last.end : last.start}};
}

std::shared_ptr<const detail::Factored> factor(const Setup& setup) {
    if (const auto* galerkin = std::get_if<Galerkin>(&setup.method)) {
        return detail::methods().galerkin(setup.screen, *galerkin);
    }
    return detail::methods().edge_waves(setup.screen, std::get<EdgeWaves>(setup.method));
}

/// Tells of both, the worse first, since mending one cause leaves the other.
void add_cause(std::optional<Shortfall>& kept, std::optional<Shortfall> other) {
    if (other && (!kept || other->error > kept->error)) {
        kept.swap(other);
    }
    if (kept && other) {
        kept->message += ". Also, " + other->message;
    }
}

const detail::GalerkinFactored& galerkin(const detail::SolverState& state, const char* name) {
    if (!std::holds_alternative<Galerkin>(state.setup->method)) {
        detail::refuse(name, " belongs to the Galerkin method, and this solver uses EdgeWaves");
    }
    return static_cast<const detail::GalerkinFactored&>(*state.factored);
}

}  // namespace

Solver::Solver(const Geometry& geometry, double k, const Method& method) {
    auto setup = std::make_shared<Setup>(describe(geometry, k, method));
    detail::check_problem(*setup);
    auto factored = factor(*setup);
    setup->costs = factored->costs();
    state_ = std::make_shared<detail::SolverState>(
        detail::SolverState{.setup = std::move(setup), .factored = std::move(factored)});
}

Solution Solver::solve(const Wave& wave) const {
    const Setup& setup = *state_->setup;
    const double k = setup.screen.k;
    auto solution = std::shared_ptr<detail::SolutionState>(  // NOLINT(modernize-make-shared)
        new detail::SolutionState{.setup = state_->setup, .wave = wave});

    const Point origin = setup.geometry.origin();
    constexpr const char* placement = "the distance from the origin to the placed geometry";
    solution->shortfall = detail::rounding_shortfall(
        detail::phase_rounding(k, std::hypot(origin.x, origin.y), placement),
        std::max(detail::tolerance(setup.method), detail::notable_rounding), placement);
    solution->placement_error = solution->shortfall ? solution->shortfall->error : 0.0;

    const char* what = "the span of the geometry";
    double distance = setup.phase_distance();
    if (const auto* plane = std::get_if<PlaneWave>(&wave)) {
        const Direction direction = plane->direction();
        const auto [x, y] = setup.to_local(direction);
        // The rounding of an angle of a few turns must not decide which side of a wall is lit.
        constexpr double grazing = 4e-15;
        solution->incident = Direction{.x = x, .y = std::abs(y) <= grazing ? -0.0 : y};
        solution->phase = std::polar(1.0, k * (direction.x * origin.x + direction.y * origin.y));
    } else {
        const Point source = setup.to_local(std::get<LineSource>(wave).position());
        solution->incident = source;
        if (setup.furthest_edge(source) > distance) {
            what = "the distance to the line source";
            distance = setup.furthest_edge(source);
        }
    }
    detail::check_wave(setup, solution->incident);
    solution->rounding = detail::phase_rounding(k, distance, what);
    solution->scattered = state_->factored->solve(solution->incident);
    detail::keep_worse(
        solution->shortfall,
        detail::rounding_shortfall(solution->rounding, detail::tolerance(setup.method), what));
    add_cause(solution->shortfall, solution->scattered->shortfall());
    return Solution(std::move(solution));
}

std::vector<Solution> Solver::solve(const std::vector<Wave>& waves) const {
    std::vector<Solution> solutions(waves.size(), Solution(nullptr));
    detail::parallel_for(waves.size(), state_->setup->costs.solve,
                         [&](std::size_t index) { solutions[index] = solve(waves[index]); });
    return solutions;
}

std::optional<Shortfall> Solver::monostatic(std::size_t count, const double* theta,
                                            Complex* out) const {
    detail::WorstShortfall worst;
    detail::parallel_for(count, state_->setup->costs.solve, [&](std::size_t index) {
        if (!std::isfinite(theta[index])) {
            out[index] = detail::not_a_number;
            return;
        }
        const Solution solution =
            solve(PlaneWave::from_direction(-std::cos(theta[index]), -std::sin(theta[index])));
        out[index] = solution.monostatic();
        worst.add(solution.shortfall());
    });
    return worst.get();
}

std::size_t Solver::unknowns() const { return state_->factored->unknowns(); }

const Method& Solver::method() const { return state_->setup->method; }

std::vector<Complex> Solver::matrix() const { return galerkin(*state_, "matrix").matrix(); }

double Solver::condition_number() const {
    return galerkin(*state_, "condition_number").condition_number();
}

Solution solve(const Geometry& geometry, const Wave& wave, double k, const Method& method) {
    return Solver(geometry, k, method).solve(wave);
}

}  // namespace screenwave
