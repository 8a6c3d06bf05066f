#include "corner/spectra.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// Each sweep takes poles along whole chains of legs, so only a closed loop needs many.
constexpr int most_sweeps = 60;

/// Poles that were reached by different ways are often the same, and often cancel.
void merge_poles(std::vector<Pole>& poles) {
    std::ranges::sort(poles, {}, &Pole::offset);
    std::size_t kept = 0;
    for (std::size_t next = 0; next < poles.size();) {
        Pole sum = poles[next];
        double largest = std::norm(sum.strength);
        const double reach = sum.offset + 1e-13 * std::abs(sum.offset) + 1e-19;
        for (++next; next < poles.size() && poles[next].offset <= reach &&
                     std::signbit(poles[next].offset) == std::signbit(sum.offset);
             ++next) {
            sum.strength += poles[next].strength;
            largest = std::max(largest, std::norm(poles[next].strength));
        }
        if (std::norm(sum.strength) > 1e-29 * largest) {
            poles[kept++] = sum;
        }
    }
    poles.erase(poles.begin() + static_cast<std::ptrdiff_t>(kept), poles.end());
}

bool are_alike(const Pole& first, const Pole& second) {
    return first.offset == second.offset && first.strength == second.strength;
}

}  // namespace

Spectra::Spectra(std::shared_ptr<const Lighting> lighting,
                 std::span<const std::shared_ptr<const Comb>> combs, double scale, double decay)
    : lighting_(std::move(lighting)),
      decay_(decay),
      finest_scale_(scale),
      finest_step_(pi * strip_depth / decay),
      incoming_(setting().corners.size()) {
    const std::vector<rays::Leg>& legs = setting().network->legs();
    for (std::size_t n = 0; n < legs.size(); ++n) {
        const double order = setting().corners[legs[n].wedge].order;
        incoming_[legs[n].wedge].push_back({.arrival = &legs[n],
                                            .turn = std::polar(1.0, order * legs[n].from.angle),
                                            .comb = combs[n]});
        finest_step_ = std::min(finest_step_, combs[n]->rule.step);
    }
    for (const Light& light : lighting_->lights()) {
        add_light(light);
    }
    pass_on_poles(scale);
}

/// A line source is a corner whose spectrum is 1 / (4 pi).
void Spectra::add_light(const Light& light) {
    for (const rays::Arrival& arrival : light.fan.arrivals) {
        const Corner& corner = setting().corners[arrival.wedge];
        const Complex weight = light.weight * setting().carried(arrival.length, arrival.reflections);
        Incoming incoming{.arrival = &arrival,
                          .turn = std::polar(1.0, corner.order * arrival.from.angle),
                          .comb = nullptr};
        if (light.is_plane()) {
            incoming.poles = {{.offset = 0.0, .strength = weight, .weight = weight}};
        } else {
            const double length = setting().radians(arrival.length);
            incoming.comb = std::make_shared<const Comb>(corner, length, scale_for(length), decay_);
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

void Spectra::pass_on_poles(double scale) {
    const rays::Network& network = *setting().network;
    const double within = pole_angle(scale);
    Departures departures;
    std::vector<Pole> poles;
    // For each wedge and leg, when its poles last changed or were last found.
    std::vector<std::size_t> changed(incoming_.size(), 1);
    std::vector<std::size_t> found(network.legs().size());
    std::size_t time = 1;
    for (int sweep = 0; sweep < most_sweeps && !has_settled_; ++sweep) {
        has_settled_ = true;
        for (const std::size_t index : network.downstream()) {
            const rays::Leg& leg = network.legs()[index];
            if (found[index] > changed[leg.source]) {
                continue;
            }
            found[index] = ++time;
            aim(leg, departures);
            find_poles(leg.source, departures, within, poles);
            const Complex carried = poles.empty() ? 0.0 : setting().carried(leg.length, leg.reflections);
            const double sign = leg.reflections % 2 == 0 ? 1.0 : -1.0;
            for (Pole& pole : poles) {
                pole.strength *= sign * carried * lag(setting().radians(leg.length), pole.offset);
                pole.offset *= sign;
            }
            if (std::vector<Pole>& kept = of_leg(index).poles;
                !std::ranges::equal(poles, kept, are_alike)) {
                kept = poles;
                changed[leg.wedge] = ++time;
                has_settled_ = false;
            }
        }
        detail::checkpoint();
    }
    for (std::size_t index = 0; index < network.legs().size(); ++index) {
        Incoming& incoming = of_leg(index);
        for (Pole& pole : incoming.poles) {
            const Complex nearness = incoming.comb->rule.nearness(pole.offset);
            pole.weight = pole.strength * missed_share(pole, nearness);
            pole.alternate = -pole.strength * nearness / (1.0 + nearness * nearness);
            pole.rise = std::polar(1.0, setting().corners[incoming.arrival->wedge].order * pole.offset);
        }
    }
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
        departures[n] = broadcast(n < leg.offsets.size()
                                      ? leg.offsets[n]
                                      : offsets_of(wedge, leg.departure, *all[n].arrival));
    }
}

ComplexPack Spectra::at(std::size_t wedge, const Outgoing& out, const Departures& departures,
                        Pack& closest) const {
    const Corner& corner = setting().corners[wedge];
    ComplexPack total{};
    for (std::size_t n = 0; n < departures.size(); ++n) {
        const Incoming& incoming = incoming_[wedge][n];
        if (incoming.amplitudes.empty() && incoming.poles.empty()) {
            continue;
        }
        for (std::size_t image = 0; image < images_of(*incoming.arrival); ++image) {
            const Kernel kernel(corner, out, departures[n], incoming.turn, incoming.comb.get(), image);
            if (!incoming.amplitudes.empty()) {
                const Complex* amplitudes = incoming.amplitudes.data();
                ComplexPack sum{};
                kernel.for_each_node(*incoming.comb, [&](std::size_t m, ComplexPack value) {
                    sum = multiply_add(simd::broadcast(amplitudes[m]), value, sum);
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

/// A leg's pole shows only beyond the leg's own shadow boundary, where it acts as a plane wave.
void Spectra::find_poles(std::size_t wedge, const Departures& departures, double within,
                         std::vector<Pole>& poles) const {
    const Corner& corner = setting().corners[wedge];
    const auto periods = static_cast<int>(within / (2 * corner.opening) + 0.5);
    poles.clear();
    for (std::size_t n = 0; n < departures.size(); ++n) {
        const Incoming& incoming = incoming_[wedge][n];
        for (std::size_t term = 0; term < 2 * images_of(*incoming.arrival); ++term) {
            const double a = term < 2 ? 1.0 : -1.0;
            const double b = term % 2 == 0 ? 1.0 : -1.0;
            const double factor = term < 2 ? -b : -b * corner.reflection;
            for (int period = -periods; period <= periods; ++period) {
                const double cut = departures[n][term][0] + 2 * period * corner.opening;
                if (std::abs(cut) >= within) {
                    continue;
                }
                for (const Pole& pole : incoming.poles) {
                    const double beyond = a * b * pole.offset;
                    const bool shows = !incoming.comb || std::signbit(beyond) == std::signbit(cut);
                    if (shows && std::abs(cut + beyond) < within) {
                        poles.push_back({.offset = b * (cut + beyond),
                                         .strength = std::copysign(1.0, pole.offset) * factor *
                                                     pole.strength});
                    }
                }
            }
        }
    }
    merge_poles(poles);
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
