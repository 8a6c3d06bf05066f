#include "edge/bands.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "special/faddeeva.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// The band round a branch point is summed wave by wave. It is so narrow that the phase of its
/// waves differs by about this much at the furthest point, or else at most so wide in xi.
constexpr double core_phase = 40.0;
constexpr double widest_core = 0.15;
/// Bands that decay may hold this many waves for each 2 pi of the span, which bounds their memory.
constexpr double decaying_waves = 4096.0;
/// It stands for the slope of a ray along the line.
constexpr double endless_slope = 1e100;

double root_of_one_less_square(double xi) { return std::sqrt(std::abs((1 - xi) * (1 + xi))); }

/// A wide step widens the band, and a narrow one its beam. This balances the two.
Band::Step step_at(const Region& region, double xi, double width) {
    const double balanced = std::sqrt(region.digits * width / (2 * region.half_span));
    return {.middle = xi, .half_width = std::min({balanced, width / 2, std::abs(1 - xi) / 2})};
}

}  // namespace

Band::Band(const Region& region, Step lower, Step upper)
    : steps{lower, upper},
      root_digits(std::sqrt(region.digits)),
      low(lower.middle - lower.half_width),
      high(upper.middle + upper.half_width),
      half_beam(region.half_span +
                2 * region.digits / std::min(lower.half_width, upper.half_width)),
      highest(std::numeric_limits<double>::infinity()) {
    const double at_low = root_of_one_less_square(low);
    const double at_high = root_of_one_less_square(high);
    if (decays()) {
        base = Complex(0.0, std::min(at_low, at_high));
        bend = std::abs(at_high - at_low);
        highest = region.digits / base.imag();
        return;
    }
    least_slope = low < -1.0 ? -endless_slope : low / at_low;
    most_slope = high > 1.0 ? endless_slope : high / at_high;
    if (!holds_branch_point()) {
        // The chord of the unit circle, moved halfway to the arc.
        tilt = -(low + high) / (at_low + at_high);
        const double half_angle = (std::acos(low) - std::acos(high)) / 2;
        bend = std::pow(std::sin(half_angle / 2), 2) * std::hypot(1.0, tilt);
        base = (at_low + at_high) / 2 + bend;
    }
}

Band Band::mirrored(const Region& region) const {
    return {region,
            {.middle = -steps[1].middle, .half_width = steps[1].half_width},
            {.middle = -steps[0].middle, .half_width = steps[0].half_width}};
}

Pack Band::window(Pack xi) const {
    const auto scaled = [&](const Step& step) {
        return (xi - step.middle) * (root_digits / step.half_width);
    };
    const std::array z{scaled(steps[0]), scaled(steps[1])};
    if (simd::all((z[0] > root_digits) & (z[1] < -root_digits))) {
        return simd::broadcast(1.0);
    }
    // erfc(z) = exp(-z^2) w(iz)
    const auto values = special::faddeeva({Pack{}, simd::abs(z[0])}, {Pack{}, simd::abs(z[1])});
    const auto falling = [&](std::size_t n) {
        const Pack tail = 0.5 * simd::exp(-z[n] * z[n]) * values[n].re;
        return simd::select(z[n] > 0.0, tail, 1.0 - tail);
    };
    return falling(1) - falling(0);
}

std::vector<Band> bands_for(const Region& region, double angle) {
    using std::numbers::pi;
    const double core = std::min(core_phase / region.furthest, widest_core);

    // The steps from the branch point down towards xi = 0: their angles double, and then are even.
    std::vector<double> angles{2 * std::asin(std::sqrt(core / 2))};
    while (angles.back() < angle && angles.back() < pi / 6) {
        angles.push_back(2 * angles.back());
    }
    const double last = angles.back();
    const auto even = static_cast<std::size_t>(std::ceil((pi - 2 * last) / angle));
    for (std::size_t n = 1; 2 * n <= even; ++n) {
        angles.push_back(last +
                         (pi - 2 * last) * static_cast<double>(n) / static_cast<double>(even));
    }
    std::vector<Band::Step> steps;
    for (std::size_t n = angles.size(); n-- > 0;) {
        const double xi = std::cos(angles[n]);
        steps.push_back(step_at(region, xi, n > 0 ? std::cos(angles[n - 1]) - xi : 2 * core));
    }
    const double widest = std::max(angle, pi * decaying_waves / region.half_span);
    const double end = std::hypot(1.0, region.digits / region.lowest);
    for (double excess = core, width = 2 * core;;) {
        steps.push_back(step_at(region, 1 + excess, width));
        if (steps.back().middle - steps.back().half_width >= end) {
            break;
        }
        width = std::min(3 * excess, widest);
        excess += width;
    }

    std::vector<Band> bands;
    if (even % 2 == 1) {
        const Band::Step first = steps.front();
        bands.emplace_back(
            region, Band::Step{.middle = -first.middle, .half_width = first.half_width}, first);
    } else {
        steps.front().middle = 0.0;
    }
    for (std::size_t n = 1; n < steps.size(); ++n) {
        const Band band(region, steps[n - 1], steps[n]);
        bands.insert(bands.end(), {band, band.mirrored(region)});
    }
    return bands;
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
