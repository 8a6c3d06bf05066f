#include <cmath>
#include <screenwave/superposition.hpp>
#include <utility>

#include "base/message.hpp"

namespace screenwave {
namespace {

template <class Change>
Superposition reweighted(const Superposition& wave, const Change& change) {
    std::vector<Superposition::Term> terms = wave.terms();
    for (Superposition::Term& term : terms) {
        term.weight = change(term.weight);
    }
    return Superposition(std::move(terms));
}

}  // namespace

Superposition::Superposition(std::vector<Term> terms) : terms_(std::move(terms)) {
    if (terms_.empty()) {
        detail::refuse("a superposition needs at least one wave");
    }
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        const Complex weight = terms_[index].weight;
        if (!std::isfinite(weight.real()) || !std::isfinite(weight.imag())) {
            detail::refuse("the weight of wave ", index, " of a superposition must be finite, but ",
                           "has the real and imaginary parts ", weight.real(), " and ",
                           weight.imag());
        }
    }
}

Superposition::Superposition(const Wave& wave) : terms_{{.weight = 1.0, .wave = wave}} {}
Superposition::Superposition(const PlaneWave& wave) : Superposition(Wave(wave)) {}
Superposition::Superposition(const LineSource& wave) : Superposition(Wave(wave)) {}

Superposition& Superposition::operator+=(const Superposition& other) {
    const std::vector<Term> more = other.terms_;  // `other` may be this
    terms_.insert(terms_.end(), more.begin(), more.end());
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
