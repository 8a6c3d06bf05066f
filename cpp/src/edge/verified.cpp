#include "edge/verified.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/message.hpp"
#include "base/resources.hpp"
#include "edge/field.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

constexpr std::size_t probes = 16;
using Directions = std::array<Direction, probes>;
/// Probes stay this far from the pole of a semi-infinite screen, which would hide everything else.
constexpr double pole_clearance = 0.05;
/// Up to this many strips, the tips vouch for the whole field.
constexpr std::size_t few_strips = 6;

/// A table may be further off between the probes than at them.
constexpr double table_safety = 10.0;

/// A source on the line, off the strips, already has du/dy = 0 on them. A whole wall does scatter
/// it.
bool is_unscattered(const Edges& edges, Point source) {
    if (edges.soft || edges.is_wall || source.y != 0.0) {
        return false;
    }
    const auto next = std::ranges::lower_bound(edges.positions, source.x);
    return edges.side(static_cast<std::size_t>(next - edges.positions.begin())) > 0.0;
}

/// The density cannot follow a source that is much closer to a tip than this many radians. No value
/// changes by more than its square root.
Point lifted(Point source, double k) {
    constexpr double lowest = 1e-100;
    const double height = source.y == 0.0 ? 0.0 : std::max(std::abs(source.y), lowest / k);
    return {.x = source.x, .y = std::copysign(height, source.y)};
}

Attempt solve_at(const Systems& systems, std::size_t zone, std::size_t refinement,
                 const detail::Lighting& lighting, bool fields_only) {
    Attempt attempt;
    for (std::size_t part = 0; part < systems.parts(); ++part) {
        const Edges& edges = systems.edges(part);
        const Modes& modes = systems.modes(part, zone, refinement);
        std::vector<PlaneSource> planes;
        std::vector<LineTerm> sources;
        for (const auto& [weight, wave] : lighting.terms) {
            if (lighting.terms.size() > 1) {
                detail::checkpoint();
            }
            if (const auto* direction = std::get_if<Direction>(&wave)) {
                planes.emplace_back(edges, modes, *direction, weight);
            } else if (!is_unscattered(edges, std::get<Point>(wave))) {
                sources.emplace_back(edges, lifted(std::get<Point>(wave), edges.k), weight);
            }
        }
        if (planes.empty() && sources.empty()) {
            continue;
        }
        Scattering& solved = *attempt.emplace_back(std::make_unique<Scattering>(
            *systems.system(part, zone, refinement), std::move(planes), std::move(sources)));
        if (!fields_only) {
            solved.far_field =
                std::make_unique<const FarField>(solved.response, lighting.footprint);
        }
    }
    return attempt;
}

Direction at_cosine(double xi) { return {.x = xi, .y = std::sqrt(1 - xi * xi)}; }

void avoid_poles(Directions& directions, const std::vector<PlaneSource>& planes) {
    const double clearance = pole_clearance / static_cast<double>(planes.size());
    for (Direction& direction : directions) {
        double step = 0.0;
        for (std::size_t tries = 0; tries < std::min(planes.size(), probes); ++tries) {
            const auto near = std::ranges::find_if(planes, [&](const PlaneSource& plane) {
                return std::abs(direction.x - plane.cosine.xi) < clearance;
            });
            if (near == planes.end()) {
                break;
            }
            step = step == 0.0 ? -std::copysign(2 * clearance, near->cosine.xi) : step;
            direction = at_cosine(near->cosine.xi + step);
        }
    }
}

