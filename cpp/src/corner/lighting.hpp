// Geometrical optics: the beams of each incident wave, and the corners that they light.
#pragma once

#include <array>
#include <vector>

#include "corner/setting.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

struct Light {
    Complex weight;
    detail::Incident wave;
    rays::Fan fan;
    /// The wave with no scene: the direct one, and any reflection in the ground.
    std::vector<rays::Beam> bare;

    [[nodiscard]] bool is_plane() const { return bare.front().is_plane; }
};

class Lighting {
  public:
    Lighting(std::shared_ptr<const Setting> setting, const detail::IncidentSum& terms);

    [[nodiscard]] const Setting& setting() const { return *setting_; }
    [[nodiscard]] const std::vector<Light>& lights() const { return lights_; }
    /// Weights, and all that follows from them, are divided by this so that squares stay in range.
    [[nodiscard]] double strength() const { return strength_; }
    /// How many times the scale of the legs' rules must be halved. A distant line source has a
    /// sharp shadow, which may run along a leg.
    [[nodiscard]] int halvings() const;
    /// In radians, the span or the distance to a line source, whichever is longer.
    [[nodiscard]] double reach() const;

    /// The memory that its beams and arrivals take.
    [[nodiscard]] double bytes() const;

    /// It is not finite at a line source.
    [[nodiscard]] Value incident(Point point) const;
    /// The sum of the moduli of the direct waves: its least within so many radians of a corner.
    [[nodiscard]] double amplitude(std::size_t wedge, double radius) const;
    /// Geometrical optics less the incident wave, at a point and its place in the twin.
    [[nodiscard]] Value scattered(Point point, const rays::Vec& at) const;
    [[nodiscard]] Value total(const rays::Vec& at) const;
    /// The far field of geometrical optics less the incident wave. Only line sources have one.
    [[nodiscard]] Complex far_field(const rays::Vec& direction) const;

  private:
    [[nodiscard]] Value wave_at(const rays::Beam& beam, const rays::Vec& point) const;
    /// Calls add(beam, weight, is_bare) for each beam that `reaches` accepts and that is no part of
    /// the incident wave, and with the opposite weight for each part of it that does not reach.
    template <class Reaches, class Add>
    void for_each_change(const Light& light, const Reaches& reaches, const Add& add) const;

    std::shared_ptr<const Setting> setting_;
    std::vector<Light> lights_;
    /// Those that nothing scatters, so that F is exactly zero.
    std::vector<Light> unseen_;
    double strength_ = 1.0;
};

/// The factor that takes a beam's wave from its apex to the far field.
inline Complex far_factor(const Setting& setting, const rays::Beam& beam,
                          const rays::Vec& direction) {
    return setting.carried(dot(direction, setting.twin().origin() - beam.apex), beam.reflections);
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
