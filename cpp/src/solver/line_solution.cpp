#include "solver/line_solution.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/message.hpp"
#include "solver/settings.hpp"

namespace screenwave::detail {

LineWave::LineWave(const Setup& setup, const Wave& wave) : given(wave) {
    const double k = setup.screen.k;
    const double tol = tolerance(setup.problem.method);
    const Point origin = setup.geometry.origin();
    rounding.add_placement(k, std::hypot(origin.x, origin.y), tol,
                           setup.walls ? "the distance from the origin to the scene"
                                       : "the distance from the origin to the placed geometry");

    const char* what = "the span of the geometry";
    double longest = setup.phase_distance();
    if (const auto* plane = std::get_if<PlaneWave>(&wave)) {
        const Direction direction = plane->direction();
        const auto [x, y] = setup.to_local(direction);
        incident = setup.walls ? setup.walls->arriving({.x = x, .y = y})
                               : Direction{.x = x, .y = std::abs(y) <= grazing ? -0.0 : y};
        phase = std::polar(1.0, k * (direction.x * origin.x + direction.y * origin.y));
    } else {
        const Point position = std::get<LineSource>(wave).position();
        check_source(setup, position);
        const Point source = setup.to_local(position);
        incident = source;
        if (setup.furthest_edge(source) > longest) {
            what = "the distance to the line source";
            longest = setup.furthest_edge(source);
        }
    }
    rounding.add_solve(k, longest, tol, what);
}

LineSolution::LineSolution(std::shared_ptr<const Setup> setup, LineWave wave,
                           std::shared_ptr<const Scattered> scattered)
    : setup_(std::move(setup)),
      wave_(std::move(wave)),
      scattered_(std::move(scattered)),
      shortfall_(wave_.rounding.shortfall) {
    add_cause(shortfall_, scattered_->shortfall());
}

/// A plane wave that meets an infinite strip or opening is cut off along two rays.
std::vector<Direction> LineSolution::far_poles() const {
    const auto* wave = std::get_if<Direction>(&wave_.incident);
    if (wave == nullptr || setup_->is_finite()) {
        return {};
    }
    const Direction axis = setup_->geometry.axis();
    const auto turned = [&](double y) {
        return Direction{.x = axis.x * wave->x - axis.y * y, .y = axis.y * wave->x + axis.x * y};
    };
    return {turned(wave->y), turned(-wave->y)};
}

void LineSolution::far_field(std::span<const Direction> directions, std::span<Complex> out) const {
    const Point origin = setup_->geometry.origin();
    const auto* plane = std::get_if<PlaneWave>(&wave_.given);
    const Direction arriving = plane != nullptr ? plane->direction() : Direction{};
    std::array<Direction, block_size> local;
    std::ranges::transform(directions, local.begin(),
                           [&](Direction leaving) { return setup_->to_local(leaving); });
    scattered_->far_field({local.data(), directions.size()}, out);
    for (std::size_t n = 0; n < directions.size(); ++n) {
        out[n] *= babinet_sign(local[n].y);
        if (origin.x != 0.0 || origin.y != 0.0) {
            out[n] *=
                std::polar(1.0, setup_->screen.k * ((arriving.x - directions[n].x) * origin.x +
                                                    (arriving.y - directions[n].y) * origin.y));
        }
    }
}

Complex LineSolution::monostatic() const {
    const auto* wave = std::get_if<Direction>(&wave_.incident);
    if (wave == nullptr) {
        refuse("monostatic needs a plane wave, and this solution is for a line source");
    }
    // This direction is always on the lit side, even where it lies along the line.
    const Direction back{.x = -wave->x, .y = -wave->y};
    if (!setup_->is_finite()) {
        const Direction arriving = std::get<PlaneWave>(wave_.given).direction();
        check_angles(std::array{std::atan2(-arriving.y, -arriving.x)});
    }
    Complex value;
    scattered_->far_field({&back, 1}, {&value, 1});
    return wave_.phase * wave_.phase * value;
}

void LineSolution::strip_density(std::span<const double> s, std::span<Complex> out) const {
    const Screen& screen = setup_->screen;
    // A method takes each run of points that lie inside one strip.
    for (std::size_t start = 0, end = 0; start < s.size(); start = end) {
        const auto strip = interval_at(screen.strips, s[start]);
        while (end < s.size() && strip && s[end] > screen.strips[*strip].start &&
               s[end] < screen.strips[*strip].end) {
            phase_rounding(screen.k, std::abs(s[end++]), "the position s");
        }
        if (strip && end > start) {
            const std::span values = out.subspan(start, end - start);
            scattered_->density(*strip, s.subspan(start, values.size()), values);
            std::ranges::for_each(values, [&](Complex& value) { value *= wave_.phase; });
        } else {
            out[end++] = strip && screen.boundary == Boundary::soft ? infinity : 0.0;
        }
    }
}

void LineSolution::density(std::span<const double> s, std::span<Complex> out) const {
    if (!setup_->walls) {
        strip_density(s, out);
        return;
    }
    std::array<double, block_size> along;
    std::array<bool, block_size> reversed;
    for (std::size_t n = 0; n < s.size(); ++n) {
        const Station station =
            setup_->walls->station_of(s[n]).value_or(Station{.along = infinity, .reversed = false});
        along[n] = station.along;
        reversed[n] = station.reversed;
    }
    strip_density({along.data(), s.size()}, out);
    // Turning a wall round swaps its sides and turns its normal, which leaves [du/dn] as it is.
    for (std::size_t n = 0; n < s.size(); ++n) {
        if (reversed[n] && setup_->screen.boundary == Boundary::hard) {
            out[n] = -out[n];
        }
    }
}

void LineSolution::jumps(std::span<const double> s, std::span<Complex> of_u,
                         std::span<Complex> of_du_dn) const {
    const bool soft = setup_->screen.boundary == Boundary::soft;
    density(s, soft ? of_du_dn : of_u);
    std::ranges::fill(soft ? of_u : of_du_dn, 0.0);
}

double LineSolution::error_estimate() const {
    return std::max(scattered_->error_estimate(), wave_.rounding.estimate);
}

}  // namespace screenwave::detail
