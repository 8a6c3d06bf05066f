#include "corner/far_field.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "algebra/matrix.hpp"
#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

constexpr std::size_t circle_points = 16;
/// The mean is exact to rounding if no phase changes by more than this on the circle, and if no
/// true pole is within so many radii.
constexpr double circle_phase = 0.9;
constexpr double pole_radii = 12.0;
/// The circle loses fewer digits if the terms' pole is within this share of its radius.
constexpr double inner_share = 0.125;

}  // namespace

FarField::FarField(const Spectra& spectra) : spectra_(spectra), radius_(leeway()) {
    const Setting& setting = spectra.setting();
    double furthest = 0.0;
    for (std::size_t wedge = 0; wedge < setting.corners.size(); ++wedge) {
        for (const rays::Beam& beam : setting.network->beams_from(wedge)) {
            if (beam.exit == rays::none) {
                exits_.push_back({.wedge = wedge, .beam = &beam});
                furthest = std::max(furthest, dot(beam.apex, beam.apex).high);
            }
        }
    }
    radius_ = std::min(radius_, circle_phase / (setting.unit * std::sqrt(furthest)));
    if (setting.twin().layout().has_endless_walls()) {
        find_poles();
    }
}

/// A beam that has only one side makes a pole, unless another beam carries it on from that side.
void FarField::find_poles() {
    struct Boundary {
        Direction direction;
        Complex jump;
        double size;
    };
    const Setting& setting = spectra_.setting();
    std::multimap<double, Boundary> by_angle;
    for (const Light& light : spectra_.lighting().lights()) {
        for (const rays::Beam& beam : light.fan.beams) {
            if (beam.exit != rays::none || beam.left.is_open == beam.right.is_open) {
                continue;
            }
            const Direction direction = beam.axis.rough();
            const Complex jump = (beam.left.is_open ? 1.0 : -1.0) * light.weight *
                                 far_factor(setting, beam, beam.axis);
            by_angle.insert(
                {std::atan2(direction.y, direction.x),
                 {.direction = direction, .jump = jump, .size = std::abs(light.weight)}});
        }
        detail::checkpoint();
    }
    std::vector<Boundary> boundaries;
    for (const auto& entry : by_angle) {
        const Boundary& next = entry.second;
        const auto is_same = [&](const Boundary& other) {
            return detail::angle_between(other.direction, next.direction) < detail::grazing;
        };
        // The angles pi and -pi are at the two ends.
        if (boundaries.empty() || !(is_same(boundaries.back()) || is_same(boundaries.front()))) {
            boundaries.push_back(next);
            continue;
        }
        Boundary& same = is_same(boundaries.back()) ? boundaries.back() : boundaries.front();
        same.jump += next.jump;
        same.size += next.size;
    }
    for (const auto& [direction, jump, size] : boundaries) {
        if (std::abs(jump) > size * 1e-14 * (1 + setting.unit)) {
            poles_.push_back(direction);
        }
    }
}

void FarField::evaluate(std::span<const Direction> directions, std::span<Complex> out) const {
    const Setting& setting = spectra_.setting();
    std::vector<rays::Vec> headings;
    headings.reserve(directions.size());
    for (const Direction direction : directions) {
        headings.push_back(setting.twin().heading(direction));
    }
    std::ranges::fill(out, 0.0);
    std::vector<double> closest(directions.size(), 1.0);
    const Angles real{.tau = {}, .sinh_half = {}, .cosh_half = simd::broadcast(Complex(1.0))};
    Departures departures;
    std::vector<std::size_t> within;
    for (const auto [wedge, beam] : exits_) {
        within.clear();
        for (std::size_t n = 0; n < headings.size(); ++n) {
            if (beam->escapes_towards(headings[n])) {
                within.push_back(n);
            }
        }
        for (std::size_t first = 0; first < within.size(); first += simd::width) {
            const std::size_t lanes = std::min(simd::width, within.size() - first);
            Pack theta{};
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                const rays::Bearing bearing =
                    beam->departure_towards(headings[within[first + lane]]);
                spectra_.aim(wedge, bearing, departures, lane == 0 ? rays::none : lane);
                theta = lane == 0 ? simd::broadcast(bearing.angle) : theta;
                theta[lane] = bearing.angle;
            }
            Pack nearness = simd::broadcast(1.0);
            const ComplexPack values = spectra_.at(
                wedge, Outgoing(setting.corners[wedge], theta, real), departures, nearness);
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                const std::size_t n = within[first + lane];
                out[n] += algebra::times(far_factor(setting, *beam, headings[n]), values[lane]);
                closest[n] = std::min(closest[n], nearness[lane]);
            }
        }
    }
    for (std::size_t n = 0; n < directions.size(); ++n) {
        double radius = radius_;
        for (const Direction pole : poles_) {
            radius = std::min(radius, detail::angle_between(pole, directions[n]) / pole_radii);
        }
        if (std::sqrt(closest[n]) < inner_share * radius) {
            out[n] = mean_around(headings[n], radius);
        }
        out[n] = 4 * pi * out[n] + spectra_.lighting().far_field(headings[n]);
        if (spectra_.lighting().lights().size() > 1) {
            detail::checkpoint();
        }
    }
}

/// The beams stay those of the real direction, which continues F analytically. Phases change about
/// the scene's centre.
Complex FarField::mean_around(const rays::Vec& direction, double radius) const {
    const Setting& setting = spectra_.setting();
    Departures departures;
    ComplexPack total{};
    for (const auto [wedge, beam] : exits_) {
        if (!beam->escapes_towards(direction)) {
            continue;
        }
        const rays::Bearing bearing = beam->departure_towards(direction);
        spectra_.aim(wedge, bearing, departures);
        const double along = setting.radians(dot(direction, beam->apex));
        const double across =
            setting.radians(cross(direction, beam->apex)) * (beam->is_mirrored() ? -1.0 : 1.0);
        ComplexPack sum{};
        for (std::size_t first = 0; first < circle_points; first += simd::width) {
            const Angles angles =
                near_zero(radius * simd::cis(simd::gather(first, circle_points, [](std::size_t n) {
                              return (2 * static_cast<double>(n) + 1) * pi / circle_points;
                          })));
            const ComplexPack change =
                2.0 * angles.sinh_half *
                (across * angles.cosh_half - along * times_i(angles.sinh_half));
            const Outgoing out(setting.corners[wedge], simd::broadcast(bearing.angle), angles);
            sum += exp(change) * spectra_.at(wedge, out, departures);
        }
        total += far_factor(setting, *beam, direction) * sum;
    }
    return sum(total) / static_cast<double>(circle_points);
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
