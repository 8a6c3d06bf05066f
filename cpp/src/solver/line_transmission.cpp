// The transmission of an aperture.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/message.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "solver/chosen_points.hpp"
#include "solver/line_integral.hpp"
#include "solver/line_solution.hpp"
#include "solver/terms.hpp"
#include "special/hankel.hpp"

namespace screenwave::detail {
namespace {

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
