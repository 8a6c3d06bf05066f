// A solution's functions of a point.
#include <array>
#include <cmath>
#include <screenwave/solver.hpp>

#include "solver/blocks.hpp"
#include "solver/chosen_points.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave {
namespace {

using detail::ChosenPoints;
using detail::Field;
using detail::SolutionState;

/// Calls task(points, first, size) for each block, with those of its points that are finite. It
/// returns a shortfall, and this returns the worst.
template <class Task>
std::optional<Shortfall> at_finite_points(const SolutionState& state, std::size_t count,
                                          const double* x, const double* y, const Task& task) {
    detail::WorstShortfall worst;
    detail::for_each_block(
        count, state.problem().costs.field_point, [&](std::size_t first, std::size_t size) {
            const ChosenPoints finite({x + first, size}, {y + first, size}, [](Point point) {
                return std::isfinite(point.x) && std::isfinite(point.y);
            });
            worst.add(task(finite, first, size));
        });
    return worst.get();
}

std::optional<Shortfall> field_at(const SolutionState& state, Field which, std::size_t count,
                                  const double* x, const double* y, Complex* out) {
    return at_finite_points(
        state, count, x, y, [&](const ChosenPoints& points, std::size_t first, std::size_t size) {
            detail::BlockValues values;
            const detail::FieldBlock block = values.block(points.x(), points.y(), false, count);
            auto shortfall = points.empty() ? std::nullopt : state.field(which, block);
            points.spread(block.u, {out + first, size});
            return shortfall;
        });
}

}  // namespace

std::optional<Shortfall> SolutionState::insertion_loss(std::span<const double> x,
                                                       std::span<const double> y,
                                                       std::span<double> out,
                                                       std::size_t points_in_all) const {
    std::array<BlockValues, 2> values;
    const FieldBlock incident = values[0].block(x, y, false);
    const FieldBlock total = values[1].block(x, y, false, points_in_all);
    std::optional<Shortfall> worst = field(Field::total, total);
    keep_worse(worst, field(Field::incident, incident));
    for (std::size_t n = 0; n < out.size(); ++n) {
        out[n] = loss_between(incident.u[n], total.u[n]);
    }
    return worst;
}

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
        *state_, count, x, y, [&](const ChosenPoints& points, std::size_t first, std::size_t size) {
            detail::BlockValues values;
            const detail::FieldBlock block = values.block(points.x(), points.y(), true, count);
            auto shortfall = points.empty() ? std::nullopt : state_->field(Field::total, block);
            points.spread(block.du_dx, {du_dx + first, size});
            points.spread(block.du_dy, {du_dy + first, size});
            return shortfall;
        });
}

std::optional<Shortfall> Solution::insertion_loss(std::size_t count, const double* x,
                                                  const double* y, double* out) const {
    return at_finite_points(
        *state_, count, x, y, [&](const ChosenPoints& points, std::size_t first, std::size_t size) {
            std::array<double, detail::block_size> values;
            const std::span losses(values.data(), points.x().size());
            auto shortfall = points.empty()
                                 ? std::nullopt
                                 : state_->insertion_loss(points.x(), points.y(), losses, count);
            points.spread(losses, {out + first, size});
            return shortfall;
        });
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
