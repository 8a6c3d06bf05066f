#include "corner/check.hpp"

#include <array>
#include <limits>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// Of F, relative to the amplitudes that reach a corner. Both solutions share most of it.
constexpr double far_rounding = 3e-14;
/// Probes stay this far from a true pole of F, which would hide everything else.
constexpr double pole_clearance = 0.05;

/// A NaN counts as the worst possible difference.
double larger(double kept, double other) {
    return std::isnan(other) ? std::numeric_limits<double>::infinity() : std::max(kept, other);
}

/// At most about eight: a busy corner has its arrivals tried in turn, by a stride.
std::vector<double> probe_angles(const Spectra& spectra, std::size_t wedge) {
    const double opening = spectra.setting().corners[wedge].opening;
    const std::vector<Incoming>& all = spectra.incoming(wedge);
    std::vector<double> angles{0.37 * opening};
    for (std::size_t n = 0; n < all.size(); n += 1 + all.size() / 8) {
        const Incoming& incoming = all[all.size() - 1 - n];
        if (incoming.comb) {
            const double from = incoming.arrival->from.angle;
            angles.push_back(folded(from + (2 * from < opening ? pi : -pi), opening));
        }
    }
    return angles;
}

double rounding_at(const Spectra& spectra, std::size_t wedge) {
    double total = 0.0;
    for (const Incoming& incoming : spectra.incoming(wedge)) {
        Complex sum;
        for (const Complex amplitude : incoming.amplitudes) {
            sum += amplitude;
        }
        total += std::sqrt(std::norm(incoming.comb ? sum : incoming.poles.front().weight));
    }
    return far_rounding * std::max(1.0, spectra.setting().corners[wedge].order) * total;
}

}  // namespace

/// It is probably straight ahead, or along a reflected beam, or for a line source in a shadow.
double peak_of(const Spectra& spectra) {
    const FarField far_field(spectra);
    const bool has_ground = spectra.setting().twin().layout().ground.has_value();
    std::vector<Direction> directions{{.x = 0.28, .y = 0.96}, {.x = -0.8, .y = -0.6}};
    const bool is_endless = spectra.setting().twin().layout().has_endless_walls();
    constexpr std::size_t most_lights = 8;
    constexpr std::size_t most_probes = 32;
    const std::vector<Light>& lights = spectra.lighting().lights();
    for (std::size_t n = 0; n < lights.size(); n += 1 + lights.size() / most_lights) {
        const rays::Beam& beam = lights[n].bare.front();
        if (beam.is_plane) {
            directions.push_back(beam.axis.rough());
            // An endless wall may take the forward peak away.
            for (const rays::Beam& other : lights[n].fan.beams) {
                if (is_endless && other.exit == rays::none && directions.size() < most_probes) {
                    directions.push_back(other.axis.rough());
                }
            }
            continue;
        }
        const auto [x, y] = beam.apex.rough();
        for (const double turn : {0.0, 0.7, -1.6, 2.6}) {
            const double theta = std::atan2(-y, -x) + turn;
            directions.push_back({.x = std::cos(theta), .y = std::sin(theta)});
        }
    }
    for (Direction& direction : directions) {
        direction.y = has_ground ? std::abs(direction.y) : direction.y;
    }
    std::erase_if(directions, [&](Direction direction) {
        return std::ranges::any_of(far_field.poles(), [&](Direction pole) {
            return detail::angle_between(pole, direction) < pole_clearance;
        });
    });
    std::vector<Complex> values(directions.size());
    far_field.evaluate(directions, values);
    // What an endless wall makes of a plane wave is at least as large as that wave.
    double peak = is_endless && std::ranges::any_of(lights, &Light::is_plane) ? 1.0 : 0.0;
    for (const Complex value : values) {
        peak = std::max(peak, std::abs(value));
    }
    return peak;
}

/// The field's error is greatest at the corner itself, where it is the integral of the spectrum's.
Errors difference(const Spectra& coarse, const Spectra& fine, double peak) {
    const Setting& setting = fine.setting();
    double far_error = 0.0;
    double field_error = 0.0;
    Departures departures;
    for (std::size_t wedge = 0; wedge < setting.corners.size(); ++wedge) {
        const Corner& corner = setting.corners[wedge];
        double reach = 0.0;
        for (const Incoming& incoming : fine.incoming(wedge)) {
            reach = incoming.comb ? std::max(reach, 1 / incoming.comb->rule.length) : reach;
        }
        if (reach == 0.0) {
            far_error += rounding_at(fine, wedge);
            continue;
        }
        // Two near the real angles, which stand for the far field, and two across the shortest
        // comb.
        const double scale = fine.finest_scale();
        const std::array sigmas{0.11 * scale, -0.43 * scale, 1.3 * std::sqrt(reach),
                                -0.9 * std::sqrt(reach * coarse.decay())};
        std::array<double, sigmas.size()> worst{};
        const std::vector<double> thetas = probe_angles(fine, wedge);
        for (std::size_t first = 0; first < sigmas.size(); first += simd::width) {
            const Angles angles = on_contour(
                simd::gather(first, sigmas.size(), [&](std::size_t n) { return sigmas[n]; }));
            for (const double theta : thetas) {
                fine.aim(wedge, rays::bearing_at(theta), departures);
                const Outgoing out(corner, simd::broadcast(theta), angles);
                const Pack change = simd::sqrt(
                    norm(fine.at(wedge, out, departures) - coarse.at(wedge, out, departures)));
                for (std::size_t n = first; n < std::min(first + simd::width, sigmas.size()); ++n) {
                    worst[n] = larger(worst[n], change[n - first]);
                }
            }
        }
        far_error += 4 * pi * std::max(worst[0], worst[1]) + rounding_at(fine, wedge);
        double integral = 0.0;
        for (std::size_t n = 0; n < sigmas.size(); ++n) {
            integral += 2 * std::min(std::abs(sigmas[n]), 1.0) * worst[n];
        }
        field_error += integral > 0.0 ? integral / fine.lighting().amplitude(wedge, 0.0) : 0.0;
        detail::checkpoint();
    }
    return {.far_field = far_error > 0.0 ? far_error / peak : 0.0, .field = field_error};
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
