#include "galerkin/short_strip.hpp"

#include "galerkin/equivalent_sources.hpp"
#include "galerkin/load.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// In radians. On a longer strip, paths of descent cost less than the sources would.
constexpr double longest_short_strip = 100.0;
static_assert(terms_of_wave(longest_short_strip) <= most_equivalent_sources);

/// exp(ir) alone, as the strengths hold the density's own phase.
constexpr Carrier no_carrier{.forward = 0.5, .backward = 0.5};

}  // namespace

ShortStrip::ShortStrip(const Density& density, std::size_t strip)
    : length_(density.layout().length(strip)) {
    if (length_ > longest_short_strip) {
        return;
    }
    const std::size_t count = whole_packs(terms_of_wave(length_));
    std::vector<Pack> places;
    std::vector<ComplexPack> strengths;
    // The sources of A(t) exp(i kappa t) on one element, for t from the left edge or the right.
    const auto add_element = [&](const Element& element, const Complex* series, double kappa,
                                 double sense) {
        const double terms =
            static_cast<double>(count + element.terms) + terms_of_wave(element.width());
        const detail::Rule& rule = detail::gauss_legendre(whole_packs(terms / 2));
        for (std::size_t node = 0; node < rule.nodes.size(); node += simd::width) {
            const Pack x = simd::load(&rule.nodes[node]);
            const Pack t = element.centre() + 0.5 * element.width() * x;
            places.push_back(sense * (2 * t / length_ - 1.0));
            strengths.push_back(0.5 * element.width() * simd::load(&rule.weights[node]) *
                                special::legendre_series(series, element.terms, x) *
                                simd::cis(kappa * t));
        }
    };
    for (std::size_t edge = 0; edge < 2; ++edge) {
        for (const Element& element : density.layout().elements[strip]) {
            add_element(element, density.series(strip, edge) + element.first, 1.0,
                        edge == 0 ? 1.0 : -1.0);
        }
    }
    const Direction wave = density.wave();
    const Complex psi =
        optics_density(wave) * std::polar(1.0, wave.x * density.layout().start(strip));
    add_element({.start = 0.0, .end = length_, .terms = 1, .first = 0}, &psi, wave.x, 1.0);
    std::vector<Complex> moments(count);
    find_moments(places, strengths, moments);
    append_equivalent_sources(moments, strengths_);
}

bool ShortStrip::add(const Station& start, const Station& end, double y,
                     LineSources& sources) const {
    if (strengths_.empty()) {
        return false;
    }
    const double radians = length_ * std::max(-start.xi / start.r, end.xi / end.r);
    if (terms_of_kernel(radians, (start.r + end.r) / length_, y) >
        static_cast<double>(strengths_.size() * simd::width)) {
        return false;
    }
    sources.add({.carrier = no_carrier, .y = y, .sense = 1.0, .factor = 1.0}, start.xi, length_,
                strengths_);
    return true;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
