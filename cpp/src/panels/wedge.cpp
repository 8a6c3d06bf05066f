#include "panels/wedge.hpp"

#include "base/parallel.hpp"
#include "panels/graded_rule.hpp"
#include "panels/powers.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

/// So many shapes, for an error of exp(-decay).
struct WedgeSize {
    std::size_t shapes;
    double decay;
};
constexpr std::array<WedgeSize, 6> wedge_sizes{
    {{8, 13}, {12, 17}, {18, 22}, {24, 27}, {32, 31}, {most_powers, 34}}};

struct WedgeNodes {
    std::size_t radial;
    std::size_t close;
    std::size_t distant;
};
/// For each family of powers and each size, the fewest that agree with a far longer rule.
/// The radial ones fill whole packs at every level, so they are multiples of eight.
using NodesBySize = std::array<WedgeNodes, wedge_sizes.size()>;
constexpr std::array<NodesBySize, families - 1> wedge_nodes{
    {{{{32, 6, 18}, {40, 9, 26}, {56, 13, 42}, {72, 17, 58}, {88, 22, 70}, {112, 23, 82}}},
     {{{24, 6, 16}, {32, 9, 26}, {48, 13, 38}, {64, 18, 50}, {80, 22, 64}, {96, 23, 72}}},
     {{{24, 6, 16}, {32, 9, 24}, {48, 13, 34}, {64, 17, 46}, {72, 22, 60}, {88, 23, 66}}},
     {{{24, 6, 14}, {32, 9, 22}, {48, 13, 32}, {56, 16, 44}, {72, 21, 56}, {80, 23, 64}}}}};
constexpr std::size_t most_close_nodes = 23;

/// The close nodes lie below this tau.
constexpr double close_reach = 0.25;

/// Gauss's rule in log(t + shift).
Nodes logarithmic_rule(std::size_t count, double low, double high, double shift) {
    const detail::Rule& gauss = detail::gauss_legendre(count);
    const double half = std::log((high + shift) / (low + shift)) / 2;
    Nodes nodes;
    for (std::size_t n = 0; n < count; ++n) {
        const double excess = (low + shift) * std::expm1(half * (1 + gauss.nodes[n]));
        nodes.positions.push_back(low + excess);
        nodes.weights.push_back(half * gauss.weights[n] * (low + shift + excess));
    }
    return nodes;
}

struct WedgeRule {
    std::vector<double> x;
    /// The close nodes, and then the distant ones.
    std::vector<double> tau;
    /// The weights of the test panel's shapes at x.
    Sampled outer;
    /// Those of the source's, with a row for each shape and lane, and a column for each tau and
    /// pack of x.
    Sampled inner;
};

/// The t beyond which the shapes are all below the error.
double depth_of(std::size_t family, const WedgeSize& size) {
    const auto& rule = Powers::of(family).rule();
    double deepest = 0.0;
    for (const Powers::Node& node : rule) {
        for (const double value : std::span(node.values).first(size.shapes - 1)) {
            deepest = std::abs(value) > std::exp(-size.decay) ? std::max(deepest, node.t) : deepest;
        }
    }
    return deepest;
}

