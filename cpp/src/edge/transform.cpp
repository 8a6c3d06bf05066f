#include "edge/transform.hpp"

#include <cmath>
#include <numbers>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// The sum of residues(m) cauchy[m], in four parts so that no addition waits for another.
SCREENWAVE_INLINE ComplexPack dot(ConstView residues, const ComplexPack* cauchy,
                                  std::size_t count) {
    ComplexPack real{};
    ComplexPack imaginary{};
    for (std::size_t m = 0; m < count; ++m) {
        real += residues(m).real() * cauchy[m];
        imaginary += residues(m).imag() * cauchy[m];
    }
    return real + times_i(imaginary);
}

template <std::size_t Count>
ComplexPack roots_of_unity(std::size_t pack) {
    return simd::cis(simd::gather(pack * simd::width, Count, [](std::size_t n) {
        return (2 * std::numbers::pi / Count) * static_cast<double>(n);
    }));
}

}  // namespace

DividedDifference::DividedDifference(const Modes& modes, double centre, Complex value)
    : value_(value), radius_(std::hypot(centre, modes.lowest_rate()) / 4) {
    // Cauchy's formula gives the Taylor coefficients, in powers of the offset over the radius.
    std::array<ComplexPack, nodes / simd::width> turns;
    std::array<ComplexPack, nodes / simd::width> samples;
    for (std::size_t pack = 0; pack < turns.size(); ++pack) {
        const ComplexPack root = roots_of_unity<nodes>(pack);
        turns[pack] = conj(root);
        samples[pack] = modes.factor(radius_ * root + centre) - simd::broadcast(value);
    }
    for (Complex& coefficient : taylor_) {
        ComplexPack sum{};
        for (std::size_t pack = 0; pack < turns.size(); ++pack) {
            samples[pack] = samples[pack] * turns[pack];
            sum += samples[pack];
        }
        coefficient = simd::sum(sum) / (radius_ * nodes);
    }
}

ComplexPack DividedDifference::operator()(Pack offset, ComplexPack value) const {
    const ComplexPack direct = (1.0 / offset) * (value - simd::broadcast(value_));
    const Mask close = simd::abs(offset) < radius_ / 2;
    if (!simd::any(close)) {
        return direct;
    }
    const Pack scaled = offset / radius_;
    ComplexPack series{};
    for (std::size_t n = taylor_.size(); n-- > 0;) {
        series = scaled * series + simd::broadcast(taylor_[n]);
    }
    return select(close, series, direct);
}

Transform::Transform(const Response& response, const std::array<DividedDifference, 2>& differences)
    : response_(response),
      edges_(*response.edges),
      differences_(differences),
      cauchy_(new ComplexPack[4 * response.modes->most()]) {}

void Transform::move_to(const Cosine<Pack>& cosine, std::array<std::size_t, 2> counts) {
    const Modes& modes = *response_.modes;
    cosine_ = cosine;
    factors_ = {modes.factor({cosine.one_minus, Pack{}}), modes.factor({cosine.one_plus, Pack{}})};
    for (std::size_t family = 0; family < 2; ++family) {
        ComplexPack* const rightward = &cauchy_[2 * family * modes.most()];
        ComplexPack* const leftward = rightward + modes.most();
        for (std::size_t m = 0; m < counts[family]; ++m) {
            const Pack t = simd::broadcast(modes.family(family).t[m]);
            rightward[m] = reciprocal(ComplexPack{-cosine.one_minus, -t});
            leftward[m] = reciprocal(ComplexPack{cosine.one_plus, t});
        }
    }
    if (const auto& plane = response_.plane) {
        shift_ = plane->cosine.xi >= 0.0 ? plane->cosine.one_minus - cosine.one_minus
                                         : cosine.one_plus - plane->cosine.one_plus;
        slopes_ = {-plane->residues[0] * differences_[0](-shift_, factors_[0]),
                   plane->residues[1] * differences_[1](shift_, factors_[1])};
    } else {
        shift_ = cosine.xi;
        const Pack smaller = simd::min(cosine.one_minus, cosine.one_plus);
        const Pack root = simd::sqrt(0.5 * simd::abs(smaller));
        half_sine_ = {smaller < 0.0 ? Pack{} : root, smaller < 0.0 ? root : Pack{}};
        half_cosine_ = {simd::sqrt(0.5 * simd::max(cosine.one_minus, cosine.one_plus)), Pack{}};
    }
}

