// What the edge-wave method gives the solver, beyond what every method for strips does.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

#include "base/method.hpp"

namespace screenwave::detail {

/// A material acts on the even and the odd part of the field in y separately, on each as a surface
/// of some admittance b would. The even part sees no strip if b = 0, and a soft one if b is
/// infinite. The odd part sees a hard strip if b = 0, and none if b is infinite.
struct Parity {
    Parity(const Material& material, bool is_even) : even(is_even) {
        constexpr double endless = std::numeric_limits<double>::infinity();
        if (!material.is_sheet()) {
            admittance = material.admittance().value_or(endless);
        } else if (even) {
            admittance = material.conductance() / 2.0;
        } else {
            const std::optional<Complex> permeability = material.permeability();
            admittance = permeability ? 2.0 * *permeability : endless;
        }
    }

    /// How far it is from no strip at all.
    [[nodiscard]] double strength() const {
        return even ? std::abs(admittance) : 1 / std::abs(admittance);
    }
    [[nodiscard]] bool is_absent() const { return strength() < 1e-60; }
    /// To the last digit of the field, even at a tip.
    [[nodiscard]] bool is_perfect() const { return strength() > 1e32; }

    bool even;
    Complex admittance;
};

/// Waves that are solved as one.
struct Lighting {
    IncidentSum terms;
    /// The far field's error counts against at least this.
    double least_peak = 0.0;
    /// Set if the plane waves stand for a beam, which is negligible on the line outside this.
    std::optional<Interval> footprint{};
};

/// At each finite end in turn, the factor B of the field's square-root singularity.
struct Tips {
    std::vector<Complex> strengths;
    std::optional<Shortfall> shortfall;
};

class EdgeScattered : public Scattered {
  public:
    /// [u] and [du/dy], at points strictly inside the given strip.
    virtual void jumps(std::size_t strip, std::span<const double> s, std::span<Complex> of_u,
                       std::span<Complex> of_du_dy) const = 0;
    /// The cross-section of what finite strips absorb, if there is a formula for it.
    [[nodiscard]] virtual std::optional<double> absorption() const = 0;
};

/// Of strips that do not repeat.
class ScreenScattered : public EdgeScattered {
  public:
    /// How many of a request's points many_fields() should take at once. It is zero if they cost
    /// no more in blocks.
    [[nodiscard]] virtual std::size_t points_together(std::size_t count) const = 0;
    /// field() for any number of points, which it shares among threads itself. With `less_wall` it
    /// leaves out what a wall with no openings would scatter.
    [[nodiscard]] virtual std::optional<Shortfall> many_fields(const FieldBlock& all,
                                                               bool less_wall) const = 0;
    /// The same measure of the power that passes up through a wall's finite openings.
    [[nodiscard]] virtual std::optional<double> flux_through_openings() const = 0;

    /// These two are for strips that are all soft or all hard.
    [[nodiscard]] virtual std::vector<Complex> tips() const = 0;
    /// Those of another wave on the same strips.
    [[nodiscard]] virtual Tips tips_for(const IncidentSum& other) const = 0;
};

/// Of strips that repeat, under plane waves.
class GratingScattered : public EdgeScattered {
  public:
    /// Those at s plus a whole number of periods.
    virtual void jumps_in_cell(double cell, std::size_t strip, std::span<const double> s,
                               std::span<Complex> of_u, std::span<Complex> of_du_dy) const = 0;
    /// The scattered field's orders, above and below the line, for the first plane wave alone.
    virtual void amplitudes(std::span<const std::int64_t> orders, std::span<Complex> above,
                            std::span<Complex> below) const = 0;
};

class EdgeFactored : public Factored {
  public:
    /// A GratingScattered if the screen has a period, and otherwise a ScreenScattered.
    [[nodiscard]] virtual std::shared_ptr<const EdgeScattered> solve_sum(
        Lighting lighting) const = 0;

    [[nodiscard]] std::shared_ptr<const Scattered> solve(const Incident& wave) const final {
        return solve_sum({.terms = {{.weight = 1.0, .wave = wave}}});
    }
};

}  // namespace screenwave::detail