/// The nodes are those of the lowest family at the vertex.
WedgeRule make_wedge_rule(std::size_t family, std::size_t lowest, std::size_t index) {
    const WedgeSize size = wedge_sizes.at(index);
    const WedgeNodes counts = wedge_nodes.at(lowest - 1).at(index);
    const double deepest = depth_of(lowest, size);
    constexpr double widest_detail = 0.25;
    const Nodes radial = logarithmic_rule(counts.radial, 0.0, deepest, widest_detail);
    Nodes angular;
    const detail::Rule& close = detail::gauss_legendre(counts.close);
    for (std::size_t n = 0; n < counts.close; ++n) {
        angular.positions.push_back(close_reach / 2 * (1 + close.nodes[n]));
        angular.weights.push_back(close_reach / 2 * close.weights[n]);
    }
    const Nodes distant = logarithmic_rule(counts.distant, close_reach, deepest, 0.0);
    angular.positions.insert(angular.positions.end(), distant.positions.begin(),
                             distant.positions.end());
    angular.weights.insert(angular.weights.end(), distant.weights.begin(), distant.weights.end());

    const std::size_t taus = angular.positions.size();
    const std::size_t rows = size.shapes * simd::width;
    const std::size_t columns = taus * counts.radial / simd::width;
    WedgeRule rule{
        .x = {},
        .tau = angular.positions,
        .outer = {.values = {size.shapes, counts.radial}, .slopes = {size.shapes, counts.radial}},
        .inner = {.values = {rows, columns}, .slopes = {rows, columns}}};
    const Space space{.family = family, .count = size.shapes};
    std::array<double, most_powers> values{};
    std::array<double, most_powers> slopes{};
    for (std::size_t n = 0; n < counts.radial; ++n) {
        const double x = std::exp(-radial.positions[n]);
        rule.x.push_back(x);
        evaluate_shapes(space, x, values.data(), slopes.data());
        for (std::size_t j = 0; j < size.shapes; ++j) {
            rule.outer.values(j, n) = radial.weights[n] * x * values[j];
            rule.outer.slopes(j, n) = radial.weights[n] * x * slopes[j];
        }
        for (std::size_t l = 0; l < taus; ++l) {
            // Deeper than this nothing counts, and products would be slow subnormal numbers.
            if (radial.positions[n] + angular.positions[l] > deepest) {
                break;
            }
            const double y = x * std::exp(-angular.positions[l]);
            evaluate_shapes(space, y, values.data(), slopes.data());
            const std::size_t column = n / simd::width * taus + l;
            for (std::size_t j = 0; j < size.shapes; ++j) {
                const std::size_t row = j * simd::width + n % simd::width;
                rule.inner.values(row, column) = angular.weights[l] * y * values[j];
                rule.inner.slopes(row, column) = angular.weights[l] * y * slopes[j];
            }
        }
    }
    return rule;
}

const WedgeRule& wedge_rule(std::size_t family, std::size_t lowest, std::size_t size) {
    // Never destroyed: another thread may still be working when the process exits.
    static const auto& rules =
        *new std::array<detail::Lazy<WedgeRule>, families * families * wedge_sizes.size()>;
    return rules.at((family * families + lowest) * wedge_sizes.size() + size).get([&] {
        return make_wedge_rule(family, lowest, size);
    });
}

/// Takes values at the nodes of a rule to their projection, at the close nodes.
algebra::RealMatrix projection(const Nodes& nodes, std::size_t count) {
    algebra::RealMatrix at_close(count, count);
    std::array<double, most_close_nodes> p{};
    for (std::size_t node = 0; node < count; ++node) {
        legendre_values(detail::gauss_legendre(count).nodes[node], count, p.data());
        for (std::size_t l = 0; l < count; ++l) {
            at_close(node, l) = static_cast<double>(2 * l + 1) * p[l] / close_reach;
        }
    }
    algebra::RealMatrix result(count, nodes.positions.size());
    for (std::size_t n = 0; n < nodes.positions.size(); ++n) {
        legendre_values(nodes.positions[n] * (2 / close_reach) - 1, count, p.data());
        for (std::size_t l = 0; l < count; ++l) {
            for (std::size_t node = 0; node < count; ++node) {
                result(node, n) += nodes.weights[n] * p[l] * at_close(node, l);
            }
        }
    }
    return result;
}

void integrate_inner(const algebra::View& out, const algebra::View& matrix,
                     const algebra::RealMatrix& weights, std::size_t shapes) {
    // Every table has an even number of shapes.
    for (std::size_t pack = 0; pack < matrix.packs(); ++pack) {
        for (std::size_t j = 0; j < shapes; j += 2) {
            std::array<simd::ComplexPack, 2> sums{};
            for (std::size_t l = 0; l < matrix.columns; ++l) {
                const double* row = weights.column(pack * matrix.columns + l) + j * simd::width;
                const simd::ComplexPack value = matrix.column(l).pack(pack);
                sums[0] = multiply_add(simd::load(row), value, sums[0]);
                sums[1] = multiply_add(simd::load(row + simd::width), value, sums[1]);
            }
            out.column(j).set_pack(pack, sums[0]);
            if (j + 1 < shapes) {
                out.column(j + 1).set_pack(pack, sums[1]);
            }
        }
    }
}

}  // namespace

