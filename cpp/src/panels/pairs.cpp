#include "panels/pairs.hpp"

#include "base/parallel.hpp"
#include "panels/graded_rule.hpp"
#include "panels/wedge.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using algebra::View;

/// One panel in the frame of another.
struct Placement {
    Local start;
    Local direction;
    double length;

    Placement(const Panel& panel, const Panel& frame, double k)
        : start(frame.start_of(panel, k)),
          direction(frame.to_local(panel.direction)),
          length(panel.length) {}

    [[nodiscard]] Local end() const {
        return {.along = start.along + length * direction.along,
                .across = start.across + length * direction.across};
    }

    /// The least ellipse round this panel that reaches the other. That is the shortest way from one
    /// end to the other by way of it, which a mirror makes straight.
    [[nodiscard]] double ellipse_to(double other_length) const {
        const Local last = end();
        const double heights = std::abs(start.across) + std::abs(last.across);
        const double share = heights > 0.0 ? std::abs(start.across) / heights : 0.5;
        const double via =
            std::clamp(start.along + share * (last.along - start.along), 0.0, other_length);
        return (distance(start.along - via, start.across) +
                distance(last.along - via, last.across)) /
               length;
    }
};

/// Whether both lie on one segment. Only a patch of ground lies on its own image.
bool lie_in_line(const Panel& test, const Panel& source, const Kernel& kernel) {
    return test.segment == source.segment &&
           (!kernel.mirrored || (source.anchor.y == 0.0 && source.direction.y == 0.0));
}

/// Nodes on the test panel, as distances from its start, and their weights for each Jump.
struct TestRule {
    std::span<const double> nodes;
    double offset;
    double scale;
    std::array<const Sampled*, 2> weights;
};

TestRule gauss_rule(const Panel& test, std::size_t count) {
    const auto weights = [&](Jump jump) {
        return test.spaces[jump].count > 0 ? &shape_weights(test.spaces[jump].family, count)
                                           : nullptr;
    };
    return {.nodes = detail::gauss_legendre(count).nodes,
            .offset = test.length / 2,
            .scale = test.length / 2,
            .weights = {weights(sigma), weights(mu)}};
}

/// With no `source_nodes`, by product integration.
void add_by_rule(const Blocks& out, const Panel& test, const Panel& source, const Kernel& kernel,
                 const Placement& placed, const TestRule& rule, std::size_t source_nodes,
                 Scratch& scratch) {
    const Scratch::Scope scope(scratch);
    const bool in_line = lie_in_line(test, source, kernel);
    const std::size_t columns = source_nodes > 0 ? source_nodes : source.near_nodes();
    const std::size_t rows = rule.nodes.size();
    const Integrands integrands(test, source, kernel, in_line, rows, columns, scratch);
    const std::span<Terms> terms = scratch.terms(columns);
    const double least_across = 1e-50 * source.length;
    for (std::size_t pack = 0; pack < simd::packs_for(rows); ++pack) {
        const simd::Pack position =
            rule.offset + rule.scale * simd::gather(pack * simd::width, rows,
                                                    [&](std::size_t n) { return rule.nodes[n]; });
        const simd::Pack along = placed.start.along + position * placed.direction.along;
        const simd::Pack across = placed.start.across + position * placed.direction.across;
        const Targets targets{
            .from_start = along,
            .from_end = along - source.length,
            .across = in_line ? simd::broadcast(-least_across)
                              : across + simd::copysign(simd::broadcast(least_across), across)};
        if (source_nodes > 0) {
            kernel.at_nodes(source, targets, integrands.needs_derivatives(), terms);
        } else {
            detail::checkpoint();
            kernel.near_nodes(source, targets, integrands.needs_derivatives(), terms);
        }
        integrands.set(pack, 0, terms);
    }
    integrands.add_to(out, rule.weights, scratch,
                      [&](const View& inner, const View& matrix, Space space, Derivative of) {
                          const Sampled& weights = shape_weights(space.family, columns);
                          set_product_with_transpose(
                              inner, matrix,
                              of == Derivative::none ? weights.values : weights.slopes);
                      });
}

