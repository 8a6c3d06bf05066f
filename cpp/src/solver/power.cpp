// Cross-section and transmission.
//
// The cross-section is the integral of |F|^2 over 8 pi k. For a plane wave the optical theorem
// makes that Im F(forward) / k, at a cost free of k. But strips far below a wavelength have
// Im F far below |F|, and there the integral itself keeps more digits.
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <screenwave/solver.hpp>
#include <stdexcept>

#include "base/message.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "solver/checks.hpp"
#include "solver/state.hpp"
#include "special/hankel.hpp"

namespace screenwave {
namespace {

using detail::SolutionState;
using std::numbers::pi;

/// 64 Gauss nodes integrate a wave that turns through 128 radians to full precision.
constexpr std::size_t panel_nodes = 64;
constexpr double panel_phase = 128.0;
/// The integral over directions is worth this long where there is another way, and ...
constexpr double affordable_seconds = 0.5;
/// ... this long where there is none.
constexpr double longest_seconds = 60.0;
/// The optical theorem divides the relative error by Im F / |F|. Above this, that does not matter.
constexpr double little_loss = 0.1;

/// Panels in theta over (0, pi). |F|^2 turns no faster than k times the size of what radiates, and
/// with an infinite end that includes the image of a line source.
double panel_count(const SolutionState& state) {
    const detail::Setup& setup = *state.setup;
    const double size = setup.is_finite()
                            ? setup.extent.end - setup.extent.start
                            : 2 * setup.furthest_edge(std::get<Point>(state.incident));
    return 1 + std::ceil(pi * setup.screen.k * size / panel_phase);
}

double integration_seconds(const SolutionState& state) {
    return panel_count(state) * panel_nodes * state.setup->costs.direction;
}

/// |F| is even in theta, so half of the circle gives half of the integral.
double integrate_far_field(const SolutionState& state) {
    if (integration_seconds(state) > longest_seconds) {
        detail::refuse("the power radiated needs ",
                       detail::rough_text(panel_count(state) * panel_nodes),
                       " far-field directions here, which is too many; lower k or the span");
    }
    const detail::Rule& rule = detail::gauss_legendre(panel_nodes);
    std::vector<double> sums(static_cast<std::size_t>(panel_count(state)));
    const double half_width = pi / 2 / static_cast<double>(sums.size());
    detail::parallel_for(
        sums.size(), panel_nodes * state.setup->costs.direction, [&](std::size_t panel) {
            std::array<Direction, panel_nodes> directions;
            std::array<Complex, panel_nodes> values;
            for (std::size_t n = 0; n < panel_nodes; ++n) {
                const double theta =
                    half_width * (2 * static_cast<double>(panel) + 1 + rule.nodes[n]);
                directions[n] = {.x = std::cos(theta), .y = std::sin(theta)};
            }
            state.scattered->far_field(directions, values);
            for (std::size_t n = 0; n < panel_nodes; ++n) {
                sums[panel] += rule.weights[n] * std::norm(values[n]);
            }
        });
    const auto total = static_cast<double>(std::accumulate(sums.begin(), sums.end(), 0.0L));
    return half_width * total / (4 * pi * state.setup->screen.k);
}

double compute_cross_section(const SolutionState& state) {
    const bool affordable = integration_seconds(state) < affordable_seconds;
    if (const auto* direction = std::get_if<Direction>(&state.incident)) {
        Complex forward;
        state.scattered->far_field({direction, 1}, {&forward, 1});
        const double kept = std::abs(forward) > 0.0 ? forward.imag() / std::abs(forward) : 1.0;
        if (kept > little_loss ||
            (!affordable &&
             state.scattered->error_estimate() < kept * detail::tolerance(state.setup->method))) {
            return forward.imag() / state.setup->screen.k + 0.0;  // never -0.0
        }
    } else if (constexpr double few_panels = 30; panel_count(state) > few_panels) {
        if (const auto value = state.scattered->source_cross_section()) {
            return *value;
        }
    }
    return integrate_far_field(state);
}

/// The integral of |G|^2 over the points of the line from `near` to `far` from the foot of a source
/// at the given height, on panels that halve towards the foot.
double integrate_intensity(double k, double height, double near, double far) {
    constexpr double negligible_width = 1e-17;
    const detail::Rule& rule = detail::gauss_legendre(12);
    const double finest = std::max(height, negligible_width * far);
    double total = 0.0;
    while (far > near) {
        const double start = far <= finest ? near : std::max(near, far / 2);
        for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
            const double s = start + (far - start) * (1 + rule.nodes[n]) / 2;
            total += (far - start) / 2 * rule.weights[n] *
                     std::norm(detail::hankel0(k * std::hypot(s, height)) / 4.0);
        }
        far = start;
    }
    return total;
}

/// The integral of the incident wave's squared modulus over the intervals.
double incident_intensity(const SolutionState& state) {
    const detail::Screen& screen = state.setup->screen;
    const auto* source = std::get_if<Point>(&state.incident);
    double total = 0.0;
    for (const auto [start, end] : screen.strips) {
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

double screen_cross_section(const SolutionState& state) {
    return state.cross_section.get([&] { return compute_cross_section(state); });
}

}  // namespace

double Solution::cross_section() const {
    if (state_->setup->is_aperture()) {
        detail::refuse("cross_section belongs to a screen; an aperture has transmission");
    }
    if (!state_->setup->is_finite() && std::holds_alternative<PlaneWave>(state_->wave)) {
        throw std::domain_error("the cross_section of a semi-infinite strip is infinite");
    }
    return screen_cross_section(*state_);
}

double Solution::transmission() const {
    if (!state_->setup->is_aperture()) {
        detail::refuse("transmission belongs to an aperture; a screen has cross_section");
    }
    if (!state_->setup->is_finite()) {
        throw std::domain_error(
            "transmission is not defined for a semi-infinite opening: its width is infinite");
    }
    // Half of what the complementary screen scatters goes to the far side.
    return screen_cross_section(*state_) / (2 * incident_intensity(*state_));
}

}  // namespace screenwave
