#include "galerkin/line_sources.hpp"

#include <algorithm>
#include <utility>

#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// Longer panels would save few nodes.
constexpr double most_panel_phase = 64.0;

struct Panel {
    double width;
    std::size_t nodes;
};

/// The panel that leads away from the point, starting at xi.
Panel next_panel(const LineWave& wave, double xi, double side, double room, std::size_t terms) {
    // These leave the zeros of r outside the ellipse of convergence whose ratio is 2.
    constexpr double widths_per_height = 4.0;
    constexpr double widths_per_offset = 6.0;
    const double width =
        std::min(room, widths_per_height * wave.y + widths_per_offset * std::abs(xi));
    const Station near = Station::at(xi, wave.y);
    const Station far = Station::at(xi + side * width, wave.y);
    const double radians = width * std::max(std::abs(wave.carrier.steepness(near)) / near.r,
                                            std::abs(wave.carrier.steepness(far)) / far.r);
    const double parts = std::max(1.0, std::ceil(radians / most_panel_phase));
    const double kernel = terms_of_kernel(radians / parts, (near.r + far.r) / width, wave.y);
    return {.width = width / parts,
            .nodes = whole_packs(0.5 * (kernel + static_cast<double>(terms - 1)))};
}

template <class Source>
SCREENWAVE_INLINE void place(Source& source, const LineWave& wave, Pack xi, ComplexPack strength) {
    const Stations at = Stations::at(xi, wave.y);
    source = {.r = at.r,
              .phase = wave.carrier.phase(at),
              .strength = wave.factor * strength,
              .along = wave.sense * xi,
              .across = simd::broadcast(-wave.y)};
}

}  // namespace

void LineSources::add(const LineWave& wave, double start_xi, double width,
                      std::span<const ComplexPack> strengths) {
    const detail::Rule& rule = detail::gauss_legendre(strengths.size() * simd::width);
    const std::span<Source> sources = places(rule);
    for (std::size_t pack = 0; pack < sources.size(); ++pack) {
        const Pack x = simd::load(&rule.nodes[pack * simd::width]);
        place(sources[pack], wave, start_xi + 0.5 * width * (1.0 + x), strengths[pack]);
    }
}

void LineSources::add_panels(const LineWave& wave, const Stretch& stretch,
                             const PanelAmplitude& amplitude) {
    for (const double side : {1.0, -1.0}) {
        double from = std::max(0.0, side > 0 ? stretch.low : -stretch.high);
        const double to = side > 0 ? stretch.high : -stretch.low;
        while (from < to) {
            const auto [width, nodes] = next_panel(wave, stretch.xi_at_zero + side * from, side,
                                                   to - from, amplitude.series.size());
            const detail::Rule& rule = detail::gauss_legendre(nodes);
            const double radius = 0.5 * width;
            const std::span<Source> sources = places(rule);
            for (std::size_t pack = 0; pack < sources.size(); ++pack) {
                const std::size_t node = pack * simd::width;
                const Pack s = side * (from + radius * (1.0 + simd::load(&rule.nodes[node])));
                place(sources[pack], wave, stretch.xi_at_zero + s,
                      radius * simd::load(&rule.weights[node]) *
                          special::legendre_series(amplitude.series.data(), amplitude.series.size(),
                                                   amplitude.scale * (s + amplitude.offset)));
            }
            from = width < to - from ? from + width : to;
        }
    }
}

Potential LineSources::take() {
    flush();
    return std::exchange(total_, {});
}

std::span<LineSources::Source> LineSources::places(const detail::Rule& rule) {
    const std::size_t packs = rule.nodes.size() / simd::width;
    if (size_ + packs > capacity) {
        flush();
    }
    size_ += packs;
    return {&queue_[size_ - packs], packs};
}

template <bool Gradient>
void LineSources::sum_queue() {
    Potential total = total_;
    for (const Source& source : std::span(queue_).first(size_)) {
        const special::Envelopes hankel = special::hankel_envelopes<Gradient>(source.r);
        total.value = multiply_add(source.strength, hankel.order0, total.value);
        if constexpr (Gradient) {
            const ComplexPack radial =
                simd::reciprocal(source.r) * (source.strength * hankel.order1);
            total.along += source.along * radial;
            total.across += source.across * radial;
        }
    }
    total_ = total;
}

void LineSources::flush() {
    for (Source& source : std::span(queue_).first(size_)) {
        source.strength = source.strength * simd::cis(source.phase);
    }
    if (with_gradient_) {
        sum_queue<true>();
    } else {
        sum_queue<false>();
    }
    size_ = 0;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
