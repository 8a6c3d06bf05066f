#include "panels/layer.hpp"

#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

Complex combine(const std::vector<Complex>& coefficients, const double* column) {
    Complex total;
    for (std::size_t j = 0; j < coefficients.size(); ++j) {
        total += column[j] * coefficients[j];
    }
    return total;
}

}  // namespace

const std::vector<Layer::Strength>& Layer::strengths(std::size_t nodes) const {
    return strengths_.at(rule_index(static_cast<double>(nodes))).get([&] {
        std::vector<Strength> result(nodes);
        for (const Jump jump : {sigma, mu}) {
            if (coefficients_[jump].empty()) {
                continue;
            }
            const Sampled& weights = shape_weights(panel_.spaces[jump].family, nodes);
            for (std::size_t n = 0; n < nodes; ++n) {
                const Complex slope = combine(coefficients_[jump], weights.slopes.column(n));
                if (jump == sigma) {
                    result[n].charge = slope;
                } else {
                    result[n].slope = slope;
                    result[n].dipole =
                        panel_.length * combine(coefficients_[mu], weights.values.column(n));
                    result[n].charge += algebra::times(panel_.tie, result[n].dipole);
                }
            }
        }
        return result;
    });
}

Layer::Parts Layer::cut(double decay) const {
    const std::array<Panel, 2> panels = panel_.cut(decay);
    Parts parts;
    for (std::size_t n = 0; n < parts.size(); ++n) {
        Coefficients coefficients;
        for (const Jump jump : {sigma, mu}) {
            for (std::size_t shape = 0; shape < panels[n].spaces[jump].count; ++shape) {
                const Cut& maps = cut_shapes(panel_.spaces[jump].family);
                coefficients[jump].push_back(
                    combine(coefficients_[jump], (n == 0 ? maps.inner : maps.outer).column(shape)));
            }
        }
        parts[n] = std::make_unique<const Layer>(panels[n], std::move(coefficients));
    }
    return parts;
}

void Layer::add_field(const Kernel& kernel, const SegmentTargets& targets, bool gradient,
                      std::span<Terms> room, FieldPack& total) const {
    using simd::broadcast;
    const Targets local = targets.of(panel_);
    const std::size_t nodes = panel_.nodes_for(-simd::largest(-local.ellipse(panel_.length)));
    if (nodes == 0 && panel_.at_vertex) {
        for (const auto& part : parts_.get([&] { return cut(kernel.decay); })) {
            part->add_field(kernel, targets, gradient, room, total);
        }
        return;
    }
    const bool has_mu = !coefficients_[mu].empty();
    const bool derivatives = gradient || has_mu;
    const std::span<Terms> terms = room.first(nodes > 0 ? nodes : panel_.near_nodes());
    if (nodes > 0) {
        kernel.at_nodes(panel_, local, derivatives, terms);
    } else {
        kernel.near_nodes(panel_, local, derivatives, terms);
    }
    const std::vector<Strength>& weights = strengths(terms.size());
    // The sum of one of the terms times one of the weights.
    const auto integral = [&](simd::ComplexPack Terms::* term, Complex Strength::* weight) {
        simd::ComplexPack sum{};
        if (has_mu || weight == &Strength::charge) {
            for (std::size_t n = 0; n < terms.size(); ++n) {
                sum = multiply_add(terms[n].*term, broadcast(weights[n].*weight), sum);
            }
        }
        return sum;
    };
    total.u -=
        integral(&Terms::value, &Strength::charge) + integral(&Terms::across, &Strength::dipole);
    if (!gradient) {
        return;
    }
    simd::ComplexPack along = -integral(&Terms::along, &Strength::charge);
    simd::ComplexPack across = -integral(&Terms::across, &Strength::charge);
    if (kernel.ground) {
        along -= integral(&Terms::along_across, &Strength::dipole);
        across -= integral(&Terms::across_across, &Strength::dipole);
    } else {
        along -= integral(&Terms::across, &Strength::slope);
        across +=
            integral(&Terms::value, &Strength::dipole) + integral(&Terms::along, &Strength::slope);
    }
    total.x += panel_.direction.x * along + panel_.normal.x * across;
    total.y += panel_.direction.y * along + panel_.normal.y * across;
}

simd::ComplexPack Layer::far_field(simd::Pack x, simd::Pack y, Point origin, double k) const {
    // Two more nodes keep the digits of a small scatterer, whose lowest moments cancel.
    const std::size_t count = rule_sizes[rule_index(panel_.resolution.terms() + 2)];
    const std::vector<Strength>& weights = strengths(count);
    const std::vector<double>& nodes = detail::gauss_legendre(count).nodes;
    const simd::Pack turn = panel_.length / 2 * (x * panel_.direction.x + y * panel_.direction.y);
    const simd::Pack across = x * panel_.normal.x + y * panel_.normal.y;
    const auto source = [&](std::size_t n) {
        return simd::broadcast(weights[n].charge) +
               across * times_i(simd::broadcast(weights[n].dipole));
    };
    // Nodes come in mirrored pairs, whose phases about the centre are conjugate.
    simd::ComplexPack sum = count % 2 == 1 ? source(count / 2) : simd::ComplexPack{};
    for (std::size_t n = 0; n < count / 2; ++n) {
        const simd::ComplexPack phase = simd::cis(-nodes[n] * turn);
        sum = multiply_add(conj(phase), source(count - 1 - n), multiply_add(phase, source(n), sum));
    }
    const auto [start_x, start_y] = panel_.start_from(origin, k);
    return -(sum * simd::cis(-(x * static_cast<double>(start_x) + y * static_cast<double>(start_y) +
                               turn)));
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
