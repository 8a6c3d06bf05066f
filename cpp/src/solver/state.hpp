// What stands behind a Solver and a Solution, whether of a line, a scene or a beam.
//
// Points and directions are in the user's frame. The public classes cut work into blocks and share
// them among threads, so a function here that takes spans gets at most block_size values,
// unless it says otherwise.
#pragma once

#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <screenwave/solver.hpp>
#include <span>
#include <utility>
#include <vector>

#include "base/method.hpp"
#include "solver/surroundings.hpp"

namespace screenwave::detail {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr Complex not_a_number{std::numeric_limits<double>::quiet_NaN(),
                               std::numeric_limits<double>::quiet_NaN()};

inline bool is_infinite(Complex value) {
    return std::isinf(value.real()) || std::isinf(value.imag());
}

/// The product, except that an infinite value stays infinite instead of turning into NaN.
inline Complex scaled(Complex factor, Complex value) {
    return is_infinite(value) ? Complex(factor == 0.0 ? 0.0 : infinity) : factor * value;
}

/// The insertion loss in dB.
inline double loss_between(Complex incident, Complex total) {
    return is_infinite(incident) ? 0.0 : 20 * std::log10(std::abs(incident) / std::abs(total));
}

/// What every kind of problem has.
struct Problem {
    /// Never Automatic.
    AnyMethod method;
    double k;
    Costs costs{};
};

enum class Field { total, scattered, incident };

/// What is known of a sum of plane waves that stands for beams. Its terms are meant to cancel.
struct BeamScale {
    /// The rounding of the beams' own far field, over the tolerance.
    double least_peak;
    /// Along the line of a screen, outside which they are negligible.
    std::optional<Interval> footprint;
};

class LineSolution;
class SceneScattered;

class SolutionState {
  public:
    SolutionState() = default;
    SolutionState(const SolutionState&) = delete;
    SolutionState& operator=(const SolutionState&) = delete;
    virtual ~SolutionState() = default;

    [[nodiscard]] virtual const Problem& problem() const = 0;

    /// The points are finite. Only the total field is asked for its gradient, and then the block's
    /// `u` is only room to work in.
    [[nodiscard]] virtual std::optional<Shortfall> field(Field which,
                                                         const FieldBlock& block) const = 0;
    /// How many of a request's points scatter_together() should take at once, if any.
    [[nodiscard]] virtual std::size_t points_together(std::size_t /*count*/) const { return 0; }
    /// Writes the method's own field at any number of points, which need not be finite. Blocks of
    /// those values then go to field(), marked `is_scattered`.
    [[nodiscard]] virtual std::optional<Shortfall> scatter_together(
        Field /*which*/, const FieldBlock& /*all*/) const {
        return std::nullopt;
    }

    /// The directions in which the far field is infinite.
    [[nodiscard]] virtual std::vector<Direction> far_poles() const = 0;
    /// Throws if any of these angles is one of them.
    virtual void check_angles(std::span<const double> theta) const;
    virtual void far_field(std::span<const Direction> directions, std::span<Complex> out) const = 0;
    /// As that of Scattered.
    [[nodiscard]] virtual std::optional<FarFunction> tabulated_far_field(
        std::size_t /*count*/) const {
        return std::nullopt;
    }
    [[nodiscard]] virtual Complex monostatic() const = 0;

    /// What these two write where s is not finite does not matter.
    virtual void density(std::span<const double> s, std::span<Complex> out) const = 0;
    virtual void jumps(std::span<const double> s, std::span<Complex> of_u,
                       std::span<Complex> of_du_dn) const = 0;

    [[nodiscard]] virtual double cross_section() const = 0;
    [[nodiscard]] virtual double transmission() const = 0;
    [[nodiscard]] virtual double absorption() const = 0;

    [[nodiscard]] virtual double error_estimate() const = 0;
    [[nodiscard]] virtual const std::optional<Shortfall>& shortfall() const = 0;
    [[nodiscard]] virtual std::size_t unknowns() const = 0;

    /// Null unless the geometry is one line. For a beam it is that of the beam's plane waves, which
    /// is right on the strips and in the far field.
    [[nodiscard]] virtual const LineSolution* on_line() const { return nullptr; }
    /// Null unless a method for scenes made it.
    [[nodiscard]] virtual const SceneScattered* in_scene() const { return nullptr; }
};

class SolverState : public std::enable_shared_from_this<SolverState> {
  public:
    using States = std::vector<std::shared_ptr<const SolutionState>>;

    SolverState() = default;
    SolverState(const SolverState&) = delete;
    SolverState& operator=(const SolverState&) = delete;
    virtual ~SolverState() = default;

    [[nodiscard]] virtual const Problem& problem() const = 0;

    /// Does now the work that most waves share, if the method leaves that to the first solve.
    virtual void prepare() const = 0;
    /// Shares the work among threads.
    [[nodiscard]] std::vector<Solution> solve(std::span<const Superposition> waves) const;
    /// The same for waves that have no beams, or in which plane waves stand for them.
    [[nodiscard]] virtual States solve_plain(std::span<const Superposition> waves,
                                             const std::optional<BeamScale>& beam) const = 0;
    /// Throws if it cannot take a beam.
    [[nodiscard]] virtual Surroundings surroundings() const = 0;
    /// If so, waves cost less together, and solve() must not be called in a parallel loop.
    [[nodiscard]] virtual bool solves_together() const = 0;
    /// Whether a plane wave can come from this direction.
    [[nodiscard]] virtual bool is_open(Direction /*direction*/) const { return true; }

    [[nodiscard]] virtual std::size_t unknowns() const = 0;
    /// Null for any other method.
    [[nodiscard]] virtual const GalerkinFactored* galerkin() const { return nullptr; }

    static const SolutionState& state_of(const Solution& solution) { return *solution.state_; }
};

}  // namespace screenwave::detail
