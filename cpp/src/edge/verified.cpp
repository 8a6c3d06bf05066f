#include "edge/verified.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/limits.hpp"
#include "core/message.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

constexpr std::size_t probes = 16;
using Directions = std::array<Direction, probes>;
/// Probes stay this far from the pole of a semi-infinite screen, which would hide everything else.
constexpr double pole_clearance = 0.05;

/// A NaN counts as the worst possible difference.
double larger(double kept, double other) {
    return std::isnan(other) ? std::numeric_limits<double>::infinity() : std::max(kept, other);
}

/// The direction in which the far field peaks: that of the wave, or of the source's longest shadow.
double peak_cosine(const Response& response) {
    if (response.plane) {
        return response.plane->cosine.xi;
    }
    const Edges& edges = *response.edges;
    const auto cosine_to = [&](std::size_t edge) {
        const double offset = edges.positions[edge] - response.source.x;
        return offset / std::hypot(offset, response.source.y);
    };
    double widest = -1.0;
    double peak = 0.0;
    for (std::size_t edge = 0; edge < edges.intervals(); ++edge) {
        const double width = cosine_to(edge + 1) - cosine_to(edge);
        if (edges.side(edge) > 0.0 && width > widest) {
            widest = width;
            peak = cosine_to(edge) + width / 2;
        }
    }
    return peak;
}

/// The peak, both ways along the line and just off it, and a spread of others.
Directions probe_directions(const Response& response) {
    const auto at_cosine = [](double xi) {
        return Direction{.x = xi, .y = std::sqrt(1 - xi * xi)};
    };
    Directions directions;
    std::size_t count = 0;
    directions[count++] =
        response.plane ? response.plane->direction : at_cosine(peak_cosine(response));
    const double angle = response.modes->grazing_angle();
    for (const double sine : {0.0, angle / 4, angle / 1.3, std::min(3 * angle, 0.9)}) {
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

/// Near a tip the field is about its strength times sqrt(r), out to a radian or to the next edge.
double tip_difference(const Response& coarse, const Response& fine) {
    const Edges& edges = *fine.edges;
    double worst = 0.0;
    for (std::size_t edge = 0; edge < edges.positions.size(); ++edge) {
        const double before = edge > 0 ? edges.length(edge - 1) : 1.0;
        const double after = edge < edges.intervals() ? edges.length(edge) : 1.0;
        double square = std::norm(fine.tip_strength(edge) - coarse.tip_strength(edge)) *
                        std::min({1.0, before, after});
        if (!fine.plane) {
            // |G|^2 tends to 1 / (8 pi r), and is above 1 / (8 pi (r + 1)).
            square *= 8 * std::numbers::pi * (1.0 + fine.source_from(edge).r[0]);
        }
        worst = larger(worst, square);
    }
    return std::sqrt(worst);
}

Shortfall describe(const Edges& edges, double error, double tolerance) {
    double longest = 0.0;
    for (std::size_t edge = 0; edge < edges.intervals(); ++edge) {
        longest = std::max(longest, edges.side(edge) > 0.0 ? edges.length(edge) : 0.0);
    }
    const char* cause = "rounding errors grow in this problem, and finer modes do not help";
    if (tolerance < detail::limits::tightest_tolerance) {
        cause = "double precision cannot give that many digits";
    } else if (!edges.soft && edges.all.is_finite() && longest < 1.0) {
        cause =
            "hard strips, or openings in a soft wall, that are far below a wavelength scatter so "
            "little that the waves of their edges cancel in rounding";
    }
    return {.error = error,
            .message = detail::message("the error reached is about ", detail::rough_text(error),
                                       ", above tol = ", tolerance, ": ", cause)};
}

}  // namespace

Verified solve_verified(const Ladder& ladder, std::size_t level, const detail::Incident& wave,
                        bool fields_only) {
    const double tolerance = ladder.tolerance();
    Verified best;
    double best_error = std::numeric_limits<double>::infinity();
    for (std::size_t rung = 1;;) {
        auto fine = std::make_unique<const Attempt>(ladder, level, rung, wave);
        const Attempt coarse(ladder, level, rung - 1, wave);
        const double far_error = fields_only ? 0.0 : far_field_difference(coarse, *fine);
        const double error = std::max(far_error, tip_difference(coarse.response, fine->response));
        const bool improving = error < best_error / 2;
        if (error < best_error || !best.attempt) {
            best.attempt = std::move(fine);
            best.far_field_error = far_error;
            best_error = error;
        }
        if (best_error <= tolerance) {
            return best;
        }
        if (!improving || rung == ladder.last_rung()) {
            best.shortfall = describe(*ladder.edges(), best_error, tolerance);
            return best;
        }
        // Aim at half of the tolerance.
        const double steps = std::log(2 * error / tolerance) / std::log(Ladder::refinement);
        rung = std::min(rung + static_cast<std::size_t>(std::ceil(steps)), ladder.last_rung());
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
