// A solved wave, in the user's units.
#pragma once

#include <array>
#include <optional>

#include "base/scene_method.hpp"
#include "corner/far_field.hpp"
#include "corner/wave_table.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

class Scattered final : public detail::SceneScattered {
  public:
    Scattered(Spectra spectra, std::size_t unknowns, double error,
              std::optional<Shortfall> shortfall);

    void field(const detail::FieldBlock& block) const override;
    void incident_field(const detail::FieldBlock& block) const override;
    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override;
    [[nodiscard]] std::vector<Direction> far_poles() const override { return far_field_.poles(); }
    [[nodiscard]] detail::Jumps jumps(std::size_t segment, double from_start,
                                      double to_end) const override;
    [[nodiscard]] std::optional<double> cross_section() const override;
    [[nodiscard]] double absorption() const override { return 0.0; }
    [[nodiscard]] double error_estimate() const override { return error_; }
    [[nodiscard]] std::size_t unknowns() const override { return unknowns_; }
    [[nodiscard]] std::optional<Shortfall> shortfall() const override { return shortfall_; }

  private:
    void write(const Value& value, const detail::FieldBlock& block, std::size_t n) const;

    Spectra spectra_;
    FarField far_field_;
    /// Without and with the gradient.
    std::array<detail::Lazy<WaveTable>, 2> tables_;
    std::size_t unknowns_;
    double error_;
    std::optional<Shortfall> shortfall_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
