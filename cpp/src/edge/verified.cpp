#include "edge/verified.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "edge/field.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

constexpr std::size_t probes = 16;
using Directions = std::array<Direction, probes>;
/// Probes stay this far from the pole of a semi-infinite screen, which would hide everything else.
constexpr double pole_clearance = 0.05;
/// Up to this many strips, the tips vouch for the whole field.
constexpr std::size_t few_strips = 6;
/// Where rounding is what separates two far fields, either may be further off than they are apart.
constexpr double far_safety = 5.0;
constexpr double near_safety = 2.0;
/// If a finer refinement does not help although epsilon is below this, rounding is what is left.
constexpr double rounding_epsilon = 1e-13;
/// The tolerance holds above this times the largest phase.
constexpr double rounding_floor = 1e-15;

/// A NaN counts as the worst possible difference.
double larger(double kept, double other) {
    return std::isnan(other) ? std::numeric_limits<double>::infinity() : std::max(kept, other);
}

/// Both ways along the line and just off it, a spread of others, and a plane wave's peak.
Directions probe_directions(const Response& response) {
    const auto at_cosine = [](double xi) {
        return Direction{.x = xi, .y = std::sqrt(1 - xi * xi)};
    };
    Directions directions;
    std::size_t count = 0;
    directions[count++] = response.plane ? response.plane->direction : at_cosine(0.55);
    // A soft screen is least accurate on the line. A hard one has F = 0 there, and suffers most
    // from rounding close to the lowest mode.
    const double angle = response.modes->grazing_angle();
    const double lowest = std::sqrt(response.modes->lowest_rate());
    for (const double sine : response.edges->soft
                                 ? std::array{0.0, angle / 4, angle / 1.3, 3 * angle}
                                 : std::array{0.56 * lowest, lowest, 2 * lowest, angle}) {
        const double cosine = std::sqrt(1 - sine * sine);
        directions[count++] = {.x = cosine, .y = sine};
        directions[count++] = {.x = -cosine, .y = sine};
    }
    for (const double xi : {-0.93, -0.67, -0.29, 0.03, 0.37, 0.71, 0.95}) {
        directions[count++] = at_cosine(xi);
    }
    if (response.plane && !response.edges->all.is_finite()) {
        const double pole = response.plane->cosine.xi;
        for (Direction& direction : directions) {
            if (std::abs(direction.x - pole) < pole_clearance) {
                direction = at_cosine(pole - std::copysign(2 * pole_clearance, pole));
            }
        }
    }
    return directions;
}

double far_field_difference(const Attempt& coarse, const Attempt& fine) {
    const Directions directions = probe_directions(fine.response);
    std::array<Complex, probes> rough;
    std::array<Complex, probes> values;
    coarse.far_field.evaluate(directions, rough);
    fine.far_field.evaluate(directions, values);
    double difference = 0.0;
    double peak = 0.0;
    for (std::size_t n = 0; n < probes; ++n) {
        difference = larger(difference, std::norm(values[n] - rough[n]));
        peak = std::max(peak, std::norm(values[n]));
    }
    return difference == 0.0 ? 0.0 : larger(0.0, std::sqrt(difference / peak));
}

/// The inverse square of the incident wave's modulus, or a little more, at a scaled distance from
/// its source.
double inverse_intensity(const Response& response, double distance) {
    return response.plane ? 1.0 : 8 * std::numbers::pi * (1.0 + distance);
}

/// Near a tip the field is about its strength times sqrt(r).
double tip_difference(const Response& coarse, const Response& fine) {
    const Edges& edges = *fine.edges;
    double worst = 0.0;
    for (std::size_t edge = 0; edge < edges.positions.size(); ++edge) {
        const double distance = fine.plane ? 0.0 : fine.source_from(edge).r[0];
        worst = larger(worst, std::norm(fine.tip_strength(edge) - coarse.tip_strength(edge)) *
                                  edges.tip_scale(edge) * inverse_intensity(fine, distance));
    }
    return std::sqrt(worst);
}

