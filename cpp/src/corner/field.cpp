#include "corner/field.hpp"

#include <limits>

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// In radians. A point that is closer to a vertex is on it.
constexpr double least_distance = 1e-80;
/// Nothing checks this rule, so it is made for a smaller error than the legs' are.
constexpr double further_decay = 2.0;

}  // namespace

Value Diffraction::at(const rays::Spot& spot) {
    const Setting& setting = spectra_.setting();
    const rays::Twin& twin = setting.twin();
    Value sum{};
    bool is_singular = false;
    for (std::size_t wedge = 0; wedge < setting.corners.size(); ++wedge) {
        for (const rays::Beam& beam : setting.network->beams_from(wedge)) {
            if (!beam.covers(twin, spot.at)) {
                continue;
            }
            rays::Path path = beam.path_to(spot.at);
            if (beam.reflections == 0 && twin.wedges()[wedge].vertex == spot.vertex) {
                path.length = {spot.distance};
            }
            const double length = setting.radians(path.length);
            const Value wave = along_path(wedge, path.departure, std::max(length, least_distance));
            const Complex across = beam.is_mirrored() ? -wave.y : wave.y;
            const auto [x, y] = path.direction;
            sum.add(setting.carried(path.length, beam.reflections),
                    {.u = wave.u, .x = x * wave.x - y * across, .y = y * wave.x + x * across});
            is_singular = is_singular || (length < least_distance && wave.u != 0.0 &&
                                          setting.corners[wedge].order < 1 - 1e-12);
        }
    }
    if (is_singular) {
        sum.x = sum.y = std::numeric_limits<double>::infinity();
    }
    return sum;
}

/// Each tau is a plane wave, whose derivatives bring down i cosh(tau) and -sinh(tau).
Value Diffraction::along_path(std::size_t wedge, const rays::Bearing& departure, double length) {
    spectra_.aim(wedge, departure, departures_);
    double scale = scale_for(length);
    for (std::size_t n = 0; n < departures_.size(); ++n) {
        if (const std::shared_ptr<const Comb>& comb = spectra_.incoming(wedge)[n].comb) {
            scale = std::min(scale, scale_beside(comb->rule.scale, first_lane(departures_[n])));
        }
    }
    const double decay = spectra_.decay() + further_decay;
    const Rule rule(length, scale, 2 * pi * strip_depth / decay, decay);
    const Corner& corner = spectra_.setting().corners[wedge];
    std::array<ComplexPack, 3> sums{};
    for (std::size_t first = 0; first < 2 * rule.half; first += simd::width) {
        const auto [angles, weight] = rule.nodes(first);
        const Outgoing out(corner, simd::broadcast(departure.angle), angles);
        const ComplexPack term = weight * spectra_.at(wedge, out, departures_);
        sums[0] += term;
        if (with_gradient_) {
            const ComplexPack twice = 2.0 * angles.sinh_half;
            sums[1] += term * times_i(twice * angles.sinh_half + 1.0);
            sums[2] -= term * twice * angles.cosh_half;
        }
    }
    Value value{.u = sum(sums[0]), .x = sum(sums[1]), .y = sum(sums[2])};
    const double within = pole_angle(scale);
    for (std::size_t n = 0; n < departures_.size(); ++n) {
        const Incoming& incoming = spectra_.incoming(wedge)[n];
        for (const Pole& pole : incoming.poles) {
            const auto make_up = [&](double offset, double factor) {
                value.add(factor * pole.strength * missed_share(offset, rule.nearness(offset)) * lag(length, offset),
                          {.u = 1.0, .x = {0.0, std::cos(offset)}, .y = {0.0, -std::sin(offset)}});
            };
            for_each_pole(corner, *incoming.arrival, !incoming.comb, pole.offset,
                          first_lane(departures_[n]), within, make_up);
        }
    }
    return value;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
