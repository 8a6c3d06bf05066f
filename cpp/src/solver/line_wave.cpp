#include "solver/line_wave.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/orders.hpp"
#include "solver/cancellation.hpp"
#include "solver/settings.hpp"
#include "solver/terms.hpp"

namespace screenwave::detail {
namespace {

/// The longest distance whose phase is rounded, and its name.
struct Longest {
    double distance;
    const char* what;

    void add(double other, const char* name) {
        if (other > distance) {
            *this = {.distance = other, .what = name};
        }
    }
};

/// A surface wave is shorter than a free one. The shorter it is, the less of it is raised.
void add_surface_waves(const Screen& screen, Longest& longest) {
    for (std::size_t strip = 0; strip < screen.strips.size() && !screen.materials.empty();
         ++strip) {
        const double length = screen.strips[strip].end - screen.strips[strip].start;
        for (const bool even : {true, false}) {
            const Parity parity(screen.material(strip), even);
            const Complex b = parity.admittance;
            if (b.imag() < -1.0 && !parity.is_perfect() && !parity.is_absent() &&
                std::isfinite(length)) {
                const double run = std::min(length, 1 / (screen.k * b.real()));
                const double turned =
                    std::min(std::abs(b) * run * screen.k, 0x1p54) / std::sqrt(std::abs(b));
                longest.add(std::min(turned, 0.9 * limits::largest_phase) / screen.k,
                            "the run of a surface wave");
            }
        }
    }
}

/// A grating's cells hardly feel each other's phases unless the wave nearly grazes them.
double felt_period(const Screen& screen, Direction wave) {
    return std::min(screen.period, std::sqrt(screen.period / screen.k) / std::abs(wave.y));
}

/// Amplitudes vary like the sine of an order that nearly grazes, which magnifies its rounding.
void add_anomalies(const Screen& screen, Direction wave, double tol, Rounding& rounding) {
    const Orders orders(wave, screen.k, screen.period);
    for (const std::int64_t order : orders.nearest(1.0)) {
        const double sine = std::abs(orders.sine(order));
        const double error =
            sine > 0.0 ? Orders::rounding / 4 * std::abs(orders.shift(order)) / sine : 0.0;
        rounding.estimate = std::max(rounding.estimate, error);
        if (error > tol) {
            keep_worse(
                rounding.shortfall,
                Shortfall{.error = error,
                          .message = message(
                              "the error reached is about ", rough_text(error), ", above ", tol,
                              ": order ", order, " is so close to grazing that the rounding ",
                              "of the angle and the wavelength moves the amplitudes that much")});
        }
    }
}

}  // namespace

LineWave::LineWave(const Setup& setup, const Superposition& wave,
                   const std::optional<BeamScale>& beam) {
    const Screen& screen = setup.screen;
    const double tol = tolerance(setup.problem.method);
    const Point origin = setup.geometry.origin();
    rounding.add_placement(screen.k, std::hypot(origin.x, origin.y), tol,
                           setup.walls ? "the distance from the origin to the scene"
                                       : "the distance from the origin to the placed geometry");

    const Terms given = distinct_terms(wave);
    if (given.size() == 1) {
        lone = given.front().wave;
        weight = given.front().weight;
    } else {
        weight = std::abs(std::ranges::max(given, {}, [](const auto& term) {
                              return std::abs(term.weight);
                          }).weight);
    }
    Longest longest{.distance = setup.is_grating() ? 0.0 : setup.phase_distance(),
                    .what = "the span of the geometry"};
    lighting.terms.reserve(given.size());
    for (const auto& [own, term] : given) {
        const Complex share = lone ? 1.0 : own / weight.real();
        if (const auto* source = std::get_if<LineSource>(&term)) {
            check_source(setup, source->position());
            const Point local = setup.to_local(source->position());
            lighting.terms.push_back({.weight = share, .wave = local});
            longest.add(setup.furthest_edge(local), "the distance to the line source");
            continue;
        }
        const Direction direction = std::get<PlaneWave>(term).direction();
        const auto [x, y] = setup.to_local(direction);
        const Direction local = setup.walls
                                    ? setup.walls->arriving({.x = x, .y = y})
                                    : Direction{.x = x, .y = std::abs(y) <= grazing ? -0.0 : y};
        const Complex turn =
            std::polar(1.0, screen.k * (direction.x * origin.x + direction.y * origin.y));
        phase = lone ? turn : 1.0;
        lighting.terms.push_back({.weight = lone ? share : share * turn, .wave = local});
        if (setup.is_grating()) {
            longest.add(felt_period(screen, local), "the period");
            add_anomalies(screen, local, tol, rounding);
        }
    }
    if (!setup.is_grating()) {
        add_surface_waves(screen, longest);
    }
    rounding.add_solve(screen.k, longest.distance, tol, longest.what);
    if (beam) {
        lighting.least_peak = weight == 0.0 ? 0.0 : beam->least_peak / std::abs(weight);
        lighting.footprint = beam->footprint;
    } else if (!lone && !setup.is_grating()) {
        cancellation = incident_cancellation(screen, to_solve(setup).terms);
        magnify(rounding, cancellation, lighting.terms, tol);
    }
}

bool LineWave::is_two_sided() const {
    return std::ranges::any_of(lighting.terms, [&](const IncidentTerm& term) {
        return lights(term.wave, 0.0) != lights(first(), 0.0);
    });
}

Lighting LineWave::to_solve(const Setup& setup) const {
    Lighting signed_terms = lighting;
    for (IncidentTerm& term : signed_terms.terms) {
        if (setup.by_babinet() && lights(term.wave, 0.0) != lights(first(), 0.0)) {
            term.weight = -term.weight;
        }
    }
    return signed_terms;
}

}  // namespace screenwave::detail
