// The far field: 4 pi A(theta) and a phase, for each beam that escapes from a corner that way.
//
// On a beam of geometrical optics its terms have poles, which cancel. F is analytic, so there it is
// taken as its mean over a small circle of complex directions.
#pragma once

#include <span>
#include <vector>

#include "corner/spectra.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

class FarField {
  public:
    explicit FarField(const Spectra& spectra);

    /// A beam that escapes.
    struct Exit {
        std::size_t wedge;
        const rays::Beam* beam;
    };

    /// At most block_size directions.
    void evaluate(std::span<const Direction> directions, std::span<Complex> out) const;
    /// The shadow boundaries that no finite beam makes. F is infinite there.
    [[nodiscard]] const std::vector<Direction>& poles() const { return poles_; }
    [[nodiscard]] const std::vector<Exit>& exits() const { return exits_; }
    /// How far from the real directions the spectra keep their accuracy.
    [[nodiscard]] double leeway() const {
        return spectra_.finest_scale() * spectra_.finest_step() / 2;
    }

  private:
    void find_poles();
    [[nodiscard]] Complex mean_around(const rays::Vec& direction, double radius) const;

    const Spectra& spectra_;
    std::vector<Exit> exits_;
    std::vector<Direction> poles_;
    double radius_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
