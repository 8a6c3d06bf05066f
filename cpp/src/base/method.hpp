// What a method gives the solver: the wave scattered by strips on y = 0.
//
// Input arrives checked, finite and in the frame of the strips, in the user's unit of length.
// Apertures, placement, the incident wave and the splitting of work among threads all lie above
// this interface. Every object is immutable to its callers and may be shared between threads.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <screenwave/problem.hpp>
#include <screenwave/solver.hpp>
#include <span>
#include <variant>
#include <vector>

namespace screenwave::detail {

struct Screen {
    std::vector<Interval> strips;  ///< in increasing order
    Boundary boundary;
    double k;

    // Only EdgeWaves is given these.
    /// If not empty they replace `boundary`: one for all the strips, or one for each.
    std::vector<Material> materials{};
    /// Not zero if the strips repeat for ever.
    double period = 0.0;
    /// The strips are a wall, and what matters is the wave that its openings add.
    bool is_wall = false;

    [[nodiscard]] Material material(std::size_t strip) const {
        return materials.empty() ? boundary : materials[materials.size() > 1 ? strip : 0];
    }
};

/// A plane wave's direction of travel, or a line source's position. The sign bit of y is
/// meaningful at zero: a grazing wave has y = -0.0, as it counts as coming from above.
using Incident = std::variant<Direction, Point>;

/// One wave of a sum.
struct IncidentTerm {
    Complex weight;
    Incident wave;
};
using IncidentSum = std::vector<IncidentTerm>;

/// The rounding of an angle of a few turns: a direction this close to a line lies along it.
constexpr double grazing = 4e-15;

/// The solver passes a method no more points or directions than this at once, unless it asks.
constexpr std::size_t block_size = 256;

/// Points at which the scattered field is wanted, and where it goes. The sign bit of y picks the
/// side at y = 0. `du_dx` and `du_dy` are both empty unless the gradient is wanted too.
struct FieldBlock {
    std::span<const double> x;
    std::span<const double> y;
    std::span<Complex> u;
    std::span<Complex> du_dx;
    std::span<Complex> du_dy;
    /// Of the caller's whole request, which tells a method how much is worth preparing.
    std::size_t points_in_all = 0;
    /// The values are those of the method's field already, found with many others.
    bool is_scattered = false;

    [[nodiscard]] FieldBlock part(std::size_t first, std::size_t count) const {
        const auto slopes = [&](std::span<Complex> all) {
            return all.empty() ? all : all.subspan(first, count);
        };
        return {.x = x.subspan(first, count),
                .y = y.subspan(first, count),
                .u = u.subspan(first, count),
                .du_dx = slopes(du_dx),
                .du_dy = slopes(du_dy)};
    }
};

/// A way to the far field that has been prepared for many directions.
struct FarFunction {
    std::function<void(std::span<const Direction>, std::span<Complex>)> evaluate;
    double seconds_each;
};

/// Rough times in seconds, which decide how many threads a job deserves.
struct Costs {
    double solve;
    double field_point;
    double direction;
    /// What is left of a point once the method's own field is known.
    double incident_point = 5e-8;
};

/// The wave that a screen scatters from one incident wave.
class Scattered {
  public:
    Scattered() = default;
    Scattered(const Scattered&) = delete;
    Scattered& operator=(const Scattered&) = delete;
    virtual ~Scattered() = default;

    /// Returns a shortfall if these points miss a tolerance that the solve itself met.
    [[nodiscard]] virtual std::optional<Shortfall> field(const FieldBlock& block) const = 0;
    virtual void far_field(std::span<const Direction> directions, std::span<Complex> out) const = 0;
    /// If the method has a way that is quicker for so many directions. It must not outlive this.
    [[nodiscard]] virtual std::optional<FarFunction> tabulated_far_field(
        std::size_t /*count*/) const {
        return std::nullopt;
    }
    /// The density at points strictly inside the given strip.
    virtual void density(std::size_t strip, std::span<const double> s,
                         std::span<Complex> out) const = 0;
    [[nodiscard]] virtual double error_estimate() const = 0;
    [[nodiscard]] virtual std::size_t unknowns() const = 0;
    [[nodiscard]] virtual std::optional<Shortfall> shortfall() const { return std::nullopt; }
    /// The cross-section for a line source, if the method has a way that is free of k.
    [[nodiscard]] virtual std::optional<double> source_cross_section() const {
        return std::nullopt;
    }
};

/// A screen whose system is assembled and factored.
class Factored {
  public:
    Factored() = default;
    Factored(const Factored&) = delete;
    Factored& operator=(const Factored&) = delete;
    virtual ~Factored() = default;

    /// The result may outlive this object.
    [[nodiscard]] virtual std::shared_ptr<const Scattered> solve(const Incident& wave) const = 0;
    [[nodiscard]] virtual std::size_t unknowns() const = 0;
    [[nodiscard]] virtual Costs costs() const = 0;
};

/// The paper's quantities, with its scaling by 1/k.
class GalerkinScattered : public Scattered {
  public:
    [[nodiscard]] virtual std::vector<Complex> coefficients() const = 0;
    /// v+ and v- of a strip, each at the distance s from its own edge, with 0 <= s <= length.
    [[nodiscard]] virtual Amplitudes amplitudes(std::size_t strip, double s) const = 0;
    [[nodiscard]] virtual double energy_norm() const = 0;
    /// `other` has the same strips and k, but any mesh, degree and wave.
    [[nodiscard]] virtual double energy_distance(const GalerkinScattered& other) const = 0;
};

class GalerkinFactored : public Factored {
  public:
    /// Row by row: a row is a test function.
    [[nodiscard]] virtual std::vector<Complex> matrix() const = 0;
    [[nodiscard]] virtual double condition_number() const = 0;
};

class EdgeFactored;
struct Layout;
class SceneFactored;
namespace rays {
class Network;
}

/// The methods, compiled for one instruction set.
struct Methods {
    const char* instruction_set;
    /// For finite soft strips; its solve() takes plane waves only.
    std::shared_ptr<const Factored> (*galerkin)(const Screen&, const Galerkin&);
    std::shared_ptr<const EdgeFactored> (*edge_waves)(const Screen&, const EdgeWaves&);
    /// Makes the mesh, and throws if its system would not fit in memory.
    std::shared_ptr<const SceneFactored> (*panels)(std::shared_ptr<const Layout>, double k,
                                                   const Panels&);
    /// Throws if its system would not fit in memory.
    std::shared_ptr<const SceneFactored> (*corner_waves)(std::shared_ptr<const rays::Network>,
                                                         double k, const CornerWaves&);
    /// Rough times of one solve by each, for the choice between them.
    double (*panels_seconds)(const Layout&, double k, const Panels&);
    double (*corner_waves_seconds)(std::shared_ptr<const rays::Network>, double k,
                                   const CornerWaves&);
};

/// The best that this processor runs, or the level that SCREENWAVE_ISA names if that is lower.
const Methods& methods();

}  // namespace screenwave::detail
