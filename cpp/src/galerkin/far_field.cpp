#include "galerkin/far_field.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/parallel.hpp"
#include "galerkin/load.hpp"
#include "quadrature/filon.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// The integral of an amplitude times exp(i detuning t).
ComplexPack transform(std::span<const Element> elements, const Complex* series, Pack detuning) {
    std::array<Pack, most_terms> bessel{};
    ComplexPack total{};
    for (const Element& element : elements) {
        quadrature::spherical_bessel(0.5 * element.width() * detuning, element.terms,
                                     bessel.data());
        ComplexPack mean{};
        for (std::size_t n = element.terms; n-- > 0;) {
            mean =
                multiply_add(bessel[n], simd::broadcast(series[element.first + n]), times_i(mean));
        }
        total = multiply_add(element.width() * mean, simd::cis(element.centre() * detuning), total);
    }
    return total;
}

/// F depends on cos theta alone. Its error is largest near grazing, on scales down to one over
/// the span, and F itself in the forward direction.
std::vector<Direction> telling_directions(const Layout& layout, Direction wave) {
    constexpr std::size_t even_samples = 512;
    constexpr double angle_ratio = 1.05;
    std::vector<Direction> directions{wave};
    for (std::size_t index = 0; index <= even_samples; ++index) {
        const double angle = std::numbers::pi * static_cast<double>(index) / even_samples;
        directions.push_back({std::cos(angle), std::sin(angle)});
    }
    for (double angle = 0.25 / std::sqrt(layout.span()); angle < 0.25;) {
        directions.push_back({std::cos(angle), std::sin(angle)});
        directions.push_back({-std::cos(angle), std::sin(angle)});
        angle *= angle_ratio;
    }
    return directions;
}

}  // namespace

void far_field(const Density& density, std::span<const Direction> directions,
               std::span<Complex> out) {
    const Layout& layout = density.layout();
    const Complex psi = optics_density(density.wave());
    const std::array<double, 2> incident = detunings(density.wave());
    for (std::size_t first = 0; first < directions.size(); first += simd::width) {
        const std::size_t end = std::min(first + simd::width, directions.size());
        const Pack cosine = simd::gather(first, end, [&](auto n) { return directions[n].x; });
        const std::array<Pack, 2> detuning{
            simd::gather(first, end, [&](auto n) { return detunings(directions[n])[0]; }),
            simd::gather(first, end, [&](auto n) { return detunings(directions[n])[1]; })};
        const Pack mismatch =
            density.wave().x >= 0 ? detuning[0] - incident[0] : incident[1] - detuning[1];
        ComplexPack total{};
        for (std::size_t strip = 0; strip < layout.count(); ++strip) {
            const std::array edges{layout.start(strip), layout.end(strip)};
            for (std::size_t edge = 0; edge < 2; ++edge) {
                total +=
                    simd::cis(-edges[edge] * cosine) *
                    transform(layout.elements[strip], density.series(strip, edge), detuning[edge]);
            }
            Pack sinc{};
            quadrature::spherical_bessel(0.5 * layout.length(strip) * simd::abs(mismatch), 1,
                                         &sinc);
            total += (psi * layout.length(strip)) *
                     (sinc * simd::cis(0.5 * (edges[0] + edges[1]) * mismatch));
        }
        for (std::size_t index = first; index < end; ++index) {
            out[index] = -total[index - first];
        }
        detail::checkpoint();
    }
}

double far_field_distance(const Density& density, const Density& reference) {
    const std::vector<Direction> directions = telling_directions(density.layout(), density.wave());
    std::vector<Complex> ours(directions.size());
    std::vector<Complex> theirs(directions.size());
    far_field(density, directions, ours);
    far_field(reference, directions, theirs);
    double difference = 0.0;
    double largest = 0.0;
    for (std::size_t index = 0; index < directions.size(); ++index) {
        difference = std::max(difference, std::abs(ours[index] - theirs[index]));
        largest = std::max(largest, std::abs(theirs[index]));
    }
    return difference / largest;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
