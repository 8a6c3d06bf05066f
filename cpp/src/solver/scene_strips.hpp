// CornerWaves or Panels, as a method for finite strips on y = 0.
#pragma once

#include <memory>
#include <screenwave/any_method.hpp>
#include <span>
#include <vector>

#include "base/scene_method.hpp"

namespace screenwave::detail {

class SceneStrips final : public Factored {
  public:
    SceneStrips(const Screen& screen, const AnyMethod& method);

    /// As those of SceneFactored.
    void prepare() const { factored_->prepare(); }
    [[nodiscard]] std::vector<std::shared_ptr<const Scattered>> solve_together(
        std::span<const IncidentSum> waves, double least_peak) const;

    [[nodiscard]] std::shared_ptr<const Scattered> solve(const Incident& wave) const override {
        const IncidentSum alone{{.weight = 1.0, .wave = wave}};
        return solve_together({&alone, 1}, 0.0).front();
    }
    [[nodiscard]] std::size_t unknowns() const override { return factored_->unknowns(); }
    [[nodiscard]] Costs costs() const override { return factored_->costs(); }

  private:
    /// It has one segment for each strip.
    std::shared_ptr<const Layout> layout_;
    std::shared_ptr<const SceneFactored> factored_;
};

}  // namespace screenwave::detail
