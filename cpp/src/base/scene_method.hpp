// What a method for scenes gives the solver. As in method.hpp, input arrives checked and finite,
// in the user's unit of length, and every object is immutable to its callers. A line source lies in
// the fluid or on the ground, and on no segment. With ground, a plane wave has y <= 0.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/layout.hpp"
#include "base/method.hpp"

namespace screenwave::detail {

/// The left side minus the right. Where the right is not fluid, the values on the left.
struct Jumps {
    Complex of_field;
    Complex of_normal_derivative;
};

class SceneScattered;

/// A wave, and where its values at some points go.
struct WaveRow {
    const SceneScattered* wave;
    Complex* out;
};

/// The wave that a scene's parts scatter. Phases are those of the user's origin. Points lie in the
/// fluid, and at most block_size come at once. One within thickness() of a segment is on its left.
class SceneScattered {
  public:
    SceneScattered() = default;
    SceneScattered(const SceneScattered&) = delete;
    SceneScattered& operator=(const SceneScattered&) = delete;
    virtual ~SceneScattered() = default;

    /// The gradient is infinite at a vertex where it is singular.
    virtual void field(const FieldBlock& block) const = 0;
    /// Adds the fields of some waves of its own solver, at any number of points, if the method has
    /// a way that costs less than one wave at a time. It shares its own work among threads.
    [[nodiscard]] virtual bool add_fields(std::span<const WaveRow> /*rows*/,
                                          std::span<const double> /*x*/,
                                          std::span<const double> /*y*/) const {
        return false;
    }
    /// The incident wave, with its reflection in the bare ground. It is infinite at a line source.
    virtual void incident_field(const FieldBlock& block) const = 0;
    /// With ground, every direction has y >= 0.
    virtual void far_field(std::span<const Direction> directions, std::span<Complex> out) const = 0;
    /// The directions in which it is infinite, as it can be with endless walls.
    [[nodiscard]] virtual std::vector<Direction> far_poles() const { return {}; }
    /// At distances from the start and to the end of a segment, which add up to its length. Both
    /// are given so that the smaller keeps its digits, and one is negative past an endless end. A
    /// singular value is infinite.
    [[nodiscard]] virtual Jumps jumps(std::size_t segment, double from_start,
                                      double to_end) const = 0;
    /// If the method has a way that is free of k. It may lose digits where little is scattered.
    [[nodiscard]] virtual std::optional<double> cross_section() const { return std::nullopt; }
    /// The cross-section of what the parts absorb.
    [[nodiscard]] virtual double absorption() const = 0;
    [[nodiscard]] virtual double error_estimate() const = 0;
    [[nodiscard]] virtual std::size_t unknowns() const = 0;
    [[nodiscard]] virtual std::optional<Shortfall> shortfall() const = 0;
};

class SceneFactored {
  public:
    SceneFactored() = default;
    SceneFactored(const SceneFactored&) = delete;
    SceneFactored& operator=(const SceneFactored&) = delete;
    virtual ~SceneFactored() = default;

    /// Assembles and factors now what most waves need. Otherwise the first solve does, for its own.
    virtual void prepare() const = 0;
    /// Many waves together may cost far less than each alone, and give the same bits. It shares its
    /// own work among threads, so call it outside any parallel loop. The results may outlive this.
    /// The far field's error counts against its peak, or `least_peak` if that is more. It is not
    /// zero for waves that stand for a beam.
    [[nodiscard]] virtual std::vector<std::shared_ptr<const SceneScattered>> solve(
        std::span<const IncidentSum> waves, double least_peak) const = 0;
    [[nodiscard]] virtual std::size_t unknowns() const = 0;
    [[nodiscard]] virtual Costs costs() const = 0;
};

}  // namespace screenwave::detail
