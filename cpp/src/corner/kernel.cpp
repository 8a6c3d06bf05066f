#include "corner/kernel.hpp"

#include "base/message.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// Beyond this offset a pole is far enough from any comb.
constexpr double widest_near = 0.8;

double near_for(double length, double scale, double decay) {
    return std::max(pole_angle(scale), widest_near * std::min(1.0, std::sqrt(decay / length)));
}

ComplexPack asinh(ComplexPack z) {
    const Pack sign = simd::copysign(simd::broadcast(1.0), z.re);
    const ComplexPack square = z * z;
    return sign * log1p(sign * z + square / (sqrt(square + 1.0) + 1.0));
}

/// (1 - exp(i pi side gap / step)) coth(order (tau(v + gap) - tau(v)) / 2), for a small gap in v.
Complex limit_at(const Rule& rule, double order, double v, Complex gap, double side) {
    gap = gap == 0.0 ? 1e-30 : gap;
    const detail::Rule& gauss = detail::gauss_legendre(3);
    Complex slope;
    for (std::size_t n = 0; n < gauss.nodes.size(); ++n) {
        const Complex at = v + gap * (1 + gauss.nodes[n]) / 2.0;
        const Complex sigma = rule.scale * std::sinh(at);
        slope += gauss.weights[n] / 2 * rule.scale * Complex(1, 1) * std::cosh(at) /
                 std::sqrt(1.0 + Complex(0, 0.5) * sigma * sigma);
    }
    const Complex half = Complex(0, pi * side / (2 * rule.step)) * gap;
    return -2.0 * std::exp(half) * std::sinh(half) / std::tanh(order * slope * gap / 2.0);
}

}  // namespace

Corner::Corner(const rays::Wedge& wedge, double face_reflection)
    : opening(wedge.opening.angle),
      order(wedge.order()),
      reflection(face_reflection),
      half_turn(std::polar(1.0, pi * std::remainder(order, 2.0))) {}

Outgoing::Outgoing(const Corner& corner, Pack theta, const Angles& angles)
    : Angles(angles), turn(simd::cis(corner.order * theta)) {
    const Pack most = simd::broadcast(largest_departure);
    const Pack size = simd::exp(simd::max(-most, simd::min(corner.order * tau.re, most)));
    const ComplexPack twist = simd::cis(corner.order * tau.im);
    rise = size * twist;
    fall = simd::reciprocal(size) * conj(twist);
}

/// Only the nearest pole of a cotangent is removed. In a sharp wedge the next is near too, and a
/// shorter step keeps clear of it.
Rule Comb::rule_for(const Corner& corner, double length, double scale, double decay) {
    const double sharpness = std::min(1.0, corner.opening / near_for(length, scale, decay));
    return {length, scale, sharpness * pi * strip_depth / decay, decay};
}

bool Comb::can_hold(const Corner& corner, const Rule& rule) {
    const double sigma = rule.scale * std::sinh(rule.step * static_cast<double>(rule.half));
    return 2 * corner.order * std::asinh(sigma / std::numbers::sqrt2) < largest_arrival;
}

Comb::Comb(const Corner& corner, double length, double scale, double decay)
    : rule(rule_for(corner, length, scale, decay)),
      nodes(2 * rule.half),
      weights(2 * rule.half),
      near(near_for(length, scale, decay)) {
    for (std::size_t first = rule.half; first < nodes.size(); first += simd::width) {
        const auto [angles, weight] = rule.nodes(first);
        const Outgoing powers(corner, Pack{}, angles);
        for (std::size_t m = first; m < std::min(first + simd::width, nodes.size()); ++m) {
            const Complex rise = powers.rise[m - first];
            const Complex fall = powers.fall[m - first];
            nodes[m] = {.rise = rise, .norm = std::norm(rise)};
            nodes[nodes.size() - 1 - m] = {.rise = fall, .norm = std::norm(fall)};
            weights[m] = weights[nodes.size() - 1 - m] = weight[m - first];
        }
        reach = simd::largest(angles.tau.re);
    }
    if (!can_hold(corner, rule)) {
        detail::refuse("CornerWaves cannot take a wedge of ",
                       detail::rough_text(corner.opening * 180 / pi), " degrees with a corner or ",
                       "a line source only ", detail::rough_text(length / (2 * pi)),
                       " wavelengths from its vertex; use Panels");
    }
    reach += std::min(reach, 1.5);
}

// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): most kernels never need their terms
Kernel::Kernel(const Corner& corner, const Outgoing& out, const OffsetPacks& offsets, Complex turn,
               const Comb* comb, std::size_t image)
    : corner_(corner),
      out_(out),
      a_(image == 0 ? 1.0 : -1.0),
      constant_((image == 0 ? -1.0 : -corner.reflection) * corner.order / (4 * pi)),
      size_(4 * constant_ * corner.half_turn.imag()),
      shift_(-2 * corner.half_turn.real()) {
    const ComplexPack between = (image == 0 ? std::conj(turn) : turn) * out.turn;
    forwards_ = between * out.fall;
    backwards_ = conj(between) * out.rise;

    const double near = comb != nullptr ? comb->near : 0.3 / corner.order;
    const simd::Mask in_reach = simd::abs(out.tau.re) <= (comb != nullptr ? comb->reach : near);
    const std::array<simd::Mask, 2> is_near{in_reach & (simd::abs(offsets[2 * image]) < near),
                                            in_reach & (simd::abs(offsets[2 * image + 1]) < near)};
    is_split_ = simd::any(is_near[0] | is_near[1]);
    for (std::size_t n = 0; is_split_ && n < terms_.size(); ++n) {
        Term& term = terms_[n];
        term.offset = offsets[2 * image + n];
        term.pole = simd::cis(corner.order * term.offset) * (n == 0 ? out.fall : out.rise);
        term.pole_norm = norm(term.pole);
        term.correction = ComplexPack{};
        term.factors.fill({simd::broadcast(constant_), Pack{}});
        term.has_limit = false;
        if (comb != nullptr && simd::any(is_near[n])) {
            correct(term, n == 0 ? 1.0 : -1.0, is_near[n], *comb);
        }
    }
}

/// The pole is at tau = a (tau_out - i b offset).
void Kernel::correct(Term& term, double b, simd::Mask is_near, const Comb& comb) const {
    const Rule& rule = comb.rule;
    const auto [sine, cosine] = simd::sincos(0.5 * term.offset);
    const ComplexPack sinh_half = cosine * out_.sinh_half - b * sine * times_i(out_.cosh_half);
    const ComplexPack v = asinh((a_ / rule.scale) * Complex(1, -1) * sinh_half);
    const Pack side = simd::copysign(simd::broadcast(1.0), -a_ * b * term.offset);
    const ComplexPack exponent =
        select(is_near, (pi / rule.step) * side * times_i(v), ComplexPack{});
    term.correction = select(is_near, constant_ * side * exp(exponent), ComplexPack{});
    const ComplexPack alternate = times_i(term.correction);
    term.factors[rule.half % 2] += alternate;
    term.factors[1 - rule.half % 2] -= alternate;

    constexpr double almost = 0.08;
    const Pack node = (v.re / rule.step - 0.5 + simd::rounder) - simd::rounder;
    const ComplexPack gap{v.re - rule.step * (node + 0.5), v.im};
    const simd::Mask is_on = is_near & (norm(gap) < almost * almost * rule.step * rule.step);
    term.has_limit = simd::any(is_on);
    term.limit_node = is_on ? node + static_cast<double>(rule.half) : simd::broadcast(-1.0);
    term.limit = ComplexPack{};
    for (std::size_t lane = 0; term.has_limit && lane < simd::width; ++lane) {
        if (is_on[lane] != 0) {
            term.limit.set(lane, Complex(0, -a_ * b * constant_) *
                                     limit_at(rule, corner_.order, rule.step * (node[lane] + 0.5),
                                              gap[lane], side[lane]));
        }
    }
}

ComplexPack Kernel::of_pole(const Pole& pole, Pack& closest) const {
    const Complex ahead = a_ > 0 ? pole.rise : std::conj(pole.rise);
    if (!is_split_) {
        return pole.weight * whole(ahead, std::conj(ahead));
    }
    ComplexPack sum{};
    for (std::size_t n = 0; n < terms_.size(); ++n) {
        const Term& term = terms_[n];
        const double b = n == 0 ? 1.0 : -1.0;
        ComplexPack cotangent =
            term.cotangent({.rise = n == 0 ? std::conj(ahead) : ahead, .norm = 1});
        if (constexpr double large = 400.0; simd::any(!(norm(cotangent) < large))) {
            const Pack offset = term.offset + a_ * b * pole.offset;
            const ComplexPack gap =
                expm1(corner_.order * ComplexPack{-b * out_.tau.re, offset - b * out_.tau.im});
            cotangent = times_i(2.0 * reciprocal(gap) + 1.0);
            closest = simd::min(closest, norm(gap) / (corner_.order * corner_.order));
        }
        sum += cotangent *
               (simd::broadcast(constant_ * pole.weight) + pole.alternate * term.correction);
    }
    return sum;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