void add_half_of_wedge(const Blocks& out, const Panel& test, const Panel& source,
                       const Kernel& kernel, bool in_line, Scratch& scratch) {
    const Scratch::Scope scope(scratch);
    std::size_t index = 0;
    while (index + 1 < wedge_sizes.size() &&
           (wedge_sizes[index].decay < kernel.decay ||
            wedge_sizes[index].shapes < std::max(test.most_shapes(), source.most_shapes()))) {
        ++index;
    }
    std::size_t lowest = mildest_family;
    for (const Space space :
         {test.spaces[sigma], test.spaces[mu], source.spaces[sigma], source.spaces[mu]}) {
        lowest = space.count > 0 ? std::min(lowest, space.family) : lowest;
    }
    const WedgeNodes counts = wedge_nodes.at(lowest - 1).at(index);
    std::array<const Sampled*, 2> outer{};
    const WedgeRule* any_rule = nullptr;
    for (const Jump jump : {sigma, mu}) {
        if (test.spaces[jump].count > 0) {
            any_rule = &wedge_rule(test.spaces[jump].family, lowest, index);
            outer[jump] = &any_rule->outer;
        }
    }
    if (any_rule == nullptr) {
        return;
    }
    const WedgeRule& rule = *any_rule;

    const double chord = in_line ? 0.0
                                 : distance(test.direction.x - source.direction.x,
                                            test.direction.y - source.direction.y);
    const double sine = in_line ? 0.0 : source.to_local(test.direction).across;
    const auto sample = [&](const Integrands& integrands, std::size_t first,
                            std::span<const double> taus) {
        std::vector<double> along(taus.size());
        std::ranges::transform(taus, along.begin(),
                               [&](double tau) { return -std::expm1(-tau) - chord * chord / 2; });
        const std::span<Terms> terms = scratch.terms(taus.size());
        for (std::size_t pack = 0; pack < counts.radial / simd::width; ++pack) {
            kernel.at_multiples(test.length * simd::load(&rule.x[pack * simd::width]), along, sine,
                                source, integrands.needs_derivatives(), terms);
            integrands.set(pack, first, terms);
        }
    };

    Integrands integrands(test, source, kernel, in_line, counts.radial, rule.tau.size(), scratch);
    constexpr double wide_chord = 2 * close_reach;
    const std::size_t projected = chord < wide_chord ? counts.close : 0;
    sample(integrands, projected, std::span(rule.tau).subspan(projected));
    if (projected > 0) {
        const Local singularity{.along = 0.0, .across = chord};
        const PolynomialSpan span{.start = 0.0, .end = close_reach, .degree = counts.close};
        const Nodes nodes = graded_rule({.length = close_reach,
                                         .singularities = {&singularity, 1},
                                         .polynomials = {&span, 1},
                                         .rate = 1.0,
                                         .scale = close_reach,
                                         .power = 1.0,
                                         .decay = kernel.decay});
        Integrands graded(test, source, kernel, in_line, counts.radial, nodes.positions.size(),
                          scratch);
        sample(graded, 0, nodes.positions);
        const algebra::RealMatrix project = projection(nodes, counts.close);
        for (const Jump row : {sigma, mu}) {
            for (const Jump column : {sigma, mu}) {
                if (const algebra::View& matrix = integrands.matrices()[row][column];
                    matrix.rows > 0) {
                    set_product_with_transpose(matrix.corner(matrix.rows, counts.close),
                                               graded.matrices()[row][column], project);
                }
            }
        }
    }
    integrands.add_to(
        out, outer, scratch,
        [&](const algebra::View& inner, const algebra::View& matrix, Space space, Derivative of) {
            const Sampled& weights = wedge_rule(space.family, lowest, index).inner;
            integrate_inner(inner, matrix, of == Derivative::none ? weights.values : weights.slopes,
                            space.count);
        });
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
