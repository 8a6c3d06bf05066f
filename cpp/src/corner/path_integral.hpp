// A corner's wave along one path: the integral of exp(i r cosh tau) A(theta + i tau). Without its
// factor exp(ir), it is smooth in theta and log r between shadow boundaries.
#pragma once

#include <vector>

#include "corner/spectra.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

/// It keeps room to work in, so each thread needs its own.
class PathIntegral {
  public:
    PathIntegral(const Spectra& spectra, bool with_gradient)
        : spectra_(spectra), with_gradient_(with_gradient) {}

    /// Samples the spectrum for distances in this range, which is nearly all of the work.
    void aim(std::size_t wedge, const rays::Bearing& departure, double shortest, double longest);
    /// Without exp(ir). Its x is the derivative along the path, and its y that across it, towards
    /// greater theta.
    [[nodiscard]] Value at(double length) const;

  private:
    struct Sample {
        /// With its weight at the shortest distance.
        ComplexPack value;
        ComplexPack sinh_half;
        ComplexPack cosh_half;
    };

    const Spectra& spectra_;
    bool with_gradient_;
    double shortest_ = 0.0;
    Departures departures_;
    std::vector<Sample> samples_;
    /// The weight of each is what the rule misses.
    std::vector<Pole> poles_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
