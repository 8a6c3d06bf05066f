#include "galerkin/descents.hpp"

#include <utility>

#include "quadrature/tables.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

using simd::ComplexPack;
using simd::Pack;

Descents::Descents(std::size_t degree, bool with_gradient)
    : heights_(detail::rules::laguerre8_nodes),
      weights_(detail::rules::laguerre8_weights),
      with_gradient_(with_gradient),
      rays_(with_gradient) {
    if (degree >= heights_.size()) {
        heights_ = detail::rules::laguerre16_nodes;
        weights_ = detail::rules::laguerre16_weights;
    }
}

Potential Descents::take() {
    flush();
    return std::exchange(total_, {}) + rays_.take();
}

void Descents::integrate(const LineWave& wave, const Station& from,
                         const PathAmplitude& amplitude) {
    if (size_ + heights_.size() / simd::width > capacity) {
        flush();
    }
    const Carrier carrier = wave.carrier;
    const bool is_edge_wave = carrier.backward == 0.0;
    const double phase = carrier.phase(from);
    const double steepness = carrier.steepness(from);
    const ComplexPack start = times_i(wave.factor * simd::cis(simd::broadcast(phase)));
    for (std::size_t node = 0; node < heights_.size(); node += simd::width) {
        const Pack height = simd::load(&heights_[node]);
        ComplexPack advance{Pack{}, height};  // of r + xi
        ComplexPack steep{};
        if (!is_edge_wave) {
            steep = sqrt(ComplexPack{steepness * steepness - height * height, 2 * phase * height});
            advance = (0.5 / carrier.forward) * (advance + (steep + -steepness));
        }
        const ComplexPack inverse = reciprocal(advance + from.ahead);
        const ComplexPack shift = 0.5 * advance * (from.behind * inverse + 1.0);
        const ComplexPack variable = amplitude.scale * shift;
        ComplexPack value = simd::broadcast(amplitude.series.back());
        for (std::size_t n = amplitude.series.size() - 1; n-- > 0;) {
            value = multiply_add(value, variable, simd::broadcast(amplitude.series[n]));
        }
        const ComplexPack slope = is_edge_wave ? inverse : reciprocal(steep);
        queue_[size_++] = {.r = advance - shift + from.r,
                           .weight = simd::load(&weights_[node]) * slope * value * start,
                           .along = wave.sense * (shift + from.xi),
                           .across = -wave.y,
                           .least_r = from.r};
    }
}

template <bool Gradient>
void Descents::sum_queue() {
    Potential total = total_;
    for (const Node& node : std::span(queue_).first(size_)) {
        const special::Envelopes hankel = special::hankel_envelopes<Gradient>(node.r, node.least_r);
        total.value = multiply_add(node.weight * node.r, hankel.order0, total.value);
        if constexpr (Gradient) {
            const ComplexPack radial = node.weight * hankel.order1;
            total.along = multiply_add(node.along, radial, total.along);
            total.across += node.across * radial;
        }
    }
    total_ = total;
}

void Descents::flush() {
    if (with_gradient_) {
        sum_queue<true>();
    } else {
        sum_queue<false>();
    }
    size_ = 0;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
