// A solution's functions of a point.
#include <array>
#include <cmath>
#include <screenwave/solver.hpp>

#include "base/blocks.hpp"
#include "solver/chosen_points.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave {
namespace {

using detail::ChosenPoints;
using detail::Field;
using detail::SolutionState;

struct Request {
    Field which;
    bool gradient;
    std::span<const double> x;
    std::span<const double> y;
};

/// Calls write(points, block, first, size) for each block of a request, with those of its points
/// that are finite and with their field. Returns the worst shortfall.
template <class Write>
std::optional<Shortfall> at_finite_points(const SolutionState& state, const Request& request,
                                          const Write& write) {
    const std::size_t count = request.x.size();
    const std::size_t most_together =
        request.which == Field::incident ? 0 : state.points_together(count);
    const bool together = most_together > 0;
    const std::size_t batches = together ? (count + most_together - 1) / most_together : 1;
    detail::WorstShortfall worst;
    for (std::size_t batch = 0; batch < batches; ++batch) {
        const std::size_t start = batch * count / batches;
        const std::size_t length = (batch + 1) * count / batches - start;
        const auto x = request.x.subspan(start, length);
        const auto y = request.y.subspan(start, length);
        detail::ManyValues room;
        const detail::FieldBlock known =
            together ? room.block(x, y, request.gradient) : detail::FieldBlock{};
        if (together) {
            worst.add(state.scatter_together(request.which, known));
        }
        const detail::Costs& costs = state.problem().costs;
        const double seconds = together ? costs.incident_point : costs.field_point;
        detail::for_each_block(length, seconds, [&](std::size_t first, std::size_t size) {
            const ChosenPoints points(x.subspan(first, size), y.subspan(first, size),
                                      detail::is_finite_point);
            detail::BlockValues values;
            detail::FieldBlock block =
                values.block(points.x(), points.y(), request.gradient, count);
            if (together) {
                points.pick(known.part(first, size), block);
            }
            if (!points.empty()) {
                worst.add(state.field(request.which, block));
            }
            write(points, block, start + first, size);
        });
    }
    return worst.get();
}

std::optional<Shortfall> field_at(const SolutionState& state, Field which, std::size_t count,
                                  const double* x, const double* y, Complex* out) {
    return at_finite_points(
        state, {.which = which, .gradient = false, .x = {x, count}, .y = {y, count}},
        [&](const ChosenPoints& points, const detail::FieldBlock& block, std::size_t first,
            std::size_t size) { points.spread(block.u, {out + first, size}); });
}

}  // namespace

std::optional<Shortfall> Solution::field(std::size_t count, const double* x, const double* y,
                                         Complex* out) const {
    return field_at(*state_, Field::total, count, x, y, out);
}

std::optional<Shortfall> Solution::incident_field(std::size_t count, const double* x,
                                                  const double* y, Complex* out) const {
    return field_at(*state_, Field::incident, count, x, y, out);
}

std::optional<Shortfall> Solution::scattered_field(std::size_t count, const double* x,
                                                   const double* y, Complex* out) const {
    return field_at(*state_, Field::scattered, count, x, y, out);
}

std::optional<Shortfall> Solution::gradient(std::size_t count, const double* x, const double* y,
                                            Complex* du_dx, Complex* du_dy) const {
    return at_finite_points(
        *state_, {.which = Field::total, .gradient = true, .x = {x, count}, .y = {y, count}},
        [&](const ChosenPoints& points, const detail::FieldBlock& block, std::size_t first,
            std::size_t size) {
            points.spread(block.du_dx, {du_dx + first, size});
            points.spread(block.du_dy, {du_dy + first, size});
        });
}

std::optional<Shortfall> Solution::insertion_loss(std::size_t count, const double* x,
                                                  const double* y, double* out) const {
    detail::WorstShortfall worst;
    worst.add(at_finite_points(
        *state_, {.which = Field::total, .gradient = false, .x = {x, count}, .y = {y, count}},
        [&](const ChosenPoints& points, const detail::FieldBlock& total, std::size_t first,
            std::size_t size) {
            detail::BlockValues room;
            const detail::FieldBlock incident = room.block(total.x, total.y, false);
            if (!points.empty()) {
                worst.add(state_->field(Field::incident, incident));
            }
            std::array<double, detail::block_size> losses;
            std::ranges::transform(incident.u, total.u, losses.begin(), detail::loss_between);
            points.spread({losses.data(), total.u.size()}, {out + first, size});
        }));
    return worst.get();
}

Complex Solution::field(double x, double y) const {
    Complex u;
    static_cast<void>(field(1, &x, &y, &u));
    return u;
}

Complex Solution::incident_field(double x, double y) const {
    Complex u;
    static_cast<void>(incident_field(1, &x, &y, &u));
    return u;
}

Complex Solution::scattered_field(double x, double y) const {
    Complex u;
    static_cast<void>(scattered_field(1, &x, &y, &u));
    return u;
}

std::array<Complex, 2> Solution::gradient(double x, double y) const {
    Complex du_dx;
    Complex du_dy;
    static_cast<void>(gradient(1, &x, &y, &du_dx, &du_dy));
    return {du_dx, du_dy};
}

double Solution::insertion_loss(double x, double y) const {
    double loss = 0.0;
    static_cast<void>(insertion_loss(1, &x, &y, &loss));
    return loss;
}

}  // namespace screenwave
