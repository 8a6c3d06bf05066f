// A sum of incident waves with their reflections in the bare ground, and the load that it puts on a
// mesh. Gradients are by radians.
#pragma once

#include <vector>

#include "algebra/matrix.hpp"
#include "base/scene_method.hpp"
#include "panels/kernel.hpp"
#include "panels/mesh.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

struct FieldPack {
    simd::ComplexPack u;
    simd::ComplexPack x;
    simd::ComplexPack y;

    /// Adds a wave at the targets, or at their images.
    void add(Complex weight, const FieldPack& wave, bool mirrored) {
        u += weight * wave.u;
        x += weight * wave.x;
        y += (mirrored ? -weight : weight) * wave.y;
    }
};

/// The ground's reflection coefficient, for a plane wave at that angle above it.
Complex reflection(const Material& ground, double sine);

class IncidentWaves {
  public:
    IncidentWaves(std::shared_ptr<const Outline> outline, detail::IncidentSum terms, double decay);

    /// Everything below is divided by this, so that squares neither overflow nor vanish.
    [[nodiscard]] double scale() const { return scale_; }
    /// At points in the user's coordinates. It is not finite at a line source.
    [[nodiscard]] FieldPack at(simd::Pack x, simd::Pack y, bool gradient) const;
    [[nodiscard]] const std::vector<Point>& sources() const { return sources_; }
    [[nodiscard]] bool is_sum() const { return terms_.size() > 1; }

    /// Adds the right-hand side to a column. For each panel, returns the amplitude against which
    /// errors are measured there.
    std::vector<double> add_load(const Mesh& mesh, const algebra::View& column, bool is_beam) const;

  private:
    template <class From>
    FieldPack evaluate(const From& from, bool gradient, FieldPack* direct,
                       simd::Pack* envelope) const;

    std::shared_ptr<const Outline> outline_;
    /// A plane wave's weight includes its phase at the outline's origin.
    detail::IncidentSum terms_;
    double scale_ = 1.0;
    std::vector<Point> sources_;
    std::vector<Kernel> kernels_;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
