// Cross-section, absorption and transmission, for a wave on a line.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/message.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "solver/blocks.hpp"
#include "solver/chosen_points.hpp"
#include "solver/free_waves.hpp"
#include "solver/line_integral.hpp"
#include "solver/line_solution.hpp"
#include "solver/radiation.hpp"
#include "solver/settings.hpp"
#include "solver/terms.hpp"

namespace screenwave::detail {
namespace {

/// The size of what radiates. With an infinite end that includes a line source's image, or a
/// beam's footprint.
double radiating_size(const LineSolution& state) {
    const Setup& setup = state.setup();
    double size = setup.extent.end - setup.extent.start;
    if (setup.is_finite()) {
        return size;
    }
    const Lighting& lighting = state.wave().lighting;
    for (const IncidentTerm& term : lighting.terms) {
        if (const auto* source = std::get_if<Point>(&term.wave)) {
            size = std::max(size, 2 * setup.furthest_edge(*source));
        }
    }
    if (const auto& lit = lighting.footprint) {
        size = std::max({size, 2 * setup.furthest_edge({.x = lit->start, .y = 0.0}),
                         2 * setup.furthest_edge({.x = lit->end, .y = 0.0})});
    }
    return size;
}

/// For plane waves w_j along d_j, the optical theorem is that Im sum conj(w_j) F(d_j) is k times
/// all that is scattered and absorbed. Returns that, and the size of its terms.
std::pair<double, double> extinction(const LineSolution& state) {
    const IncidentSum& terms = state.wave().lighting.terms;
    std::vector<Direction> forward(terms.size());
    std::ranges::transform(terms, forward.begin(),
                           [](const IncidentTerm& term) { return std::get<Direction>(term.wave); });
    std::vector<Complex> values(terms.size());
    for_each_block(terms.size(), state.problem().costs.direction,
                   [&](std::size_t at, std::size_t count) {
                       state.scattered().far_field({&forward[at], count}, {&values[at], count});
                   });
    double total = 0.0;
    double weights = 0.0;
    double peak = 0.0;
    for (std::size_t n = 0; n < terms.size(); ++n) {
        total += (std::conj(terms[n].weight) * values[n]).imag();
        weights += std::abs(terms[n].weight);
        peak = std::max(peak, std::abs(values[n]));
    }
    return {total, weights * peak};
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

Quadrature quadrature_for(const LineSolution& state, const char* name, double seconds_a_point,
                          double noise = 0.0) {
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

double integrate_absorption(const LineSolution& state) {
    const Screen& screen = state.setup().screen;
    const auto loss = [&](std::size_t strip, bool even) {
        const Parity parity(screen.material(strip), even);
        if (parity.is_absent() || parity.is_perfect()) {
            return 0.0;
        }
        return (even ? 1.0 / (parity.admittance * screen.k * screen.k) : parity.admittance).real() /
               2;
    };
    const double seconds =
        6 * state.problem().costs.field_point / static_cast<double>(screen.strips.size());
    return integrate_along(
        quadrature_for(state, "absorption", seconds), screen.strips,
        [&](std::size_t strip, std::span<const double> s, std::span<double> out) {
            BlockValues room;
            const FieldBlock jumps = room.block(s, s, true);
            state.strip_jumps(s, jumps.u, jumps.du_dy);
            for (std::size_t n = 0; n < s.size(); ++n) {
                out[n] = loss(strip, true) * std::norm(jumps.du_dy[n]) +
                         loss(strip, false) * std::norm(jumps.u[n]);
            }
        });
}

/// The integral over the openings of value(block, n), for a field at points of the line.
template <class Value>
double integrate_over_openings(const LineSolution& state, const SolutionState& fields, Field which,
                               double noise, const Value& value) {
    const Frame frame = state.setup().frame();
    const bool is_total = which == Field::total;
    return integrate_along(
        quadrature_for(state, "transmission",
                       is_total ? 8 * state.problem().costs.field_point : 1e-6, noise),
        state.setup().geometry.intervals(),
        [&](std::size_t, std::span<const double> s, std::span<double> out) {
            std::array<double, block_size> x;
            std::array<double, block_size> y;
            for (std::size_t n = 0; n < s.size(); ++n) {
                x[n] = frame.along(s[n]).x;
                y[n] = frame.along(s[n]).y;
            }
            std::array<BlockValues, 2> room;
            FieldBlock block = room[0].block({x.data(), s.size()}, {y.data(), s.size()}, is_total);
            const FieldBlock values = room[1].block(block.x, block.y, false);
            if (is_total) {
                static_cast<void>(fields.field(which, block));
            }
            static_cast<void>(fields.field(which, values));
            block.u = values.u;
            for (std::size_t n = 0; n < s.size(); ++n) {
                out[n] = value(block, n);
            }
        });
}

/// The integral of |G|^2 over the points of the line from `near` to `far` from the foot of a source
/// at the given height, on panels that halve towards the foot.
double integrate_intensity(double k, double height, double near, double far) {
    constexpr double negligible_width = 1e-17;
    const Rule& rule = gauss_legendre(12);
    const double finest = std::max(height, negligible_width * far);
    double total = 0.0;
    while (far > near) {
        const double start = far <= finest ? near : std::max(near, far / 2);
        for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
            const double s = start + (far - start) * (1 + rule.nodes[n]) / 2;
            total += (far - start) / 2 * rule.weights[n] *
                     std::norm(hankel0(k * std::hypot(s, height)) / 4.0);
        }
        far = start;
    }
    return total;
}

/// The integral of a lone wave's squared modulus over the intervals, without its weight.
double incident_intensity(const LineSolution& state) {
    const Screen& screen = state.setup().screen;
    const auto* source = std::get_if<Point>(&state.wave().first());
    double total = 0.0;
    for (const auto [start, end] : state.setup().geometry.intervals()) {
        if (source == nullptr) {
            total += end - start;
            continue;
        }
        const double height = std::abs(source->y);
        const double left = start - source->x;
        const double right = end - source->x;
        total += integrate_intensity(screen.k, height, std::max(left, 0.0), right) +
                 integrate_intensity(screen.k, height, std::max(-right, 0.0), -left);
    }
    return total;
}

}  // namespace

double LineSolution::screen_cross_section() const {
    return cross_section_.get([&] {
        const double pole = setup_->is_finite() || setup_->is_perfect()
                                ? 0.0
                                : surroundings_of(*setup_).finest_angle;
        const Radiation radiation(
            problem(), radiating_size(*this),
            [&](std::span<const Direction> directions, std::span<Complex> out) {
                scattered_->far_field(directions, out);
            },
            pole);
        if (std::ranges::all_of(wave_.lighting.terms, is_plane)) {
            if (setup_->is_finite() || setup_->is_perfect()) {
                const auto [lost, scale] = extinction(*this);
                const double scattered = lost - problem().k * strip_absorption();
                if (radiation.trusts(scattered, scale,
                                     [&] { return scattered_->error_estimate(); })) {
                    return scattered / problem().k + 0.0;  // never -0.0
                }
            }
        } else if (!radiation.is_quick()) {
            if (const auto value = scattered_->source_cross_section()) {
                return *value;
            }
        }
        return setup_->is_perfect() ? radiation.of_screen() : radiation.of_scene(false);
    });
}

double LineSolution::cross_section() const {
    if (setup_->is_aperture()) {
        refuse("cross_section belongs to a screen; an aperture has transmission");
    }
    if (setup_->is_grating()) {
        refuse("cross_section belongs to a screen; a grating has orders");
    }
    if (!far_poles().empty()) {
        throw std::domain_error("the cross_section of a semi-infinite strip is infinite");
    }
    return std::norm(wave_.weight) * screen_cross_section();
}

double LineSolution::strip_absorption() const {
    if (setup_->is_perfect()) {
        return 0.0;
    }
    return absorption_.get([&] {
        if (const auto value = static_cast<const EdgeScattered&>(*scattered_).absorption()) {
            return *value;
        }
        const Screen& screen = setup_->screen;
        for (const std::size_t strip : {std::size_t{0}, screen.strips.size() - 1}) {
            const bool is_lossy = Parity(screen.material(strip), true).admittance.real() > 0.0 ||
                                  Parity(screen.material(strip), false).admittance.real() > 0.0;
            if (std::isinf(screen.strips[strip].end - screen.strips[strip].start) && is_lossy &&
                !screen.material(strip).perfect() && has_plane_wave(wave_.lighting.terms)) {
                throw std::domain_error(
                    "the absorption of a semi-infinite strip is infinite under a plane wave, and "
                    "is "
                    "not computed for a beam; give the strip an end");
            }
        }
        return integrate_absorption(*this);
    });
}

double LineSolution::absorption() const {
    if (setup_->is_aperture()) {
        refuse("absorption belongs to a screen or a scene; an aperture has transmission");
    }
    if (setup_->is_grating() && !wave_.lone) {
        refuse_sum("a grating's absorption");
    }
    return std::norm(wave_.weight) * strip_absorption();
}

void LineSolution::check_transmission() const {
    if (!setup_->is_aperture()) {
        refuse("transmission belongs to an aperture; a ",
               setup_->is_grating() ? "grating has orders"
               : setup_->walls      ? "scene has cross_section"
                                    : "screen has cross_section");
    }
    if (!setup_->is_finite()) {
        throw std::domain_error(
            "transmission is not defined for a semi-infinite opening: its width is infinite");
    }
}

double LineSolution::power_through(const SolutionState& fields, double noise) const {
    if (setup_->by_babinet() && !wave_.is_two_sided()) {
        // Half of what the complementary screen scatters goes to the far side.
        return std::norm(wave_.weight) * screen_cross_section() / 2;
    }
    const IncidentTerm& strongest = *std::ranges::max_element(
        wave_.lighting.terms, {}, [](const IncidentTerm& term) { return std::abs(term.weight); });
    const double upwards = lights(strongest.wave, 0.0) ? -1.0 : 1.0;
    if (setup_->screen.is_wall) {
        const auto& screen = static_cast<const ScreenScattered&>(*scattered_);
        if (const auto flux = screen.flux_through_openings()) {
            return std::norm(wave_.weight) * upwards * *flux;
        }
    }
    const Direction axis = setup_->geometry.axis();
    const auto flux = [&](const FieldBlock& block, std::size_t n) {
        return (std::conj(block.u[n]) * (axis.x * block.du_dy[n] - axis.y * block.du_dx[n])).imag();
    };
    return upwards * integrate_over_openings(*this, fields, Field::total, noise, flux) /
           problem().k;
}

double LineSolution::transmission() const {
    check_transmission();
    if (!wave_.lone || wave_.weight == 0.0) {
        refuse_sum("transmission");
    }
    const auto* source = std::get_if<Point>(&wave_.first());
    if (source != nullptr && source->y == 0.0 && setup_->screen.is_wall) {
        refuse("transmission is not defined for a line source that lies in an opening");
    }
    return power_through(*this, 0.0) / (std::norm(wave_.weight) * incident_intensity(*this)) + 0.0;
}

double LineSolution::transmission_of(const SolutionState& fields, double rounding,
                                     double strongest) const {
    check_transmission();
    // A flux through the openings is a sum of products of the beam's waves.
    const bool is_flux = !setup_->by_babinet() || wave_.is_two_sided();
    const double noise = rounding / (is_flux ? strongest * strongest : strongest);
    constexpr double most_noise = 1e-3;
    if (!(noise < most_noise)) {
        return not_a_number.real();
    }
    const auto intensity = [](const FieldBlock& block, std::size_t n) {
        return std::norm(block.u[n]);
    };
    return power_through(fields, noise) /
           integrate_over_openings(*this, fields, Field::incident, noise, intensity);
}

}  // namespace screenwave::detail
