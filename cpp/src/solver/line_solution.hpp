// One wave on a line: the incident wave, Babinet's principle and the placement, around the
// scattered field that a method supplies. line_fields.cpp and line_power.cpp hold some members.
#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "base/parallel.hpp"
#include "solver/line_setup.hpp"
#include "solver/shortfalls.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {

/// An incident wave that has been checked, and taken into the frame of the strips.
struct LineWave {
    LineWave(const Setup& setup, const Wave& wave);

    Wave given;
    Incident incident;
    /// The incident plane wave at the geometry's origin; 1 for a line source.
    Complex phase = 1.0;
    Rounding rounding;

    /// Whether the side that the sign of y picks is the one that the wave comes from.
    [[nodiscard]] bool lights(double y) const {
        const auto* direction = std::get_if<Direction>(&incident);
        const double side = direction != nullptr ? -direction->y : std::get<Point>(incident).y;
        return std::signbit(y) == std::signbit(side);
    }
};

class LineSolution final : public SolutionState {
  public:
    LineSolution(std::shared_ptr<const Setup> setup, LineWave wave,
                 std::shared_ptr<const Scattered> scattered);

    [[nodiscard]] const Setup& setup() const { return *setup_; }
    [[nodiscard]] const LineWave& wave() const { return wave_; }
    [[nodiscard]] const Scattered& scattered() const { return *scattered_; }

    /// The factor of the complementary screen's field on the side that the sign of y picks.
    [[nodiscard]] double babinet_sign(double y) const {
        return !setup_->is_aperture() || wave_.lights(y) ? 1.0 : -1.0;
    }

    /// Throws unless there is a finite cross-section.
    void check_cross_section() const;
    /// The size of what radiates. With an infinite end that includes the image of a line source.
    [[nodiscard]] double radiating_size() const;

    [[nodiscard]] const Problem& problem() const override { return setup_->problem; }
    [[nodiscard]] std::optional<Shortfall> field(Field which,
                                                 const FieldBlock& block) const override;
    [[nodiscard]] std::optional<Shortfall> insertion_loss(std::span<const double> x,
                                                          std::span<const double> y,
                                                          std::span<double> out,
                                                          std::size_t points_in_all) const override;
    [[nodiscard]] std::vector<Direction> far_poles() const override;
    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override;
    [[nodiscard]] Complex monostatic() const override;
    void density(std::span<const double> s, std::span<Complex> out) const override;
    void jumps(std::span<const double> s, std::span<Complex> of_u,
               std::span<Complex> of_du_dn) const override;
    [[nodiscard]] double cross_section() const override;
    [[nodiscard]] double transmission() const override;
    [[nodiscard]] double absorption() const override;
    [[nodiscard]] double error_estimate() const override;
    [[nodiscard]] const std::optional<Shortfall>& shortfall() const override { return shortfall_; }
    [[nodiscard]] std::size_t unknowns() const override { return scattered_->unknowns(); }
    [[nodiscard]] const LineSolution* on_line() const override { return this; }

  private:
    /// With s along the strips' own line.
    void strip_density(std::span<const double> s, std::span<Complex> out) const;
    /// That of the strips themselves, or of those that fill the openings.
    [[nodiscard]] double screen_cross_section() const;

    std::shared_ptr<const Setup> setup_;
    LineWave wave_;
    std::shared_ptr<const Scattered> scattered_;
    std::optional<Shortfall> shortfall_;
    Lazy<double> cross_section_;
};

}  // namespace screenwave::detail
