// A wave with beams in it, on any geometry and by any method: the solution for plane waves that
// stand for the beams on whatever scatters.
//
// Elsewhere those waves repeat each beam sideways. So the beam's closed form takes their place in
// the incident field, and in its reflection by a soft or hard plane. Where a reflection has no
// closed form, points further to the side get solves of their own, with more waves.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "base/parallel.hpp"
#include "solver/beam.hpp"
#include "solver/state.hpp"

namespace screenwave::detail {

class BeamSolution final : public SolutionState {
  public:
    BeamSolution(std::shared_ptr<const SolverState> solver, const Superposition& wave);

    [[nodiscard]] const Problem& problem() const override { return problem_; }
    [[nodiscard]] std::optional<Shortfall> field(Field which,
                                                 const FieldBlock& block) const override;
    [[nodiscard]] std::size_t points_together(std::size_t count) const override {
        return first().points_together(count);
    }
    [[nodiscard]] std::optional<Shortfall> scatter_together(Field which,
                                                            const FieldBlock& all) const override;
    [[nodiscard]] std::vector<Direction> far_poles() const override { return first().far_poles(); }
    void check_angles(std::span<const double> theta) const override;
    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override {
        first().far_field(directions, out);
    }
    [[nodiscard]] std::optional<FarFunction> tabulated_far_field(std::size_t count) const override {
        return first().tabulated_far_field(count);
    }
    [[nodiscard]] Complex monostatic() const override;
    void density(std::span<const double> s, std::span<Complex> out) const override {
        along(s).density(s, out);
    }
    void jumps(std::span<const double> s, std::span<Complex> of_u,
               std::span<Complex> of_du_dn) const override {
        along(s).jumps(s, of_u, of_du_dn);
    }
    [[nodiscard]] double cross_section() const override;
    [[nodiscard]] double transmission() const override;
    [[nodiscard]] double absorption() const override { return first().absorption(); }
    [[nodiscard]] double error_estimate() const override;
    [[nodiscard]] const std::optional<Shortfall>& shortfall() const override { return shortfall_; }
    [[nodiscard]] std::size_t unknowns() const override { return first().unknowns(); }
    [[nodiscard]] const LineSolution* on_line() const override { return first().on_line(); }

  private:
    /// Each reaches twice as far to the side as the last.
    static constexpr std::size_t zones = 64;

    struct Zone {
        /// Those of each beam.
        std::vector<Terms> waves;
        std::shared_ptr<const SolutionState> solution;
    };

    /// Of the sum of its waves, relative to its amplitude.
    [[nodiscard]] double rounding_of(const Beam& beam) const;
    void find_scale(double tol);
    void find_shortfall(double tol);
    [[nodiscard]] double spread(const Beam& beam, Point point) const;
    [[nodiscard]] std::size_t zone_for(Point point) const;
    [[nodiscard]] const Zone& zone(std::size_t index) const;
    [[nodiscard]] const SolutionState& first() const { return *zone(0).solution; }
    /// The solution that is right at these distances along the strips or the parts.
    [[nodiscard]] const SolutionState& along(std::span<const double> s) const;

    /// A beam's closed form less its waves.
    [[nodiscard]] Sample correction(std::size_t beam, Point point, bool gradient) const;
    void correct(Field which, const FieldBlock& block) const;
    [[nodiscard]] std::optional<Shortfall> field_by_zones(Field which,
                                                          const FieldBlock& block) const;

    std::shared_ptr<const SolverState> solver_;
    Problem problem_;
    Surroundings around_;
    Terms others_;
    std::vector<Beam> beams_;
    /// Of each beam in zone 0.
    std::vector<double> spreads_;
    /// Around the segments.
    Point middle_{};
    double size_ = 0.0;
    BeamScale scale_{};
    bool has_closed_form_ = true;
    double least_error_ = 0.0;
    std::optional<Shortfall> shortfall_;
    std::array<Lazy<Zone>, zones> zones_;
};

}  // namespace screenwave::detail