/// The errors of many strips can add up in the field although each tip is right. They do so most
/// along the line, and at the ends.
double field_difference(const Response& coarse, const Response& fine) {
    const Edges& edges = *fine.edges;
    if (edges.strips <= few_strips) {
        return 0.0;
    }
    constexpr std::array along{-0.02, 0.31, 0.67, 1.02, -0.3, 0.2, 0.8, 1.3};
    constexpr std::array across{0.0, 0.0, 0.0, 0.0, 0.003, 0.2, 0.02, 0.003};
    const double span = edges.positions.back() - edges.positions.front();
    std::array<double, along.size()> x{};
    std::array<double, along.size()> y{};
    for (std::size_t n = 0; n < x.size(); ++n) {
        x[n] = edges.positions.front() + along[n] * span;
        y[n] = across[n] * span + 1 / edges.k;
    }
    std::array<Complex, x.size()> rough;
    std::array<Complex, x.size()> values;
    evaluate_field(coarse, edges.all, {.x = x, .y = y, .u = rough, .du_dx = {}, .du_dy = {}});
    evaluate_field(fine, edges.all, {.x = x, .y = y, .u = values, .du_dx = {}, .du_dy = {}});
    double worst = 0.0;
    for (std::size_t n = 0; n < x.size(); ++n) {
        const double distance = edges.k * std::hypot(x[n] - fine.source.x, y[n] - fine.source.y);
        worst = larger(worst, std::norm(values[n] - rough[n]) * inverse_intensity(fine, distance));
    }
    return std::sqrt(worst);
}

/// A line source's errors add up along the line: it takes one more refinement for about every five
/// times as many strips. Starting there spares most sources a failed check and its two systems.
std::size_t first_for_a_source(const Systems& systems) {
    const std::size_t strips = systems.edges()->strips;
    const double further = strips > few_strips ? std::log(strips) / std::log(5.0) : 0.0;
    return std::min(1 + static_cast<std::size_t>(further), systems.last_refinement());
}

Shortfall describe(const Edges& edges, double error, double tolerance) {
    const char* cause = "rounding errors grow in this problem, and finer modes do not help";
    if (tolerance < detail::limits::tightest_tolerance) {
        cause = "double precision cannot give that many digits";
    } else if (!edges.soft) {
        cause =
            "hard strips and openings in a soft wall scatter so little when they are far below a "
            "wavelength, or lit nearly along their line, that their edges' waves cancel in "
            "rounding";
    }
    return {.error = error,
            .message = detail::message("the error reached is about ", detail::rough_text(error),
                                       ", which does not meet tol = ", tolerance, ": ", cause)};
}

}  // namespace

Verified solve_verified(const Systems& systems, std::size_t zone, const detail::Incident& wave,
                        bool fields_only) {
    const double tolerance = systems.tolerance();
    const Edges& edges = *systems.edges();
    const auto* source = std::get_if<Point>(&wave);
    const double floor =
        rounding_floor * (source != nullptr ? edges.furthest(source->x, source->y) : edges.span());
    Verified best;
    double best_error = std::numeric_limits<double>::infinity();
    for (std::size_t refinement = source != nullptr ? first_for_a_source(systems) : 1;;) {
        auto fine = std::make_unique<const Attempt>(systems, zone, refinement, wave);
        const Attempt coarse(systems, zone, refinement - 1, wave);
        const double far_error = fields_only ? 0.0 : far_field_difference(coarse, *fine);
        const double near_error = std::max(tip_difference(coarse.response, fine->response),
                                           field_difference(coarse.response, fine->response));
        const double error = std::max(far_safety * far_error, near_safety * near_error);
        const bool stalled =
            !(error < best_error / 2) && fine->response.modes->epsilon() < rounding_epsilon;
        if (error < best_error || !best.attempt) {
            best.attempt = std::move(fine);
            best.far_field_error = far_error;
            best_error = error;
        }
        if (best_error <= tolerance) {
            return best;
        }
        if (stalled || refinement == systems.last_refinement()) {
            if (best_error > tolerance + floor || tolerance < detail::limits::tightest_tolerance) {
                best.shortfall = describe(edges, best_error, tolerance);
            }
            return best;
        }
        // Aim at half of the tolerance, but do not trust the forecast over many refinements.
        const double steps = std::log(2 * error / tolerance) / std::log(Systems::epsilon_ratio);
        refinement =
            std::min(refinement + static_cast<std::size_t>(std::ceil(std::min(steps, 6.0))),
                     systems.last_refinement());
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
