// The spectrum A(z) of each corner: the sum of K(z, phi) over the plane waves that arrive there.
// Along a path that leaves at theta, its wave is the integral of exp(i length cosh tau) A(theta + i
// tau).
//
// A has a pole on each shadow boundary of a plane wave. Continued past the shadow boundary of a leg,
// it has that leg's poles too. Their places and residues are known from geometry alone, so a rule
// makes up for each exactly, however close it is.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "corner/lighting.hpp"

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

class Spectra {
  public:
    /// `combs` has one for each leg, all of that scale. Those for line sources are made here.
    Spectra(std::shared_ptr<const Lighting> lighting,
            std::span<const std::shared_ptr<const Comb>> combs, double scale, double decay);

    [[nodiscard]] const Lighting& lighting() const { return *lighting_; }
    [[nodiscard]] const Setting& setting() const { return lighting_->setting(); }
    [[nodiscard]] double decay() const { return decay_; }
    /// The least of any comb's.
    [[nodiscard]] double finest_scale() const { return finest_scale_; }
    [[nodiscard]] double finest_step() const { return finest_step_; }
    /// False if poles pass round a closed loop of legs for ever.
    [[nodiscard]] bool has_settled() const { return has_settled_; }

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

    /// The poles of A(theta + i tau) at tau = i offset, within that angle of the first lane.
    void find_poles(std::size_t wedge, const Departures& departures, double within,
                    std::vector<Pole>& poles) const;

  private:
    void add_light(const Light& light);
    void pass_on_poles(double scale);

    std::shared_ptr<const Lighting> lighting_;
    double decay_;
    double finest_scale_;
    double finest_step_;
    bool has_settled_ = false;
    std::vector<std::vector<Incoming>> incoming_;
};

/// The share of a pole's strength that a rule misses, given its Rule::nearness.
inline Complex missed_share(const Pole& pole, Complex nearness) {
    const Complex square = nearness * nearness;
    return std::copysign(1.0, pole.offset) * square * std::conj(1.0 + square) /
           std::norm(1.0 + square);
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
