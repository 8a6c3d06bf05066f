// A scene's rays at one wavenumber.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "corner/kernel.hpp"
#include "rays/network.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

struct Setting {
    Setting(std::shared_ptr<const rays::Network> traced, double wavenumber)
        : network(std::move(traced)), k(wavenumber), unit(k * twin().unit()) {
        for (const rays::Wedge& wedge : twin().wedges()) {
            corners.emplace_back(wedge, network->reflection());
        }
        double longest = 0.0;
        for (const rays::Leg& leg : network->legs()) {
            longest = std::max(longest, radians(leg.length));
        }
        // Legs in line carry the waves of the whole span.
        scale = scale_for(std::max(longest, k * twin().span()));
    }

    [[nodiscard]] const rays::Twin& twin() const { return network->twin(); }
    [[nodiscard]] double radians(rays::Wide length) const { return unit * length.high; }

    /// The factor of a plane wave that goes so far, by so many reflections.
    [[nodiscard]] Complex carried(rays::Wide length, int reflections) const {
        return (reflections % 2 == 0 ? 1.0 : network->reflection()) *
               std::polar(1.0, rays::phase_of(length, unit));
    }

    std::shared_ptr<const rays::Network> network;
    double k;
    /// The twin's, in radians.
    double unit;
    std::vector<Corner> corners{};
    /// Of the legs' rules, unless a distant line source needs a finer one.
    double scale = 0.0;
};

/// A field and its gradient, which is by radians.
struct Value {
    Complex u;
    Complex x;
    Complex y;

    void add(Complex factor, const Value& other) {
        u += factor * other.u;
        x += factor * other.x;
        y += factor * other.y;
    }
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
