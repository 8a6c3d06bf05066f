// A wave on a line: the incident wave, Babinet's principle and the placement, around the scattered
// field that a method supplies. The files for fields, jumps, power and transmission hold some
// members.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "base/parallel.hpp"
#include "solver/line_wave.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {

class LineSolution final : public SolutionState {
  public:
    /// Solves the screen that fills an aperture's openings. It is needed only for the density under
    /// waves from both sides.
    using Filling = std::function<std::shared_ptr<const Scattered>(const Lighting&)>;

    LineSolution(std::shared_ptr<const Setup> setup, LineWave wave,
                 std::shared_ptr<const Scattered> scattered, Filling filling);

    [[nodiscard]] const Setup& setup() const { return *setup_; }
    [[nodiscard]] const LineWave& wave() const { return wave_; }
    [[nodiscard]] const Scattered& scattered() const { return *scattered_; }
    /// What multiplies the method's field.
    [[nodiscard]] Complex factor() const { return wave_.weight * wave_.phase; }
    /// What multiplies its far field, in a direction of the user's frame.
    [[nodiscard]] Complex far_factor(Direction leaving, Direction local) const;

    /// The factor of the complementary screen's field on the side that the sign of y picks.
    [[nodiscard]] double babinet_sign(double y) const {
        return !setup_->by_babinet() || lights(wave_.first(), y) ? 1.0 : -1.0;
    }

    /// Of a screen or an aperture that is soft or hard, by the edge-wave method whichever solved
    /// it.
    [[nodiscard]] const ScreenScattered& by_edge_waves() const;

    /// For a beam, whose own solution gives the fields. It is NaN if its `strongest` on the
    /// openings is too near to the `rounding` of its waves. Both are relative to its focus.
    [[nodiscard]] double transmission_of(const SolutionState& fields, double rounding,
                                         double strongest) const;

    [[nodiscard]] const Problem& problem() const override { return problem_; }
    [[nodiscard]] std::optional<Shortfall> field(Field which,
                                                 const FieldBlock& block) const override;
    [[nodiscard]] std::size_t points_together(std::size_t count) const override;
    [[nodiscard]] std::optional<Shortfall> scatter_together(Field which,
                                                            const FieldBlock& all) const override;
    [[nodiscard]] std::vector<Direction> far_poles() const override;
    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override;
    [[nodiscard]] std::optional<FarFunction> tabulated_far_field(std::size_t count) const override;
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

    /// As jumps(), with s along the strips' own line, and without factor().
    void strip_jumps(std::span<const double> s, std::span<Complex> of_u,
                     std::span<Complex> of_du_dy) const;

  private:
    /// The far field in the user's frame, given a function for the method's.
    template <class Evaluate>
    void place_far_field(std::span<const Direction> directions, std::span<Complex> out,
                         const Evaluate& evaluate) const;

    /// At points strictly inside one strip.
    void inner_jumps(double cell, std::size_t strip, std::span<const double> s,
                     std::span<Complex> of_u, std::span<Complex> of_du_dy) const;
    /// [du/dy] of an imperfect strip, from the field by the boundary condition.
    [[nodiscard]] Complex jump_from_field(Complex admittance, double s) const;
    /// Turns distances along a scene's parts into those along the line.
    void to_stations(std::span<const double> s, std::span<Station> out) const;

    /// Throws unless this is an aperture with finite openings.
    void check_transmission() const;
    /// The power that passes through those, from the side that the strongest wave comes from, in
    /// the measure of a cross-section. `fields` gives the total field if a quadrature needs it.
    [[nodiscard]] double power_through(const SolutionState& fields, double noise) const;

    /// These two are without the weight. The first is that of the strips themselves, or of those
    /// that fill the openings.
    [[nodiscard]] double screen_cross_section() const;
    [[nodiscard]] double strip_absorption() const;

    std::shared_ptr<const Setup> setup_;
    /// With the costs of this wave.
    Problem problem_;
    LineWave wave_;
    std::shared_ptr<const Scattered> scattered_;
    Filling filling_;
    std::optional<Shortfall> shortfall_;
    Lazy<std::shared_ptr<const Scattered>> filled_;
    Lazy<std::shared_ptr<const Scattered>> by_edge_waves_;
    Lazy<double> cross_section_;
    Lazy<double> absorption_;
};

}  // namespace screenwave::detail
