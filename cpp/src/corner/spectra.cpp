#include "corner/spectra.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// Beside the kernels of so many arrivals, a checkpoint costs nothing.
constexpr std::size_t many_arrivals = 32;

}  // namespace

Spectra::Spectra(std::shared_ptr<const Lighting> lighting,
                 std::span<const std::shared_ptr<const Comb>> combs, const LegPoles& poles,
                 double scale, double decay)
    : lighting_(std::move(lighting)),
      decay_(decay),
      finest_scale_(scale),
      finest_step_(pi * strip_depth / decay),
      incoming_(setting().corners.size()) {
    const std::vector<rays::Leg>& legs = setting().network->legs();
    for (std::size_t n = 0; n < legs.size(); ++n) {
        const double order = setting().corners[legs[n].wedge].order;
        Incoming incoming{.arrival = &legs[n],
                          .turn = std::polar(1.0, order * legs[n].from.angle),
                          .comb = combs[n],
                          .poles = poles.of_leg[n]};
        for (Pole& pole : incoming.poles) {
            const Complex nearness = combs[n]->rule.nearness(pole.offset);
            pole.weight = pole.strength * missed_share(pole.offset, nearness);
            pole.alternate = -pole.strength * nearness / (1.0 + nearness * nearness);
            pole.rise = std::polar(1.0, order * pole.offset);
        }
        incoming_[legs[n].wedge].push_back(std::move(incoming));
        finest_step_ = std::min(finest_step_, combs[n]->rule.step);
    }
    for (const Light& light : lighting_->lights()) {
        add_light(light);
        detail::checkpoint();
    }
}

double Spectra::bytes_of(const Lighting& lighting, const LegPoles& poles, double decay) {
    const Setting& setting = lighting.setting();
    std::size_t bytes = 0;
    for (const std::vector<Pole>& of_leg : poles.of_leg) {
        bytes += of_leg.size() * sizeof(Pole);
    }
    for (const Light& light : lighting.lights()) {
        for (const rays::Arrival& arrival : light.fan.arrivals) {
            bytes += sizeof(Incoming) + (light.is_plane() ? sizeof(Pole) : sizeof(Comb));
            if (!light.is_plane()) {
                const double length = setting.radians(arrival.length);
                const Rule rule = Comb::rule_for(setting.corners[arrival.wedge], length,
                                                 scale_for(length), decay);
                bytes += 2 * rule.half * (sizeof(Comb::Node) + 2 * sizeof(Complex));
            }
        }
    }
    return static_cast<double>(bytes);
}

/// A line source is a corner whose spectrum is 1 / (4 pi).
void Spectra::add_light(const Light& light) {
    for (const rays::Arrival& arrival : light.fan.arrivals) {
        const Corner& corner = setting().corners[arrival.wedge];
        const Complex weight =
            light.weight * setting().carried(arrival.length, arrival.reflections);
        Incoming incoming{.arrival = &arrival,
                          .turn = std::polar(1.0, corner.order * arrival.from.angle),
                          .comb = nullptr};
        if (light.is_plane()) {
            incoming.poles = {{.offset = 0.0, .strength = weight, .weight = weight}};
        } else {
            const double length = setting().radians(arrival.length);
            incoming.comb = std::make_shared<const Comb>(corner, length, scale_for(length), decay_);
            incoming.amplitudes.reserve(incoming.comb->weights.size());
            for (const Complex node : incoming.comb->weights) {
                incoming.amplitudes.push_back(weight / (4 * pi) * node);
            }
            finest_scale_ = std::min(finest_scale_, incoming.comb->rule.scale);
            finest_step_ = std::min(finest_step_, incoming.comb->rule.step);
        }
        incoming_[arrival.wedge].push_back(std::move(incoming));
    }
}

Incoming& Spectra::of_leg(std::size_t leg) {
    const std::size_t wedge = setting().network->legs()[leg].wedge;
    return incoming_[wedge][leg - setting().network->first_leg_into(wedge)];
}

void Spectra::aim(std::size_t wedge, const rays::Bearing& bearing, Departures& departures,
                  std::size_t lane) const {
    const std::vector<Incoming>& all = incoming_[wedge];
    departures.resize(all.size());
    for (std::size_t n = 0; n < all.size(); ++n) {
        const rays::Offsets offsets =
            offsets_of(setting().twin().wedges()[wedge], bearing, *all[n].arrival);
        if (lane == rays::none) {
            departures[n] = broadcast(offsets);
            continue;
        }
        for (std::size_t term = 0; term < offsets.size(); ++term) {
            departures[n][term][lane] = offsets[term];
        }
    }
}

void Spectra::aim(const rays::Leg& leg, Departures& departures) const {
    const std::vector<Incoming>& all = incoming_[leg.source];
    const rays::Wedge& wedge = setting().twin().wedges()[leg.source];
    departures.resize(all.size());
    for (std::size_t n = 0; n < all.size(); ++n) {
        departures[n] =
            broadcast(n < leg.offsets.size() ? leg.offsets[n]
                                             : offsets_of(wedge, leg.departure, *all[n].arrival));
    }
}

ComplexPack Spectra::at(std::size_t wedge, const Outgoing& out, const Departures& departures,
                        Pack& closest) const {
    if (departures.size() >= many_arrivals) {
        detail::checkpoint();
    }
    const Corner& corner = setting().corners[wedge];
    ComplexPack total{};
    for (std::size_t n = 0; n < departures.size(); ++n) {
        const Incoming& incoming = incoming_[wedge][n];
        if (incoming.amplitudes.empty() && incoming.poles.empty()) {
            continue;
        }
        for (std::size_t image = 0; image < images_of(*incoming.arrival); ++image) {
            const Kernel kernel(corner, out, departures[n], incoming.turn, incoming.comb.get(),
                                image);
            if (!incoming.amplitudes.empty()) {
                const Complex* amplitudes = incoming.amplitudes.data();
                ComplexPack sum{};
                kernel.for_each_amplitude(*incoming.comb, incoming.arrival->is_along_face,
                                          [&](std::size_t m, ComplexPack value) {
                                              sum = multiply_add(simd::broadcast(amplitudes[m]),
                                                                 value, sum);
                                          });
                total += sum;
            }
            for (const Pole& pole : incoming.poles) {
                total += kernel.of_pole(pole, closest);
            }
        }
    }
    return total;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
