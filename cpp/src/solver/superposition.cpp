#include <cmath>
#include <screenwave/superposition.hpp>
#include <utility>

#include "base/message.hpp"

namespace screenwave {
namespace {

template <class Change>
Superposition reweighted(const Superposition& wave, const Change& change) {
    const auto changed = [&](auto terms) {
        for (auto& term : terms) {
            term.weight = change(term.weight);
        }
        return terms;
    };
    return Superposition(changed(wave.terms()), changed(wave.beams()));
}

template <class Term>
void check_weights(const std::vector<Term>& terms, const char* what) {
    for (std::size_t index = 0; index < terms.size(); ++index) {
        const Complex weight = terms[index].weight;
        if (!std::isfinite(weight.real()) || !std::isfinite(weight.imag())) {
            detail::refuse("the weight of ", what, " ", index, " of a superposition must be ",
                           "finite, but has the real and imaginary parts ", weight.real(), " and ",
                           weight.imag());
        }
    }
}

}  // namespace

Superposition::Superposition(std::vector<Term> terms, std::vector<Beam> beams)
    : terms_(std::move(terms)), beams_(std::move(beams)) {
    if (terms_.empty() && beams_.empty()) {
        detail::refuse("a superposition needs at least one wave");
    }
    check_weights(terms_, "wave");
    check_weights(beams_, "beam");
}

Superposition::Superposition(const Wave& wave) : terms_{{.weight = 1.0, .wave = wave}} {}
Superposition::Superposition(const PlaneWave& wave) : Superposition(Wave(wave)) {}
Superposition::Superposition(const LineSource& wave) : Superposition(Wave(wave)) {}
Superposition::Superposition(const GaussianBeam& wave) : beams_{{.weight = 1.0, .beam = wave}} {}

Superposition& Superposition::operator+=(const Superposition& other) {
    // It takes a copy, since `other` may be this.
    const auto append = [](auto& own, auto more) {
        own.insert(own.end(), more.begin(), more.end());
    };
    append(terms_, other.terms_);
    append(beams_, other.beams_);
    return *this;
}

Superposition operator+(Superposition first, const Superposition& second) {
    first += second;
    return first;
}

Superposition operator-(Superposition first, const Superposition& second) {
    return std::move(first) + -second;
}

Superposition operator-(const Superposition& wave) { return -1.0 * wave; }

Superposition operator*(Complex factor, const Superposition& wave) {
    return reweighted(wave, [&](Complex weight) { return factor * weight; });
}

Superposition operator*(const Superposition& wave, Complex factor) { return factor * wave; }

Superposition operator/(const Superposition& wave, Complex divisor) {
    return reweighted(wave, [&](Complex weight) { return weight / divisor; });
}

}  // namespace screenwave