ComplexPack Transform::mode_sum(std::size_t edge) const {
    const Modes& modes = *response_.modes;
    ComplexPack sum{};
    if (edge > 0) {
        sum = dot(response_.rightward[edge - 1],
                  &cauchy_[2 * edges_.family(edge - 1) * modes.most()], modes.count(edge - 1));
    }
    if (edge < edges_.intervals()) {
        sum += dot(response_.leftward[edge], &cauchy_[(2 * edges_.family(edge) + 1) * modes.most()],
                   modes.count(edge));
    }
    return sum;
}

ComplexPack Transform::of_strip(const EdgeRange& strip) const {
    const double half_length = strip.is_finite() ? edges_.length(strip.first) / 2 : 0.0;
    const ComplexPack turn = simd::cis(half_length * shift_);
    return response_.plane ? for_plane_wave(strip, turn, *response_.plane)
                           : for_line_source(strip, turn);
}

ComplexPack Transform::for_plane_wave(const EdgeRange& strip, ComplexPack turn,
                                      const PlaneSource& plane) const {
    const auto modes_of = [&](std::size_t edge) {
        return std::conj(response_.phases[edge]) * (mode_sum(edge) * factor_of(edge));
    };
    const std::size_t left = strip.first;
    if (!strip.is_finite()) {
        return modes_of(left) +
               plane.residue(edges_.side(left)) * ((1.0 / shift_) * factor_of(left));
    }
    const Pack sinc = shift_ == 0.0 ? simd::broadcast(edges_.length(left) / 2) : turn.im / shift_;
    const Complex peak = Complex(0.0, 2.0) * plane.residues[0] * plane.factors[0];
    return (modes_of(left) + slopes_[0]) * turn + (modes_of(left + 1) + slopes_[1]) * conj(turn) +
           sinc * simd::broadcast(peak);
}

Transform::EdgeTerm Transform::line_source_term(std::size_t edge) const {
    const Parabolic point = response_.source_from(edge);
    const Mask rightward = cosine_.xi <= 0.0;  // the wave that comes in from the direction xi
    const HalfPlaneTerms terms =
        half_plane_terms(rightward ? point.behind : point.ahead,
                         rightward ? point.ahead : point.behind, half_sine_, half_cosine_);
    const Mask even = is_even(edges_.soft, edges_.side(edge)) ? rightward : ~rightward;
    const ComplexPack optics = reciprocal(select(even, half_cosine_, -half_sine_));
    const ComplexPack source =
        response_.source_strength(edge) * select(even, terms.even, -terms.odd);
    return {.value = (source + mode_sum(edge)) * factor_of(edge),
            .optics = select(terms.optics, optics * factor_of(edge), ComplexPack{}),
            .z_minus_eta = terms.z_minus_eta};
}

ComplexPack Transform::for_line_source(const EdgeRange& strip, ComplexPack turn) const {
    const EdgeTerm left = line_source_term(strip.first);
    const EdgeTerm right = strip.is_finite() ? line_source_term(strip.first + 1) : EdgeTerm{};
    // Both edges have the same wave of geometrical optics. Away from the strip's shadow their
    // coefficients cancel, and sharing one phase lets the rounding cancel too.
    const ComplexPack optics = left.optics + right.optics;
    const ComplexPack wave = exp(-(left.z_minus_eta * left.z_minus_eta));
    const Complex strength = 2.0 * response_.source_strength(strip.first);
    return (left.value + strength * select(norm(optics) > 0.0, optics * wave, ComplexPack{})) *
               turn +
           right.value * conj(turn);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