/// Both are panels of polynomials.
void add_by_graded_rule(const Blocks& out, const Panel& test, const Panel& source,
                        const Kernel& kernel, const Placement& placed, const Placement& reverse,
                        Scratch& scratch) {
    const bool in_line = lie_in_line(test, source, kernel);
    std::array ends{reverse.start, reverse.end()};
    for (Local& end : ends) {
        end.across = in_line ? 0.0 : end.across;
    }
    const std::array spans{
        PolynomialSpan{.start = 0.0, .end = test.length, .degree = test.most_shapes()},
        PolynomialSpan{
            .start = ends[0].along, .end = ends[1].along, .degree = source.most_shapes()}};
    const Nodes nodes = graded_rule({.length = test.length,
                                     .singularities = ends,
                                     .polynomials = spans,
                                     .rate = test.ground_rate,
                                     .scale = std::min({test.length, source.length, 4.0}),
                                     .power = in_line ? 2.0 : 1.0,
                                     .decay = kernel.decay});
    const Space space{.family = polynomials, .count = test.most_shapes()};
    const std::size_t count = nodes.positions.size();
    Sampled weights{.values = {space.count, count}, .slopes = {space.count, count}};
    for (std::size_t n = 0; n < count; ++n) {
        double* values = weights.values.column(n);
        double* slopes = weights.slopes.column(n);
        evaluate_shapes(space, nodes.positions[n] / test.length, values, slopes);
        const double weight = nodes.weights[n] / test.length;
        for (std::size_t j = 0; j < space.count; ++j) {
            values[j] *= weight;
            slopes[j] *= weight;
        }
    }
    add_by_rule(
        out, test, source, kernel, placed,
        {.nodes = nodes.positions, .offset = 0.0, .scale = 1.0, .weights = {&weights, &weights}}, 0,
        scratch);
}

/// Calls add(blocks, test, source) with the two exchanged, as the kernel's symmetry allows.
template <class Add>
void add_exchanged(const Blocks& out, const Panel& test, const Panel& source, const Kernel& kernel,
                   Scratch& scratch, const Add& add) {
    const Scratch::Scope scope(scratch);
    const Blocks blocks = zero_blocks(source, test, scratch);
    if (kernel.mirrored) {
        add(blocks, source.mirrored(), test.mirrored());
    } else {
        add(blocks, source, test);
    }
    add_transposed(out, blocks);
}

void add_by_cutting(const Blocks& out, const Panel& test, const Panel& source, const Kernel& kernel,
                    Scratch& scratch) {
    for (const Panel& part : test.cut(kernel.decay)) {
        const Scratch::Scope scope(scratch);
        const Blocks blocks = zero_blocks(part, source, scratch);
        add_pair(blocks, part, source, kernel, scratch);
        for (const Jump row : {sigma, mu}) {
            for (const Jump column : {sigma, mu}) {
                if (out[row][column].rows > 0) {
                    const Cut& cut = cut_shapes(test.spaces[row].family);
                    add_product(out[row][column], 1.0, part.at_vertex ? cut.inner : cut.outer,
                                blocks[row][column]);
                }
            }
        }
    }
}

}  // namespace

void add_pair(const Blocks& out, const Panel& test, const Panel& source, const Kernel& kernel,
              Scratch& scratch) {
    if (test.at_vertex && source.at_vertex && test.anchor.x == source.anchor.x &&
        test.anchor.y == source.anchor.y) {
        const bool in_line = lie_in_line(test, source, kernel);
        const auto add_half = [&](const Blocks& blocks, const Panel& outer, const Panel& inner) {
            add_half_of_wedge(blocks, outer, inner, kernel, in_line, scratch);
        };
        if (test.segment == source.segment) {
            const Scratch::Scope scope(scratch);
            const Blocks half = zero_blocks(test, source, scratch);
            add_half(half, test, source);
            add_transposed(out, half);
            for (const Jump row : {sigma, mu}) {
                for (const Jump column : {sigma, mu}) {
                    algebra::add(out[row][column], 1.0, half[row][column]);
                }
            }
        } else {
            add_half(out, test, source);
            add_exchanged(out, test, source, kernel, scratch, add_half);
        }
        return;
    }
    const Placement placed(test, source, kernel.k);
    const Placement reverse(source, test, kernel.k);
    const std::size_t test_nodes = test.nodes_for(placed.ellipse_to(source.length));
    const std::size_t source_nodes = source.nodes_for(reverse.ellipse_to(test.length));
    if (test_nodes > 0 && (source_nodes > 0 || !source.at_vertex)) {
        add_by_rule(out, test, source, kernel, placed, gauss_rule(test, test_nodes), source_nodes,
                    scratch);
    } else if (test.at_vertex && test_nodes == 0 &&
               (!source.at_vertex || source_nodes > 0 || test.length >= source.length)) {
        add_by_cutting(out, test, source, kernel, scratch);
    } else if (source.at_vertex || source_nodes > 0 || source.length > test.length) {
        add_exchanged(out, test, source, kernel, scratch,
                      [&](const Blocks& blocks, const Panel& outer, const Panel& inner) {
                          add_pair(blocks, outer, inner, kernel, scratch);
                      });
    } else {
        add_by_graded_rule(out, test, source, kernel, placed, reverse, scratch);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
