#include "corner/path_integral.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// Nothing checks this rule, so it is made for a smaller error than the legs' are.
constexpr double further_decay = 2.0;

}  // namespace

void PathIntegral::aim(std::size_t wedge, const rays::Bearing& departure, double shortest,
                       double longest) {
    const Corner& corner = spectra_.setting().corners[wedge];
    const std::vector<Incoming>& all = spectra_.incoming(wedge);
    spectra_.aim(wedge, departure, departures_);
    double scale = scale_for(longest);
    for (std::size_t n = 0; n < all.size(); ++n) {
        if (all[n].comb) {
            scale =
                std::min(scale, scale_beside(all[n].comb->rule.scale, first_lane(departures_[n])));
        }
    }
    // Nothing is interpolated from these nodes, so they may be twice as far apart as a comb's.
    const double decay = spectra_.decay() + further_decay;
    const Rule rule(shortest, scale, 2 * pi * strip_depth / decay, decay);
    shortest_ = shortest;
    samples_.clear();
    for (std::size_t first = 0; first < 2 * rule.half; first += simd::width) {
        const auto [angles, weight] = rule.nodes(first);
        const Outgoing out(corner, simd::broadcast(departure.angle), angles);
        // A clamped spectrum has stopped falling, which a gradient's cosh(tau) would magnify.
        const simd::Mask is_clamped = corner.order * simd::abs(angles.tau.re) >= largest_departure;
        const ComplexPack value = weight * spectra_.at(wedge, out, departures_);
        samples_.push_back({.value = select(is_clamped, ComplexPack{}, value),
                            .sinh_half = angles.sinh_half,
                            .cosh_half = angles.cosh_half});
    }
    poles_.clear();
    const double within = pole_angle(scale);
    for (std::size_t n = 0; n < all.size(); ++n) {
        for (const Pole& pole : all[n].poles) {
            const auto add = [&](double offset, double factor) {
                const Complex strength = factor * pole.strength;
                poles_.push_back(
                    {.offset = offset,
                     .strength = strength,
                     .weight = strength * missed_share(offset, rule.nearness(offset))});
            };
            for_each_pole(corner, *all[n].arrival, !all[n].comb, pole.offset,
                          first_lane(departures_[n]), within, add);
        }
    }
}

/// Each tau is a plane wave, whose derivatives bring down i cosh(tau) and -sinh(tau).
Value PathIntegral::at(double length) const {
    std::array<ComplexPack, 3> sums{};
    for (const auto& [value, sinh_half, cosh_half] : samples_) {
        const ComplexPack twice = 2.0 * sinh_half;
        const ComplexPack term =
            length == shortest_ ? value
                                : simd::exp((shortest_ - length) * twice.re * twice.re) * value;
        sums[0] += term;
        if (with_gradient_) {
            sums[1] += term * times_i(twice * sinh_half + 1.0);
            sums[2] -= term * twice * cosh_half;
        }
    }
    Value total{.u = sum(sums[0]), .x = sum(sums[1]), .y = sum(sums[2])};
    for (const Pole& pole : poles_) {
        const Complex turn = with_gradient_ ? std::polar(1.0, pole.offset) : 0.0;
        total.add(pole.weight * lag(length, pole.offset),
                  {.u = 1.0, .x = {0.0, turn.real()}, .y = {0.0, -turn.imag()}});
    }
    return total;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
