// The spectrum A(z) of each corner: the sum of K(z, phi) over the plane waves that arrive there.
// Along a path that leaves at theta, its wave is the integral of
// exp(i length cosh tau) A(theta + i tau).
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "corner/poles.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

/// What one path brings to a corner.
struct Incoming {
    const rays::Arrival* arrival;
    /// exp(i order phi)
    Complex turn;
    /// An incident plane wave has none, and is one pole.
    std::shared_ptr<const Comb> comb;
    /// Of the comb's plane waves. Those of a leg are the unknowns, and are empty until solved.
    std::vector<Complex> amplitudes{};
    std::vector<Pole> poles{};
};

/// How a pack of departures from one corner lies to each of its arrivals.
using Departures = std::vector<OffsetPacks>;

inline rays::Offsets first_lane(const OffsetPacks& offsets) {
    return {offsets[0][0], offsets[1][0], offsets[2][0], offsets[3][0]};
}

class Spectra {
  public:
    /// `combs` has one for each leg, all of that scale. Those for line sources are made here.
    Spectra(std::shared_ptr<const Lighting> lighting,
            std::span<const std::shared_ptr<const Comb>> combs, const LegPoles& poles, double scale,
            double decay);

    /// The memory that it would take for the incident waves, beyond that for the legs.
    static double bytes_of(const Lighting& lighting, const LegPoles& poles, double decay);

    [[nodiscard]] const Lighting& lighting() const { return *lighting_; }
    [[nodiscard]] const Setting& setting() const { return lighting_->setting(); }
    [[nodiscard]] double decay() const { return decay_; }
    /// The least of any comb's.
    [[nodiscard]] double finest_scale() const { return finest_scale_; }
    [[nodiscard]] double finest_step() const { return finest_step_; }

    /// The legs come first.
    [[nodiscard]] const std::vector<Incoming>& incoming(std::size_t wedge) const {
        return incoming_[wedge];
    }
    [[nodiscard]] Incoming& of_leg(std::size_t leg);

    /// Sets one lane of `departures`, or all.
    void aim(std::size_t wedge, const rays::Bearing& bearing, Departures& departures,
             std::size_t lane = rays::none) const;
    void aim(const rays::Leg& leg, Departures& departures) const;

    /// `closest` is lowered to the squared angle from a pole, if one is near.
    [[nodiscard]] ComplexPack at(std::size_t wedge, const Outgoing& out,
                                 const Departures& departures, Pack& closest) const;
    [[nodiscard]] ComplexPack at(std::size_t wedge, const Outgoing& out,
                                 const Departures& departures) const {
        Pack closest{};
        return at(wedge, out, departures, closest);
    }

  private:
    void add_light(const Light& light);

    std::shared_ptr<const Lighting> lighting_;
    double decay_;
    double finest_scale_;
    double finest_step_;
    std::vector<std::vector<Incoming>> incoming_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
