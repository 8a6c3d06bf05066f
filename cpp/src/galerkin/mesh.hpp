// The graded mesh that carries the amplitude of one edge's wave, and the degrees on it.
//
// Points are fractions of a strip's length, measured from the wave's own edge, so the smallest
// elements lose nothing to rounding. Both edges of every strip use the same mesh.
#pragma once

#include <cstddef>
#include <screenwave/problem.hpp>
#include <vector>

#include "base/limits.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// How far Mesh::refined() raises each degree.
constexpr std::size_t refinement_degrees = 2;
/// Polynomials on one element.
constexpr std::size_t most_terms = detail::limits::galerkin_degree + 1 + refinement_degrees;

/// An element of a strip's mesh, in radians from its edge.
struct Element {
    double start;
    double end;
    std::size_t terms;  ///< its degree plus one
    std::size_t first;  ///< the index of its first polynomial among the edge's

    [[nodiscard]] double width() const { return end - start; }
    [[nodiscard]] double centre() const { return 0.5 * (start + end); }
};

class Mesh {
  public:
    /// The paper's: points grading^(layers - i), and degrees that fall linearly towards the edge.
    explicit Mesh(const Galerkin& settings);

    /// The smallest mesh whose polynomials include those of both.
    [[nodiscard]] Mesh merged(const Mesh& other) const;
    /// A mesh that contains this one and leaves a small part of its error, on strips of up to
    /// `longest` radians.
    [[nodiscard]] Mesh refined(double longest) const;

    /// From the edge outwards, on a strip of `length` radians.
    [[nodiscard]] std::vector<Element> elements(double length) const;
    /// Of one edge.
    [[nodiscard]] std::size_t unknowns() const;
    /// As a fraction of the strip.
    [[nodiscard]] double smallest_width() const;

  private:
    struct Layer {
        double end;
        std::size_t terms;
    };

    Mesh() = default;

    std::vector<Layer> layers_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
