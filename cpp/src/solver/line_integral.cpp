#include "solver/line_integral.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/message.hpp"
#include "base/parallel.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "solver/line_solution.hpp"
#include "solver/settings.hpp"

namespace screenwave::detail {
namespace {

constexpr std::size_t integral_nodes = 32;
/// Each first panel is this many times as far from a focus as the last.
constexpr double widening = 4.0;
/// In radians. What lies beyond this along an infinite strip is left out.
constexpr double furthest_phase = 1e13;
constexpr double resolved_phase = 16.0;
constexpr double longest_integral_seconds = 60.0;

struct Stretch {
    std::size_t range;
    /// Its nodes crowd towards `from` if that is an end of the range. It may lie above `to`.
    double from;
    double to;
    bool at_end;
    double value = 0.0;
    double error = 0.0;
};

/// The rule is exact for twice the degree that its nodes can show, so the decay of the Legendre
/// coefficients is carried on.
double error_of(const std::array<double, integral_nodes>& terms) {
    const Rule& rule = gauss_legendre(integral_nodes);
    std::array<double, integral_nodes> coefficients{};
    for (std::size_t n = 0; n < integral_nodes; ++n) {
        double previous = 0.0;
        double current = terms[n];
        for (std::size_t degree = 0; degree < integral_nodes; ++degree) {
            const auto m = static_cast<double>(degree);
            coefficients[degree] += current;
            previous = std::exchange(
                current, ((2 * m + 1) * rule.nodes[n] * current - m * previous) / (m + 1));
        }
    }
    const auto size_at = [&](std::size_t degree) {
        return std::hypot(coefficients[degree], coefficients[degree + 1], coefficients[degree + 2]);
    };
    const double tail = size_at(integral_nodes - 3);
    return tail > 0.0 ? 4 * tail * std::min(1.0, tail / size_at(integral_nodes / 2 - 3)) : 0.0;
}

void evaluate(Stretch& panel, const Integrand& integrand, double fastest) {
    const Rule& rule = gauss_legendre(integral_nodes);
    const double width = panel.to - panel.from;
    std::array<double, integral_nodes> s;
    std::array<double, integral_nodes> terms;
    for (std::size_t n = 0; n < integral_nodes; ++n) {
        const double x = (1 + rule.nodes[n]) / 2;
        s[n] = panel.from + width * (panel.at_end ? x * x : x);
    }
    integrand(panel.range, s, terms);
    for (std::size_t n = 0; n < integral_nodes; ++n) {
        const double weight =
            std::abs(width) * rule.weights[n] * (panel.at_end ? 1 + rule.nodes[n] : 1.0) / 2;
        // A node may have been rounded onto a singular end.
        terms[n] = std::isfinite(terms[n]) ? weight * terms[n] : 0.0;
        panel.value += terms[n];
    }
    // In a panel that is fine enough for any wave, what is left is the integrand's own error.
    const bool is_finest = panel.at_end ? std::abs(width) < 1e-9 * std::abs(panel.from)
                                        : std::abs(width) * fastest < resolved_phase;
    panel.error = is_finest ? 0.0 : error_of(terms);
}

void add_first_panels(std::size_t index, Interval range, std::vector<Focus> foci, double k,
                      std::vector<Stretch>& panels) {
    const double start = std::isfinite(range.start) ? range.start : range.end - furthest_phase / k;
    const double end = std::isfinite(range.end) ? range.end : range.start + furthest_phase / k;
    for (const double tip : {range.start, range.end}) {
        if (std::isfinite(tip)) {
            foci.push_back({.centre = tip, .width = 1 / k});
        }
    }
    panels.push_back({.range = index, .from = start, .to = start, .at_end = true});
    for (double here = start; here < end;) {
        double step = (end - start) / 2;
        for (const auto [centre, width] : foci) {
            const double distance = std::abs(centre - here);
            step = std::min(step, std::max(width, distance * (centre > here ? 1 - 1 / widening
                                                                            : widening - 1)));
        }
        const double next = std::max(here + step, std::nextafter(here, end));
        if (here == start) {
            panels.back().to = next;
        } else if (next + step / 10 < end) {
            panels.push_back({.range = index, .from = here, .to = next, .at_end = false});
        } else {
            panels.push_back({.range = index, .from = end, .to = here, .at_end = true});
            return;
        }
        here = next;
    }
}

/// The feet of line sources.
std::vector<Focus> foci_of(const LineSolution& state) {
    std::vector<Focus> foci;
    for (const IncidentTerm& term : state.wave().lighting.terms) {
        if (const auto* source = std::get_if<Point>(&term.wave)) {
            foci.push_back({.centre = source->x,
                            .width = std::max(std::abs(source->y), 1e-12 / state.problem().k)});
        }
    }
    if (const auto& lit = state.wave().lighting.footprint) {
        foci.push_back(
            {.centre = lit->start / 2 + lit->end / 2, .width = (lit->end - lit->start) / 8});
    }
    return foci;
}

}  // namespace

Quadrature quadrature_for(const LineSolution& state, const char* name, double seconds_a_point,
                          double noise) {
    const Screen& screen = state.setup().screen;
    double slowness = 1.0;
    for (const Material& material : screen.materials) {
        for (const bool even : {true, false}) {
            const Complex b = Parity(material, even).admittance;
            slowness = b.imag() < 0.0 ? std::max(slowness, std::hypot(1.0, std::abs(b))) : slowness;
        }
    }
    return {.name = name,
            .k = screen.k,
            .fastest = slowness * screen.k,
            .tol = std::max(tolerance(state.problem().method), noise),
            .seconds_a_point = seconds_a_point,
            .foci = foci_of(state)};
}

double integrate_along(const Quadrature& rule, const std::vector<Interval>& ranges,
                       const Integrand& integrand) {
    std::vector<Stretch> panels;
    for (std::size_t index = 0; index < ranges.size(); ++index) {
        add_first_panels(index, ranges[index], rule.foci, rule.k, panels);
    }
    const double tol = std::max(rule.tol, 1e-12);
    const double seconds_a_panel = rule.seconds_a_point * integral_nodes;
    for (std::size_t done = 0;;) {
        if (seconds_a_panel * static_cast<double>(panels.size()) > longest_integral_seconds) {
            refuse(rule.name, " needs more than ",
                   rough_text(static_cast<double>(panels.size() * integral_nodes)),
                   " points along the line here, which is too many; loosen tol, or lower k");
        }
        parallel_for(panels.size() - done, seconds_a_panel,
                     [&](std::size_t n) { evaluate(panels[done + n], integrand, rule.fastest); });
        long double total = 0.0;
        double size = 0.0;
        double error = 0.0;
        for (const Stretch& panel : panels) {
            total += panel.value;
            size += std::abs(panel.value);
            error += panel.error;
        }
        if (error <= tol * size) {
            return static_cast<double>(total);
        }
        const double allowed = tol * size / static_cast<double>(panels.size());
        std::vector<Stretch> halves;
        std::erase_if(panels, [&](const Stretch& panel) {
            if (panel.error >= allowed) {
                const double cut = panel.from + (panel.to - panel.from) / (panel.at_end ? 4 : 2);
                halves.push_back(
                    {.range = panel.range, .from = panel.from, .to = cut, .at_end = panel.at_end});
                halves.push_back(
                    {.range = panel.range, .from = cut, .to = panel.to, .at_end = false});
            }
            return panel.error >= allowed;
        });
        done = panels.size();
        panels.insert(panels.end(), halves.begin(), halves.end());
    }
}

}  // namespace screenwave::detail
