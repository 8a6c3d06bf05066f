#include "galerkin/load.hpp"

#include <algorithm>

#include "quadrature/filon.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// Writes one edge's functions tested against amplitude exp(i (1 - detuning) t).
void test_plane_wave(std::span<const Element> elements, double detuning, Complex amplitude,
                     View out) {
    std::array<Pack, most_terms> bessel{};
    for (std::size_t first = 0; first < elements.size(); first += simd::width) {
        const std::size_t end = std::min(first + simd::width, elements.size());
        std::size_t terms = 0;
        const Pack width = simd::gather(first, end, [&](std::size_t index) {
            terms = std::max(terms, elements[index].terms);
            return elements[index].width();
        });
        const Pack centre =
            simd::gather(first, end, [&](std::size_t index) { return elements[index].centre(); });
        quadrature::spherical_bessel(0.5 * detuning * width, terms, bessel.data());
        const ComplexPack phases = amplitude * simd::cis(-detuning * centre);
        for (std::size_t index = first; index < end; ++index) {
            Complex phase = phases[index - first];
            for (std::size_t n = 0; n < elements[index].terms; ++n) {
                out.set(elements[index].first + n, 0, phase * bessel[n][index - first]);
                phase = {phase.imag(), -phase.real()};
            }
        }
    }
}

/// The terms that reach each strip from its left, or from its right. `at_edges` holds the incident
/// wave at each strip's start and end.
std::vector<Matrix> arrivals(const Layout& layout, const ExponentialSum& kernel, const Chain& chain,
                             Direction wave, std::span<const std::array<Complex, 2>> at_edges,
                             bool rightwards) {
    const std::size_t entry = rightwards ? 0 : 1;
    const Pack turning = simd::broadcast(-detunings(wave)[entry]);
    const Complex psi = optics_density(wave);
    std::vector<Matrix> result(chain.size(), Matrix(kernel.terms(), 1));
    std::vector<ComplexPack> half_line(kernel.packs());
    for (std::size_t pack = 0; pack < kernel.packs(); ++pack) {
        half_line[pack] =
            psi * (kernel.root_weight(pack) / ComplexPack{kernel.rate(pack), turning});
    }
    std::vector<Complex> from_others;
    for (std::size_t step = 0; step < chain.size(); ++step) {
        const std::size_t strip = rightwards ? step : chain.size() - 1 - step;
        for (std::size_t pack = 0; pack < kernel.packs(); ++pack) {
            result[strip].view().set_pack(pack, at_edges[strip][entry] * half_line[pack]);
        }
        for (std::size_t term = 0; term < from_others.size(); ++term) {
            result[strip].add(term, 0, -from_others[term]);
        }

        const Link& link = chain[strip];
        const Matrix& over_gap = rightwards ? link.over_gap_after : link.over_gap_before;
        const double length = layout.length(strip);
        from_others.resize(over_gap.rows());
        for (std::size_t first = 0; first < from_others.size(); first += simd::width) {
            const std::size_t pack = first / simd::width;
            const ComplexPack own =
                -at_edges[strip][1 - entry] *
                (half_line[pack] * simd::expm1(-length * ComplexPack{kernel.rate(pack), turning}));
            for (std::size_t term = first; term < std::min(first + simd::width, from_others.size());
                 ++term) {
                from_others[term] = over_gap(term) *
                                    (link.over_strip(term) * from_others[term] + own[term - first]);
            }
        }
    }
    return result;
}

}  // namespace

Matrix load(const Layout& layout, const ExponentialSum& kernel, const Chain& chain,
            Direction wave) {
    const std::size_t unknowns = layout.mesh.unknowns();
    const std::array<double, 2> detuning = detunings(wave);
    const Complex restored =
        kernel.pole_correction(detuning[0]) + kernel.pole_correction(detuning[1]);
    std::vector<std::array<Complex, 2>> at_edges(layout.count());
    Matrix column(layout.unknowns(), 1);
    for (std::size_t strip = 0; strip < layout.count(); ++strip) {
        at_edges[strip] = {std::polar(1.0, wave.x * layout.start(strip)),
                           std::polar(1.0, wave.x * layout.end(strip))};
        for (std::size_t edge = 0; edge < 2; ++edge) {
            test_plane_wave(layout.elements[strip], detuning[edge],
                            restored * at_edges[strip][edge],
                            column.view().row_range((2 * strip + edge) * unknowns, unknowns));
        }
    }
    mix_edges(column.view(), unknowns);

    const std::vector<Matrix> from_left = arrivals(layout, kernel, chain, wave, at_edges, true);
    const std::vector<Matrix> from_right = arrivals(layout, kernel, chain, wave, at_edges, false);
    for (std::size_t strip = 0; strip < layout.count(); ++strip) {
        for (std::size_t odd = 0; odd < 2; ++odd) {
            Matrix arriving = from_left[strip];
            add(arriving.view(), odd == 0 ? 1.0 : -1.0, from_right[strip].view());
            add_product(column.view().row_range((2 * strip + odd) * unknowns, unknowns), 1.0,
                        chain[strip].system[odd].receive.view(), arriving.view());
        }
    }
    return column;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
