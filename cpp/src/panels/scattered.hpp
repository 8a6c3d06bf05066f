// The wave of the jumps that a solve found.
#pragma once

#include <deque>

#include "panels/layer.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// Those of one panel, from a column of unknowns.
Coefficients coefficients_of(const Mesh& mesh, std::size_t panel, const algebra::ConstView& column,
                             double scale = 1.0);

class Scattered : public detail::SceneScattered {
  public:
    Scattered(std::shared_ptr<const Mesh> mesh, IncidentWaves incident,
              const algebra::ConstView& column, double far_field_error,
              std::optional<Shortfall> shortfall);

    void field(const detail::FieldBlock& block) const override;
    [[nodiscard]] bool add_fields(std::span<const detail::WaveRow> rows, std::span<const double> x,
                                  std::span<const double> y) const override;
    void incident_field(const detail::FieldBlock& block) const override;
    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override;
    [[nodiscard]] detail::Jumps jumps(std::size_t segment, double from_start,
                                      double to_end) const override;
    [[nodiscard]] double absorption() const override;
    [[nodiscard]] double error_estimate() const override {
        return shortfall_ ? std::max(shortfall_->error, far_field_error_) : far_field_error_;
    }
    [[nodiscard]] std::size_t unknowns() const override { return mesh_->unknowns; }
    [[nodiscard]] std::optional<Shortfall> shortfall() const override { return shortfall_; }

  private:
    std::shared_ptr<const Mesh> mesh_;
    IncidentWaves incident_;
    std::vector<Kernel> kernels_;
    std::deque<Layer> layers_;
    double far_field_error_;
    std::optional<Shortfall> shortfall_;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