/// Both ways along the line and just off it, a spread of others, and the strongest plane wave's
/// peak.
Directions probe_directions(const Response& response, const detail::Lighting& lighting) {
    const Edges& edges = *response.edges;
    Directions directions;
    std::size_t count = 0;
    directions[count++] = at_cosine(0.55);
    if (!response.planes.empty()) {
        const PlaneSource& strongest = *std::ranges::max_element(
            response.planes, {}, [](const PlaneSource& plane) { return std::norm(plane.weight); });
        directions[0] = {.x = strongest.cosine.xi, .y = strongest.sine.real()};
    }
    // A soft screen is least accurate on the line. A hard one has F = 0 there, and suffers most
    // from rounding close to the lowest mode.
    const double angle = response.modes->grazing_angle();
    const double lowest = std::sqrt(response.modes->lowest_rate());
    for (const double sine : edges.soft != edges.is_wall
                                 ? std::array{0.0, angle / 4, angle / 1.3, 3 * angle}
                                 : std::array{0.56 * lowest, lowest, 2 * lowest, angle}) {
        const double cosine = std::sqrt(1 - sine * sine);
        directions[count++] = {.x = cosine, .y = sine};
        directions[count++] = {.x = -cosine, .y = sine};
    }
    for (const double xi : {-0.93, -0.67, -0.29, 0.03, 0.37, 0.71, 0.95}) {
        directions[count++] = at_cosine(xi);
    }
    const bool has_poles = edges.is_wall ? !edges.all.infinite_left || !edges.all.infinite_right
                                         : !edges.all.is_finite();
    if (has_poles && !response.planes.empty() && !lighting.footprint) {
        avoid_poles(directions, response.planes);
    }
    return directions;
}

/// On one side of the line or the other, F is at least as large as each of its parts.
double far_field_difference(const Attempt& coarse, const Attempt& fine,
                            const detail::Lighting& lighting) {
    double total = 0.0;
    double peak = lighting.least_peak * lighting.least_peak;
    for (std::size_t part = 0; part < fine.size(); ++part) {
        const Directions directions = probe_directions(fine[part]->response, lighting);
        std::array<Complex, probes> rough{};
        std::array<Complex, probes> values{};
        coarse[part]->far_field->add(directions, rough);
        fine[part]->far_field->add(directions, values);
        double difference = 0.0;
        for (std::size_t n = 0; n < probes; ++n) {
            difference = larger(difference, std::norm(values[n] - rough[n]));
            peak = std::max(peak, std::norm(values[n]));
        }
        total += std::sqrt(difference);
    }
    // A resonance can make a line source far brighter, and its distant field must still meet tol.
    const auto may_resonate = [](const auto& part) {
        return !part->response.edges->is_perfect() && part->response.planes.empty();
    };
    if (std::ranges::any_of(fine, may_resonate)) {
        double strength = 0.0;
        for (const detail::IncidentTerm& term : lighting.terms) {
            strength += std::abs(term.weight);
        }
        peak = std::min(peak, strength * strength);
    }
    return total == 0.0 ? 0.0 : larger(0.0, total / std::sqrt(peak));
}

bool carries_surface_waves(const Edges& edges) {
    return std::ranges::any_of(edges.admittances, [](Complex b) { return b.imag() < -b.real(); });
}

