// Most poles cancel against one that came another way. The two are the same plane wave, and so have
// come equally far. Poles are therefore passed on in the order of that distance: any other order
// would pass on one of a pair alone, and round a loop of legs such strays multiply.
#include "corner/poles.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

constexpr std::size_t most_poles_a_leg = 2000;

/// A pole of a unit plane wave, at the end of a leg.
struct Passing {
    double distance;
    std::size_t leg;
    double offset;
    Complex strength;

    bool operator>(const Passing& other) const { return distance > other.distance; }
};

class Relay {
  public:
    Relay(const Setting& setting, double scale) : setting_(setting), within_(pole_angle(scale)) {}

    /// `pole` is at the end of the arrival, which is the leg of that index unless it is incident.
    void pass_on(const rays::Arrival& arrival, const Passing& pole) {
        const rays::Network& network = *setting_.network;
        const bool is_incident = pole.leg == rays::none;
        for (const std::size_t next : network.legs_from(arrival.wedge)) {
            const rays::Leg& leg = network.legs()[next];
            const rays::Offsets offsets =
                is_incident
                    ? offsets_of(setting_.twin().wedges()[leg.source], leg.departure, arrival)
                    : leg.offsets[pole.leg - network.first_leg_into(leg.source)];
            const double sign = leg.reflections % 2 == 0 ? 1.0 : -1.0;
            const auto add = [&](double offset, double factor) {
                waiting_.push({.distance = pole.distance + leg.length.high * std::cos(offset),
                               .leg = next,
                               .offset = sign * offset,
                               .strength = sign * factor * pole.strength *
                                           setting_.carried(leg.length, leg.reflections) *
                                           lag(setting_.radians(leg.length), offset)});
            };
            for_each_pole(setting_.corners[leg.source], arrival, is_incident, pole.offset, offsets,
                          within_, add);
        }
    }

    [[nodiscard]] bool is_done() const { return waiting_.empty(); }

    /// Those that have come least far, with equal ones summed. Each sum is a whole multiple of one.
    std::vector<Passing> take_next() {
        const double limit =
            waiting_.top().distance + 1e-12 * (1 + std::abs(waiting_.top().distance));
        std::vector<Passing> poles;
        for (; !waiting_.empty() && waiting_.top().distance <= limit; waiting_.pop()) {
            const Passing& next = waiting_.top();
            const auto same = std::ranges::find_if(poles, [&](const Passing& other) {
                return other.leg == next.leg &&
                       std::signbit(other.offset) == std::signbit(next.offset) &&
                       std::abs(other.offset - next.offset) <=
                           1e-12 * std::abs(next.offset) + 1e-19;
            });
            if (same == poles.end()) {
                poles.push_back(next);
            } else {
                same->strength += next.strength;
            }
        }
        std::erase_if(poles, [](const Passing& pole) { return std::norm(pole.strength) < 1e-6; });
        return poles;
    }

  private:
    const Setting& setting_;
    double within_;
    std::priority_queue<Passing, std::vector<Passing>, std::greater<>> waiting_;
};

}  // namespace

LegPoles poles_of_legs(const Lighting& lighting, double scale) {
    const Setting& setting = lighting.setting();
    const std::vector<rays::Leg>& legs = setting.network->legs();
    LegPoles found{.of_leg = std::vector<std::vector<Pole>>(legs.size())};
    for (const Light& light : lighting.lights()) {
        if (!light.is_plane()) {
            continue;
        }
        detail::checkpoint();
        Relay relay(setting, scale);
        const rays::Vec& direction = light.bare.front().axis;
        for (const rays::Arrival& arrival : light.fan.arrivals) {
            relay.pass_on(
                arrival,
                {.distance = (arrival.length + dot(direction, setting.twin().origin())).high,
                 .leg = rays::none,
                 .offset = 0.0,
                 .strength = setting.carried(arrival.length, arrival.reflections)});
        }
        for (std::size_t count = 0; !relay.is_done() && found.is_complete;) {
            for (const Passing& pole : relay.take_next()) {
                found.of_leg[pole.leg].push_back(
                    {.offset = pole.offset, .strength = light.weight * pole.strength});
                relay.pass_on(legs[pole.leg], pole);
                found.is_complete = ++count < most_poles_a_leg * legs.size();
            }
            detail::checkpoint();
        }
    }
    return found;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
