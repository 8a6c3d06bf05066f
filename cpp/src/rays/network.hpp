// The legs of a scene: every ray from a wedge to a wedge. None of this depends on k or on the wave.
//
// Endless and closed walls cut the plane into regions. One that is closed, or that traps rays, is
// barred, which matters only to a wave that gets there.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "base/scene_method.hpp"
#include "rays/beams.hpp"

namespace screenwave::detail::rays {

struct Leg : Arrival {
    std::size_t source;
    /// At the source, of each leg that arrives there.
    std::vector<Offsets> offsets{};
};

class Network {
  public:
    /// Why the method cannot take it, whatever its rays do, as in "this scene has both soft and
    /// hard faces".
    static std::optional<std::string> objection_to_layout(const Layout& layout);

    /// There must be no such objection. Tracing stops after so many beams.
    Network(std::shared_ptr<const Layout> layout, std::size_t most_beams);

    /// Why no wave can be solved for, if every region is barred.
    [[nodiscard]] std::optional<std::string> objection() const;
    [[nodiscard]] bool has_barred_regions() const { return has_barred_regions_; }
    /// How many were traced.
    [[nodiscard]] std::size_t beam_count() const { return beam_count_; }

    [[nodiscard]] const Twin& twin() const { return twin_; }
    /// The reflection coefficient: -1 if soft and 1 if hard.
    [[nodiscard]] double reflection() const { return reflection_; }
    /// In the order of the wedges that they reach.
    [[nodiscard]] const std::vector<Leg>& legs() const { return legs_; }
    [[nodiscard]] std::size_t first_leg_into(std::size_t wedge) const { return starts_[wedge]; }
    [[nodiscard]] std::span<const Leg> legs_into(std::size_t wedge) const {
        return std::span(legs_).subspan(starts_[wedge], starts_[wedge + 1] - starts_[wedge]);
    }
    [[nodiscard]] const std::vector<std::size_t>& legs_from(std::size_t wedge) const {
        return leaving_[wedge];
    }
    /// Legs in an order in which, as far as can be, each follows those that run on into it.
    [[nodiscard]] const std::vector<std::size_t>& downstream() const { return downstream_; }
    [[nodiscard]] const std::vector<Beam>& beams_from(std::size_t wedge) const {
        return beams_[wedge];
    }

    /// Why this wave cannot be solved for, if it gets into a barred region.
    [[nodiscard]] std::optional<std::string> objection_to(const Incident& wave) const;
    /// Geometrical optics. Throws std::invalid_argument if there is such an objection.
    [[nodiscard]] Fan trace(const Incident& wave) const;

  private:
    [[nodiscard]] std::vector<std::size_t> outer_wedges() const;
    void explore(std::size_t seed, Tracer& tracer);
    [[nodiscard]] std::string describe(const Trapped& trap) const;
    [[nodiscard]] std::variant<Fan, std::string> fan_or_reason(const Incident& wave) const;
    void link_legs();
    void order_legs();

    Twin twin_;
    double reflection_;
    std::vector<std::vector<Beam>> beams_;
    std::vector<Leg> legs_;
    std::vector<std::size_t> starts_;
    std::vector<std::vector<std::size_t>> leaving_;
    std::vector<std::size_t> downstream_;
    /// For each wedge, why it is barred, as an index of `reasons_`, or none.
    std::vector<std::size_t> bars_;
    std::vector<std::string> reasons_;
    bool has_barred_regions_ = false;
    std::size_t beam_count_ = 0;
};

}  // namespace screenwave::detail::rays
