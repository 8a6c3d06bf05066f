// A wave, or a sum of waves, on a scene: what is not fluid, the distance s and the rounding of
// phases, around what a method for scenes supplies.
#pragma once

#include <memory>
#include <optional>

#include "base/parallel.hpp"
#include "base/scene_method.hpp"
#include "geometry/plan.hpp"
#include "solver/shortfalls.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {

/// What the solutions of one solver share.
struct SceneSetup {
    Problem problem;
    std::shared_ptr<const Plan> plan;
    /// That of the layout. Without segments, it is empty.
    Box box;

    [[nodiscard]] const Layout& layout() const { return *plan->layout(); }
    [[nodiscard]] double span() const { return box.is_empty() ? 0.0 : distance(box.low, box.high); }

    /// False under the ground.
    [[nodiscard]] bool is_open(Direction direction) const {
        return !layout().ground || direction.y >= -grazing;
    }
};

/// A wave that has been checked.
struct SceneWave {
    SceneWave(const SceneSetup& setup, const Superposition& wave,
              const std::optional<BeamScale>& beam);

    IncidentSum terms;
    /// Around everything from which the phase to a point is measured.
    Box box;
    Rounding rounding;
    double cancellation = 1.0;
};

class SceneSolution final : public SolutionState {
  public:
    SceneSolution(std::shared_ptr<const SceneSetup> setup, SceneWave wave,
                  std::shared_ptr<const SceneScattered> scattered);

    [[nodiscard]] const Problem& problem() const override { return setup_->problem; }
    [[nodiscard]] std::optional<Shortfall> field(Field which,
                                                 const FieldBlock& block) const override;
    [[nodiscard]] std::vector<Direction> far_poles() const override;
    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override;
    [[nodiscard]] Complex monostatic() const override;
    void density(std::span<const double> s, std::span<Complex> out) const override;
    void jumps(std::span<const double> s, std::span<Complex> of_u,
               std::span<Complex> of_du_dn) const override;
    [[nodiscard]] double cross_section() const override;
    [[nodiscard]] double transmission() const override;
    [[nodiscard]] double absorption() const override { return scattered_->absorption(); }
    [[nodiscard]] double error_estimate() const override;
    [[nodiscard]] const std::optional<Shortfall>& shortfall() const override { return shortfall_; }
    [[nodiscard]] std::size_t unknowns() const override { return scattered_->unknowns(); }
    [[nodiscard]] const SceneScattered* in_scene() const override { return scattered_.get(); }

  private:
    /// Every point is in the fluid.
    void fluid_field(Field which, const FieldBlock& block) const;
    [[nodiscard]] Jumps jumps_at(const Place& place) const;

    std::shared_ptr<const SceneSetup> setup_;
    SceneWave wave_;
    std::shared_ptr<const SceneScattered> scattered_;
    std::optional<Shortfall> shortfall_;
    Lazy<double> cross_section_;
};

}  // namespace screenwave::detail
