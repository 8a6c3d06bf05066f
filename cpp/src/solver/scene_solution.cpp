#include "solver/scene_solution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "base/message.hpp"
#include "solver/cancellation.hpp"
#include "solver/chosen_points.hpp"
#include "solver/free_waves.hpp"
#include "solver/radiation.hpp"
#include "solver/scene_checks.hpp"
#include "solver/settings.hpp"
#include "solver/terms.hpp"

namespace screenwave::detail {
namespace {

/// The greatest distance from a point of one to a point of the other.
double furthest_between(const Box& first, const Box& second) {
    return std::hypot(std::max(first.high.x - second.low.x, second.high.x - first.low.x),
                      std::max(first.high.y - second.low.y, second.high.y - first.low.y));
}

double distance_from_origin(const Box& box) {
    return std::hypot(std::clamp(0.0, box.low.x, box.high.x),
                      std::clamp(0.0, box.low.y, box.high.y));
}

/// There [u] = 0, and the density is the jump of du/dn.
bool keeps_field(const Segment& segment) {
    return segment.left.is_sheet()
               ? !segment.left.permeability()
               : segment.left == Boundary::soft && segment.right == Boundary::soft;
}

}  // namespace

SceneWave::SceneWave(const SceneSetup& setup, const Superposition& wave,
                     const std::optional<BeamScale>& beam)
    : box(setup.box) {
    const char* what = "the span of the scene";
    double longest = setup.span();
    for (const auto& [weight, term] : distinct_terms(wave)) {
        if (const auto* plane = std::get_if<PlaneWave>(&term)) {
            terms.push_back(
                {.weight = weight, .wave = checked_direction(setup.layout(), plane->direction())});
            if (setup.box.is_empty()) {
                box.add(Point{});
            }
            continue;
        }
        const Point source = std::get<LineSource>(term).position();
        terms.push_back(
            {.weight = weight, .wave = checked_source(*setup.plan, setup.problem.k, source)});
        const Box spot = Box::around(source, source);
        if (setup.box.is_empty()) {
            box.add(spot);
        } else if (furthest_between(setup.box, spot) > longest) {
            what = "the distance to the line source";
            longest = furthest_between(setup.box, spot);
        }
    }
    const double k = setup.problem.k;
    const double tol = tolerance(setup.problem.method);
    rounding.add_placement(k, setup.box.is_empty() ? 0.0 : distance_from_origin(box), tol,
                           "the distance from the origin to the scene");
    rounding.add_solve(k, longest, tol, what);
    cancellation = beam ? 1.0 : incident_cancellation(setup.layout(), k, terms);
    magnify(rounding, cancellation, terms, tol);
}

SceneSolution::SceneSolution(std::shared_ptr<const SceneSetup> setup, SceneWave wave,
                             std::shared_ptr<const SceneScattered> scattered)
    : setup_(std::move(setup)),
      wave_(std::move(wave)),
      scattered_(std::move(scattered)),
      shortfall_(wave_.rounding.shortfall) {
    add_cause(shortfall_, scattered_->shortfall());
}

void SceneSolution::fluid_field(Field which, const FieldBlock& block) const {
    if (which == Field::incident) {
        scattered_->incident_field(block);
        return;
    }
    scattered_->field(block);
    if (which == Field::scattered) {
        return;
    }
    BlockValues values;
    const FieldBlock incident = values.block(block.x, block.y, !block.du_dx.empty());
    scattered_->incident_field(incident);
    for (std::size_t n = 0; n < block.u.size(); ++n) {
        block.u[n] = is_infinite(incident.u[n]) ? infinity : block.u[n] + incident.u[n];
    }
    for (std::size_t n = 0; n < block.du_dx.size(); ++n) {
        block.du_dx[n] += incident.du_dx[n];
        block.du_dy[n] += incident.du_dy[n];
        if (is_infinite(block.u[n]) || is_infinite(block.du_dx[n]) || is_infinite(block.du_dy[n])) {
            block.du_dx[n] = block.du_dy[n] = infinity;
        }
    }
}

std::optional<Shortfall> SceneSolution::field(Field which, const FieldBlock& block) const {
    const ChosenPoints fluid(block.x, block.y,
                             [&](Point point) { return setup_->plan->is_fluid(point); });
    BlockValues values;
    const FieldBlock inner =
        values.block(fluid.x(), fluid.y(), !block.du_dx.empty(), block.points_in_all);
    std::optional<Shortfall> shortfall;
    if (!fluid.empty()) {
        Box points;
        for (std::size_t n = 0; n < inner.x.size(); ++n) {
            points.add(Point{.x = inner.x[n], .y = inner.y[n]});
        }
        const double furthest = furthest_between(wave_.box, points);
        const double tol = tolerance(problem().method);
        shortfall = wave_.rounding.at_points(problem().k, furthest, tol);
        keep_worse(shortfall, cancellation_at_points(wave_.cancellation, problem().k, furthest, tol,
                                                     shortfall_));
        fluid_field(which, inner);
    }
    fluid.spread(inner.u, block.u);
    fluid.spread(inner.du_dx, block.du_dx);
    fluid.spread(inner.du_dy, block.du_dy);
    return shortfall;
}

std::vector<Direction> SceneSolution::far_poles() const { return scattered_->far_poles(); }

void SceneSolution::far_field(std::span<const Direction> directions, std::span<Complex> out) const {
    if (!setup_->layout().ground) {
        scattered_->far_field(directions, out);
        return;
    }
    std::array<Direction, block_size> above;
    std::ranges::transform(directions, above.begin(), [](Direction direction) {
        return Direction{.x = direction.x,
                         .y = std::abs(direction.y) <= grazing ? 0.0 : std::abs(direction.y)};
    });
    scattered_->far_field({above.data(), directions.size()}, out);
    for (std::size_t n = 0; n < directions.size(); ++n) {
        if (!setup_->is_open(directions[n])) {
            out[n] = not_a_number;
        }
    }
}

Complex SceneSolution::monostatic() const {
    if (wave_.terms.size() > 1) {
        refuse_sum("monostatic");
    }
    const auto* wave = std::get_if<Direction>(&wave_.terms.front().wave);
    if (wave == nullptr) {
        refuse("monostatic needs a plane wave, and this solution is for a line source");
    }
    const Direction back{.x = -wave->x, .y = -wave->y};
    check_angles(std::array{std::atan2(back.y, back.x)});
    Complex value;
    far_field({&back, 1}, {&value, 1});
    return value;
}

/// Turning a thin wall round swaps its sides and turns its normal, which leaves [du/dn] as it is.
Jumps SceneSolution::jumps_at(const Place& place) const {
    Jumps jumps = scattered_->jumps(place.segment, place.from_start, place.to_end);
    if (place.reversed && setup_->layout().segments[place.segment].backing == Backing::fluid) {
        jumps.of_field = -jumps.of_field;
    }
    return jumps;
}

void SceneSolution::jumps(std::span<const double> s, std::span<Complex> of_u,
                          std::span<Complex> of_du_dn) const {
    for (std::size_t n = 0; n < s.size(); ++n) {
        const std::optional<Place> place = setup_->plan->place_of(s[n]);
        const Jumps both = place ? jumps_at(*place) : Jumps{};
        of_u[n] = both.of_field;
        of_du_dn[n] = both.of_normal_derivative;
    }
}

void SceneSolution::density(std::span<const double> s, std::span<Complex> out) const {
    for (std::size_t n = 0; n < s.size(); ++n) {
        out[n] = 0.0;
        if (const std::optional<Place> place = setup_->plan->place_of(s[n])) {
            const Jumps both = jumps_at(*place);
            out[n] = keeps_field(setup_->layout().segments[place->segment])
                         ? both.of_normal_derivative
                         : both.of_field;
        }
    }
}

double SceneSolution::cross_section() const {
    const bool is_endless = setup_->layout().has_endless_walls();
    if (is_endless && has_plane_wave(wave_.terms)) {
        throw std::domain_error("the cross_section of an infinite wall is infinite");
    }
    return cross_section_.get([&] {
        const std::optional<Material>& ground = setup_->layout().ground;
        const Radiation radiation(
            problem(), setup_->span(),
            [&](std::span<const Direction> directions, std::span<Complex> out) {
                scattered_->far_field(directions, out);
            },
            ground ? std::abs(ground->admittance().value_or(0.0)) : 0.0);
        const auto shortcut =
            is_endless || !radiation.is_quick() ? scattered_->cross_section() : std::nullopt;
        return shortcut ? *shortcut : radiation.of_scene(ground.has_value());
    });
}

double SceneSolution::transmission() const {
    refuse("transmission belongs to an aperture; a scene has cross_section");
}

double SceneSolution::error_estimate() const {
    return std::max(scattered_->error_estimate(), wave_.rounding.estimate);
}

}  // namespace screenwave::detail
