#include "solver/many_waves.hpp"

#include <algorithm>
#include <vector>

#include "base/blocks.hpp"
#include "base/message.hpp"
#include "base/resources.hpp"
#include "base/scene_method.hpp"
#include "solver/chosen_points.hpp"
#include "solver/shortfalls.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {
namespace {

/// The first row holds an incident wave, which is NaN where there is no field. Returns false, and
/// changes nothing, if the method has no way to evaluate waves together.
bool fill_together(std::span<const Solution> solutions, std::span<const double> x,
                   std::span<const double> y, Complex* out) {
    std::vector<std::size_t> places;
    std::vector<double> fluid_x;
    std::vector<double> fluid_y;
    for (std::size_t n = 0; n < x.size(); ++n) {
        if (!std::isnan(out[n].real())) {
            places.push_back(n);
            fluid_x.push_back(x[n]);
            fluid_y.push_back(y[n]);
        }
    }
    require_memory(static_cast<double>(sizeof(Complex) * solutions.size() * places.size()),
                   message("the fields of ", solutions.size(), " waves at ", x.size(), " points"),
                   "ask for fewer points at a time");
    std::vector<Complex> scattered(solutions.size() * places.size());
    std::vector<WaveRow> rows;
    for (const Solution& solution : solutions) {
        rows.push_back({.wave = SolverState::state_of(solution).in_scene(),
                        .out = scattered.data() + rows.size() * places.size()});
    }
    if (!rows.front().wave->add_fields(rows, fluid_x, fluid_y)) {
        return false;
    }
    constexpr double seconds_a_point = 1e-8;
    parallel_for(rows.size(), seconds_a_point * static_cast<double>(x.size()), [&](std::size_t n) {
        Complex* row = out + n * x.size();
        std::fill_n(row, x.size(), not_a_number);
        BlockValues values;
        for (std::size_t first = 0; first < places.size(); first += block_size) {
            checkpoint();
            const std::size_t size = std::min(block_size, places.size() - first);
            const FieldBlock incident =
                values.block({&fluid_x[first], size}, {&fluid_y[first], size}, false);
            rows[n].wave->incident_field(incident);
            for (std::size_t m = 0; m < size; ++m) {
                row[places[first + m]] = incident.u[m] + rows[n].out[first + m];
            }
        }
    });
    return true;
}

}  // namespace

std::optional<Shortfall> fields_of(const Solver& solver, const std::vector<Superposition>& waves,
                                   std::span<const double> x, std::span<const double> y,
                                   Complex* out) {
    const std::vector<Solution> solutions = solver.solve(waves);
    std::optional<Shortfall> worst;
    for (const Solution& solution : solutions) {
        keep_worse(worst, solution.shortfall());
    }
    const auto in_scene = [](const Solution& solution) {
        return SolverState::state_of(solution).in_scene() != nullptr;
    };
    if (solutions.size() > 1 && std::ranges::all_of(solutions, in_scene)) {
        keep_worse(worst, solutions[0].incident_field(x.size(), x.data(), y.data(), out));
        if (fill_together(solutions, x, y, out)) {
            return worst;
        }
    }
    for (std::size_t n = 0; n < solutions.size(); ++n) {
        keep_worse(worst, solutions[n].field(x.size(), x.data(), y.data(), out + n * x.size()));
    }
    return worst;
}

}  // namespace screenwave::detail
