// Cross-section and transmission, for one wave on a line.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/message.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "solver/line_solution.hpp"
#include "solver/radiation.hpp"
#include "special/hankel.hpp"

namespace screenwave::detail {
namespace {

double compute_cross_section(const LineSolution& state) {
    const Scattered& scattered = state.scattered();
    const Radiation radiation(state.problem(), state.radiating_size(),
                              [&](std::span<const Direction> directions, std::span<Complex> out) {
                                  scattered.far_field(directions, out);
                              });
    if (const auto* direction = std::get_if<Direction>(&state.wave().incident)) {
        Complex forward;
        scattered.far_field({direction, 1}, {&forward, 1});
        return radiation.of_plane_waves(forward.imag(), std::abs(forward),
                                        [&] { return scattered.error_estimate(); });
    }
    if (!radiation.is_quick()) {
        if (const auto value = scattered.source_cross_section()) {
            return *value;
        }
    }
    return radiation.of_screen();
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

/// The integral of the incident wave's squared modulus over the intervals.
double incident_intensity(const LineSolution& state) {
    const Screen& screen = state.setup().screen;
    const auto* source = std::get_if<Point>(&state.wave().incident);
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

}  // namespace

double LineSolution::radiating_size() const {
    return setup_->is_finite() ? setup_->extent.end - setup_->extent.start
                               : 2 * setup_->furthest_edge(std::get<Point>(wave_.incident));
}

double LineSolution::screen_cross_section() const {
    return cross_section_.get([&] { return compute_cross_section(*this); });
}

void LineSolution::check_cross_section() const {
    if (setup_->is_aperture()) {
        refuse("cross_section belongs to a screen; an aperture has transmission");
    }
    if (!setup_->is_finite() && std::holds_alternative<PlaneWave>(wave_.given)) {
        throw std::domain_error("the cross_section of a semi-infinite strip is infinite");
    }
}

double LineSolution::cross_section() const {
    check_cross_section();
    return screen_cross_section();
}

double LineSolution::transmission() const {
    if (!setup_->is_aperture()) {
        refuse("transmission belongs to an aperture; a ", setup_->walls ? "scene" : "screen",
               " has cross_section");
    }
    if (!setup_->is_finite()) {
        throw std::domain_error(
            "transmission is not defined for a semi-infinite opening: its width is infinite");
    }
    // Half of what the complementary screen scatters goes to the far side.
    return screen_cross_section() / (2 * incident_intensity(*this));
}

double LineSolution::absorption() const {
    if (setup_->is_aperture()) {
        refuse("absorption belongs to a screen or a scene; an aperture has transmission");
    }
    return 0.0;
}

}  // namespace screenwave::detail
