// The potential of one edge's wave, A(t) exp(it) for t from 0 to the strip's length.
//
// It is integrated element by element, from the largest inwards. Where two elements both take paths
// of descent, one path serves for the jump in A between them. As soon as all that remains of the
// mesh is small, in phase and against its distance from the point, a few equivalent sources stand
// for it. They have the same moments.
#pragma once

#include <span>
#include <vector>

#include "base/method.hpp"
#include "galerkin/descents.hpp"
#include "galerkin/line_sources.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

class EdgeWave {
  public:
    /// `series` holds the Legendre coefficients of A. Both arguments must outlive this.
    EdgeWave(std::span<const Element> elements, const Complex* series);

    /// The series that speed up its paths of descent.
    using Rays = std::vector<RaySeries>;
    [[nodiscard]] Rays rays() const;
    [[nodiscard]] double bytes_of_rays() const;

    /// `edge` is this edge, and `other` is the far end of its strip. `rays` may be empty.
    void add(const LineWave& wave, const Station& edge, const Station& other,
             std::span<const RaySeries> rays, LineSources& sources, Descents& descents) const;

  private:
    /// Where a path leaves an element from. At the joint with the next, or with the strip's end, it
    /// carries the jump in A. Paths from an end alone are too rare to deserve a series.
    enum Path : std::size_t { from_start, from_joint, from_end, kinds_of_path };

    void find_sources();
    void find_paths();
    [[nodiscard]] std::span<const Complex> series(const Element& element) const {
        return {series_ + element.first, element.terms};
    }
    [[nodiscard]] PathAmplitude path(std::size_t index, Path kind) const;

    std::span<const Element> elements_;
    const Complex* series_;
    /// Of the elements.
    std::vector<simd::Pack> starts_;
    /// For each element, two sets of sources that stand for the mesh up to its end.
    std::vector<simd::ComplexPack> sources_;
    /// For each element and Path, a power series, with room for the terms of the largest element.
    std::vector<Complex> paths_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
