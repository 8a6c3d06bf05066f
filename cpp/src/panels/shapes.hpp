// The shape functions of a panel, on 0 <= x <= 1.
//
// In every family shapes 0 and 1 are 1 - x and x, and the rest vanish at both ends and come in the
// order of their importance. The jump of the field is a sum of shapes. That of its normal
// derivative is a sum of their slopes, from shape 1 on.
//
// Family 0 is the polynomials: shape j is (P[j] - P[j-2]) / 2 at 2x - 1.
//
// The others serve a panel whose end x = 0 is a vertex. There the jumps are sums of powers x^s and
// logarithms, whose exponents depend on every angle and material. But a few fixed powers x^s[j]
// approximate any x^s, to within the product of |s - s[j]| / (s + s[j]). So each next exponent goes
// where that product, times the size to expect of the power, is largest. Ten digits take about 25,
// where panels that shrink towards the vertex would take 300. Powers themselves are nearly
// dependent, so shape j is e[j-1] - e[j-2], with the Muntz-Legendre functions
//
//     x e[j]' = s[j] e[j] + 2 (s[0] e[0] + ... + s[j-1] e[j-1]),    e[j](1) = 1.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "algebra/real_matrix.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

constexpr std::size_t polynomials = 0;
/// The least exponent of each family. No wedge has one below 1/4.
constexpr std::array least_exponents{0.0, 0.25, 0.5, 0.75, 1.0};
constexpr std::size_t families = least_exponents.size();
/// Its slopes are bounded.
constexpr std::size_t mildest_family = families - 1;

constexpr std::size_t most_polynomials = 112;
constexpr std::size_t most_powers = 40;

constexpr std::size_t most_shapes(std::size_t family) {
    return family == polynomials ? most_polynomials : most_powers;
}

/// The first shapes of a family. Of none, there is no such jump.
struct Space {
    std::size_t family = polynomials;
    std::size_t count = 0;
};

/// The family with the largest least exponent that does not pass this one.
std::size_t family_for(double exponent);

/// How many shapes leave the given error, on a vertex's panel of `length` radians. The series of
/// powers has the size `amplitude` at its radius of convergence, which is `reach` such lengths.
std::size_t powers_needed(std::size_t family, double length, double reach, double amplitude,
                          double error);

/// The first `count` shapes and their slopes. For the powers x must be positive.
void evaluate_shapes(Space space, double x, double* values, double* slopes);

/// The shapes and their slopes, or their weights in a rule, with a column for each node.
struct Sampled {
    algebra::RealMatrix values;
    algebra::RealMatrix slopes;
};

/// A function that is smooth on a vertex's panel is interpolated at no more nodes than this.
constexpr std::size_t most_vertex_nodes = 48;

/// Weights at so many Gauss nodes, which integrate each shape, and each slope, times the polynomial
/// that interpolates a function there.
const Sampled& shape_weights(std::size_t family, std::size_t nodes);

enum class Derivative : std::size_t { none, first };

/// The integrals of the products of shapes or slopes. Both families are polynomials, or neither is.
/// Of two slopes, they are finite only in those and in the mildest family.
const algebra::RealMatrix& mass_matrix(std::size_t row_family, Derivative of_rows,
                                       std::size_t column_family, Derivative of_columns);

/// A vertex's panel can be cut here, into a smaller one of its kind and one of polynomials.
constexpr double inner_share = 0.25;
constexpr std::size_t most_outer_polynomials = 48;

/// A row expands one shape in the shapes of that part.
struct Cut {
    algebra::RealMatrix inner;
    algebra::RealMatrix outer;
};

const Cut& cut_shapes(std::size_t family);

/// The largest modulus of a shape, roughly.
double shape_size(std::size_t family, std::size_t shape);

}  // namespace screenwave::SCREENWAVE_ISA::panels
