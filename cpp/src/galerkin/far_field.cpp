#include "galerkin/far_field.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/parallel.hpp"
#include "galerkin/load.hpp"
#include "quadrature/filon.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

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

FarField::FarField(const Density& density) : density_(density) {
    for (std::size_t edge = 0; edge < 2 * density.layout().count(); ++edge) {
        tips_.push_back(
            expand_tip(density.layout().elements[edge / 2], density.series(edge / 2, edge % 2)));
    }
}

FarField::Tip FarField::expand_tip(std::span<const Element> elements, const Complex* amplitude) {
    constexpr std::size_t nodes = 24;
    static_assert(most_terms + series_terms <= 2 * nodes);
    const detail::Rule& rule = detail::gauss_legendre(nodes);
    Tip tip;
    std::array<ComplexPack, series_terms> moments{};
    for (; tip.elements < elements.size() && elements[tip.elements].end <= series_reach;
         ++tip.elements) {
        const Element& element = elements[tip.elements];
        const double radius = 0.5 * element.width();
        for (std::size_t node = 0; node < nodes; node += simd::width) {
            const Pack x = simd::load(&rule.nodes[node]);
            const Pack t = element.centre() + radius * x;
            ComplexPack term =
                radius * simd::load(&rule.weights[node]) *
                special::legendre_series(amplitude + element.first, element.terms, x);
            for (ComplexPack& moment : moments) {
                moment += term;
                term = t * term;
            }
        }
    }
    Complex factor = 1.0;
    for (std::size_t n = 0; n < series_terms; ++n) {
        tip.series[n] = factor * sum(moments[n]);
        factor *= Complex(0.0, 1 / static_cast<double>(n + 1));
    }
    return tip;
}

ComplexPack FarField::transform(std::size_t strip, std::size_t edge, const Pack& detuning) const {
    const Tip& tip = tips_[2 * strip + edge];
    ComplexPack total{};
    for (std::size_t n = series_terms; n-- > 0;) {
        total = multiply_add(detuning, total, simd::broadcast(tip.series[n]));
    }
    const Complex* amplitude = density_.series(strip, edge);
    std::array<Pack, most_terms> bessel{};
    for (const Element& element :
         std::span(density_.layout().elements[strip]).subspan(tip.elements)) {
        quadrature::spherical_bessel(0.5 * element.width() * detuning, element.terms,
                                     bessel.data());
        ComplexPack mean{};
        for (std::size_t n = element.terms; n-- > 0;) {
            mean = multiply_add(bessel[n], simd::broadcast(amplitude[element.first + n]),
                                times_i(mean));
        }
        total = multiply_add(element.width() * mean, simd::cis(element.centre() * detuning), total);
    }
    return total;
}

void FarField::evaluate(std::span<const Direction> directions, std::span<Complex> out) const {
    const Layout& layout = density_.layout();
    const Complex psi = optics_density(density_.wave());
    const std::array<double, 2> incident = detunings(density_.wave());
    for (std::size_t first = 0; first < directions.size(); first += simd::width) {
        const std::size_t end = std::min(first + simd::width, directions.size());
        const Pack cosine = simd::gather(first, end, [&](auto n) { return directions[n].x; });
        const std::array<Pack, 2> detuning{
            simd::gather(first, end, [&](auto n) { return detunings(directions[n])[0]; }),
            simd::gather(first, end, [&](auto n) { return detunings(directions[n])[1]; })};
        const Pack mismatch =
            density_.wave().x >= 0 ? detuning[0] - incident[0] : incident[1] - detuning[1];
        ComplexPack total{};
        for (std::size_t strip = 0; strip < layout.count(); ++strip) {
            const std::array edges{layout.start(strip), layout.end(strip)};
            for (std::size_t edge = 0; edge < 2; ++edge) {
                total += simd::cis(-edges[edge] * cosine) * transform(strip, edge, detuning[edge]);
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
    FarField(density).evaluate(directions, ours);
    FarField(reference).evaluate(directions, theirs);
    double difference = 0.0;
    double largest = 0.0;
    for (std::size_t index = 0; index < directions.size(); ++index) {
        const double distance = std::abs(ours[index] - theirs[index]);
        difference = distance > difference || std::isnan(distance) ? distance : difference;
        largest = std::max(largest, std::abs(theirs[index]));
    }
    return difference / largest;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