/// The errors of many strips can add up in the field although each tip is right. They do so most
/// along the line, and at the ends.
double field_difference(const Response& coarse, const Response& fine,
                        const detail::IncidentSum& terms) {
    const Edges& edges = *fine.edges;
    // So can those of the surface waves that a line source raises, out to the end of the reach.
    const bool has_surface_wave = !fine.sources.empty() && carries_surface_waves(edges);
    if (edges.strips <= few_strips && !has_surface_wave) {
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
    if (has_surface_wave) {
        const double beyond = 0.7 / (edges.k * std::pow(fine.modes->grazing_angle(), 2));
        x[4] = edges.positions.front() - beyond;
        x[7] = edges.positions.back() + beyond;
        y[4] = y[7] = 0.1 / edges.k;
    }
    const Points points({.x = x, .y = y, .u = {}, .du_dx = {}, .du_dy = {}}, edges.k, 0.0);
    std::array<FieldSums, 2> sums;
    for (std::size_t n = 0; n < sums.size(); ++n) {
        points.clear(sums[n]);
        // Where a surface wave is left out depends on the modes, in a source's direct wave too.
        const Response& response = n == 0 ? coarse : fine;
        has_surface_wave ? add_field(response, edges.all, points, sums[n])
                         : add_field_of_poles(response, edges.all, points, sums[n]);
    }
    double worst = 0.0;
    for (std::size_t n = 0; n < x.size(); ++n) {
        const Complex difference =
            (sums[1][n / simd::width].u - sums[0][n / simd::width].u)[n % simd::width];
        if (difference != 0.0) {
            worst = larger(worst, std::abs(difference) /
                                      incident_amplitude(terms, edges.k, {.x = x[n], .y = y[n]}));
        }
    }
    return worst;
}

/// A line source's errors add up along the line: it takes one more refinement for about every five
/// times as many strips. Starting there spares most sources a failed check and its two systems.
std::size_t first_for_a_source(const Systems& systems) {
    const std::size_t strips = systems.strips();
    const double further = strips > few_strips ? std::log(strips) / std::log(5.0) : 0.0;
    return std::min(1 + static_cast<std::size_t>(further), systems.last_refinement());
}

/// Each wave has a phase at each edge, and some series for each material, in up to six attempts.
void require_memory_for(const Systems& systems, std::size_t waves) {
    const std::size_t materials = systems.parts() > 0 ? systems.edges(0).families() - 1 : 0;
    const double bytes = 6.0 * static_cast<double>(waves) *
                         static_cast<double>(32 * systems.strips() + 700 * materials);
    if (waves > 1 && bytes >= detail::least_checked_bytes) {
        detail::require_memory(
            bytes,
            detail::message("a sum of ", waves, " waves on ", systems.strips(), " intervals"),
            "use fewer waves, a wider beam or fewer intervals");
    }
}

}  // namespace

const Spectrum* far_table_for(const Scattering& solved, const detail::Lighting& lighting,
                              double tolerance, std::size_t directions) {
    const auto scope = solved.far_field->scope_for(directions, tolerance);
    if (!scope) {
        return nullptr;
    }
    // Where the pieces all but cancel, the table's error may be large beside their sum.
    const auto& table = solved.far_table.get([&] {
        std::optional<Spectrum> made(std::in_place, solved.response, *scope);
        const Directions probed = probe_directions(solved.response, lighting);
        std::array<Complex, probes> summed{};
        std::array<Complex, probes> read{};
        solved.far_field->add(probed, summed);
        solved.far_field->add(probed, read, &*made);
        double peak = lighting.least_peak;
        double difference = 0.0;
        for (std::size_t n = 0; n < probes; ++n) {
            peak = std::max(peak, std::abs(summed[n]));
            difference = larger(difference, std::abs(read[n] - summed[n]));
        }
        const double allowed =
            tolerance / table_safety + rounding_floor * solved.response.edges->span();
        return difference <= allowed * peak ? std::move(made) : std::nullopt;
    });
    return table ? &*table : nullptr;
}

Verified<Attempt> solve_verified(const Systems& systems, std::size_t zone,
                                 const detail::Lighting& lighting, bool fields_only,
                                 std::size_t least) {
    require_memory_for(systems, lighting.terms.size());
    std::size_t first = least;
    double phase = systems.span();
    for (const detail::IncidentTerm& term : lighting.terms) {
        if (const auto* source = std::get_if<Point>(&term.wave)) {
            phase = std::max(phase, systems.furthest(*source));
            first = std::max(first, first_for_a_source(systems));
        }
    }
    const auto solve = [&](std::size_t refinement) {
        return solve_at(systems, zone, refinement, lighting, fields_only);
    };
    return refine(systems, first, phase, solve, [&](const Attempt& coarse, const Attempt& fine) {
        Disagreement found{.far = fields_only ? 0.0 : far_field_difference(coarse, fine, lighting)};
        for (std::size_t part = 0; part < fine.size(); ++part) {
            const Response& rough = coarse[part]->response;
            const Response& response = fine[part]->response;
            found.near += std::max(tip_difference(rough, response, lighting.terms),
                                   field_difference(rough, response, lighting.terms));
        }
        return found;
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
