// Cross-section and absorption, for a wave on a line.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/blocks.hpp"
#include "base/message.hpp"
#include "solver/chosen_points.hpp"
#include "solver/free_waves.hpp"
#include "solver/line_integral.hpp"
#include "solver/line_solution.hpp"
#include "solver/radiation.hpp"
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
                    "is not computed for a beam; give the strip an end");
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

}  // namespace screenwave::detail
