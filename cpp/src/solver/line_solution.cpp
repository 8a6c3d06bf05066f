#include "solver/line_solution.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/message.hpp"
#include "solver/free_waves.hpp"
#include "solver/settings.hpp"
#include "solver/terms.hpp"

namespace screenwave::detail {
namespace {

/// A further wave costs the Galerkin method as much as the first, and EdgeWaves a part of that.
Problem with_costs_of(const Setup& setup, const IncidentSum& terms) {
    Problem problem = setup.problem;
    double waves = 1.0;
    for (std::size_t n = 1; n < terms.size(); ++n) {
        const bool shares = problem.method.get_if<Galerkin>() == nullptr && !setup.is_grating();
        waves += shares && is_plane(terms[n]) ? 0.2 : 1.0;
    }
    problem.costs.field_point *= waves;
    problem.costs.direction *= waves;
    problem.costs.incident_point *= static_cast<double>(terms.size());
    return problem;
}

}  // namespace

LineSolution::LineSolution(std::shared_ptr<const Setup> setup, LineWave wave,
                           std::shared_ptr<const Scattered> scattered, Filling filling)
    : setup_(std::move(setup)),
      problem_(with_costs_of(*setup_, wave.lighting.terms)),
      wave_(std::move(wave)),
      scattered_(std::move(scattered)),
      filling_(std::move(filling)),
      shortfall_(wave_.rounding.shortfall) {
    add_cause(shortfall_, scattered_->shortfall());
}

/// A plane wave that meets an infinite strip or opening is cut off along two rays.
std::vector<Direction> LineSolution::far_poles() const {
    std::vector<Direction> poles;
    if (setup_->is_finite() || wave_.lighting.footprint) {
        return poles;
    }
    for (const IncidentTerm& term : wave_.lighting.terms) {
        if (const auto* wave = std::get_if<Direction>(&term.wave)) {
            poles.push_back(setup_->frame().from_local(*wave));
            poles.push_back(setup_->frame().from_local({.x = wave->x, .y = -wave->y}));
        }
    }
    return poles;
}

Complex LineSolution::far_factor(Direction leaving, Direction local) const {
    const Point origin = setup_->geometry.origin();
    const Complex size = babinet_sign(local.y) * wave_.weight;
    if (origin.x == 0.0 && origin.y == 0.0) {
        return size;
    }
    const auto* plane = wave_.lone ? std::get_if<PlaneWave>(&*wave_.lone) : nullptr;
    const Direction arriving = plane != nullptr ? plane->direction() : Direction{};
    return size * std::polar(1.0, setup_->screen.k * ((arriving.x - leaving.x) * origin.x +
                                                      (arriving.y - leaving.y) * origin.y));
}

template <class Evaluate>
void LineSolution::place_far_field(std::span<const Direction> directions, std::span<Complex> out,
                                   const Evaluate& evaluate) const {
    std::array<Direction, block_size> local;
    std::ranges::transform(directions, local.begin(),
                           [&](Direction leaving) { return setup_->to_local(leaving); });
    evaluate(std::span<const Direction>(local.data(), directions.size()), out);
    for (std::size_t n = 0; n < directions.size(); ++n) {
        out[n] *= far_factor(directions[n], local[n]);
    }
}

void LineSolution::far_field(std::span<const Direction> directions, std::span<Complex> out) const {
    place_far_field(directions, out,
                    [&](auto local, auto values) { scattered_->far_field(local, values); });
}

std::optional<FarFunction> LineSolution::tabulated_far_field(std::size_t count) const {
    std::optional<FarFunction> function = scattered_->tabulated_far_field(count);
    if (function) {
        function->evaluate = [this, own = function->evaluate](auto directions, auto out) {
            place_far_field(directions, out, own);
        };
    }
    return function;
}

Complex LineSolution::monostatic() const {
    if (!wave_.lone) {
        refuse_sum("monostatic");
    }
    const auto* wave = std::get_if<Direction>(&wave_.first());
    if (wave == nullptr) {
        refuse("monostatic needs a plane wave, and this solution is for a line source");
    }
    // This direction is always on the lit side, even where it lies along the line.
    const Direction back{.x = -wave->x, .y = -wave->y};
    if (!setup_->is_finite()) {
        const Direction arriving = std::get<PlaneWave>(*wave_.lone).direction();
        check_angles(std::array{std::atan2(-arriving.y, -arriving.x)});
    }
    Complex value;
    scattered_->far_field({&back, 1}, {&value, 1});
    return factor() * wave_.phase * value;
}

const ScreenScattered& LineSolution::by_edge_waves() const {
    const AnyMethod& method = problem_.method;
    const auto solve = [&] {
        const EdgeWaves settings{std::min(tolerance(method), EdgeWaves{}.tol)};
        return std::shared_ptr<const Scattered>(
            methods().edge_waves(setup_->screen, settings)->solve_sum(wave_.to_solve(*setup_)));
    };
    return static_cast<const ScreenScattered&>(
        method.get_if<EdgeWaves>() != nullptr ? *scattered_ : *by_edge_waves_.get(solve));
}

double LineSolution::error_estimate() const {
    return std::max(scattered_->error_estimate(), wave_.rounding.estimate);
}

}  // namespace screenwave::detail
