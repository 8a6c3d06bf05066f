#include "edge/transform.hpp"

#include <cmath>
#include <numbers>

#include "base/parallel.hpp"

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

/// g of a family of strips, given 1 - xi.
ComplexPack piece_factor(const Modes& modes, PieceKind kind, std::size_t family,
                         ComplexPack one_minus_xi) {
    const ComplexPack factor = modes.factor(family, one_minus_xi);
    return kind == PieceKind::openings ? reciprocal(factor) : factor;
}

}  // namespace

DividedDifference::DividedDifference(const Modes& modes, PieceKind kind, std::size_t family,
                                     double centre, Complex value)
    : value_(value), radius_(modes.clearance(family, centre) / 4) {
    // Cauchy's formula gives the Taylor coefficients, in powers of the offset over the radius.
    std::array<ComplexPack, nodes / simd::width> turns;
    std::array<ComplexPack, nodes / simd::width> samples;
    for (std::size_t pack = 0; pack < turns.size(); ++pack) {
        const ComplexPack root = roots_of_unity<nodes>(pack);
        turns[pack] = conj(root);
        samples[pack] =
            piece_factor(modes, kind, family, radius_ * root + centre) - simd::broadcast(value);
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

Differences differences_of(const Response& response, PieceKind kind) {
    Differences all;
    all.reserve(response.planes.size() * (response.edges->families() - 1));
    for (const PlaneSource& plane : response.planes) {
        if (!all.empty()) {
            detail::checkpoint();
        }
        for (std::size_t family = 1; family < response.edges->families(); ++family) {
            const auto about = [&](double centre, Complex factor) {
                return DividedDifference(*response.modes, kind, family, centre,
                                         kind == PieceKind::openings ? 1.0 / factor : factor);
            };
            all.push_back({about(plane.cosine.one_minus, plane.at(family).factors[0]),
                           about(plane.cosine.one_plus, plane.at(family).factors[1])});
        }
    }
    return all;
}

Transform::Transform(const Response& response, PieceKind kind, const Differences& differences,
                     std::optional<Interval> footprint)
    : response_(response),
      edges_(*response.edges),
      kind_(kind),
      differences_(differences),
      footprint_(footprint),
      rows_(std::max(response.modes->most(), response.arrivals(0).back().count)),
      cauchy_(new ComplexPack[2 * rows_ * edges_.families()]),
      families_(edges_.families()),
      shifts_(std::max<std::size_t>(response.planes.size(), 1)),
      slopes_(differences.size()) {
    for (std::size_t family = 0; family < families_.size(); ++family) {
        ComplexPack* const first = cauchy_.get() + 2 * rows_ * family;
        families_[family].cauchy = {first, first + rows_};
    }
}

void Transform::move_to(const Cosine<Pack>& cosine, const Counts& counts,
                        std::optional<Pack> shift) {
    cosine_ = cosine;
    shifts_.front() = cosine.xi;
    for (std::size_t wave = 0; wave < response_.planes.size(); ++wave) {
        const Cosine<double>& own = response_.planes[wave].cosine;
        shifts_[wave] =
            own.xi >= 0.0 ? own.one_minus - cosine.one_minus : cosine.one_plus - own.one_plus;
    }
    shifts_.front() = shift.value_or(shifts_.front());
    for (const auto& [family, count] : counts) {
        move_family(family, count);
    }
    if (!response_.sources.empty()) {
        const Pack smaller = simd::min(cosine.one_minus, cosine.one_plus);
        const Pack root = simd::sqrt(0.5 * simd::abs(smaller));
        half_sine_ = {smaller < 0.0 ? Pack{} : root, smaller < 0.0 ? root : Pack{}};
        half_cosine_ = {simd::sqrt(0.5 * simd::max(cosine.one_minus, cosine.one_plus)), Pack{}};
    }
}

void Transform::move_family(std::size_t family, std::size_t count) {
    const Family& modes = response_.modes->family(family);
    const auto [xi, one_minus, one_plus] = cosine_;
    AtFamily& here = families_[family];
    const auto [rightward, leftward] = here.cauchy;
    for (std::size_t m = 0; m < count; ++m) {
        const Complex t = modes.rates(m);
        const Pack square = simd::broadcast(t.real() * t.real());
        const Pack ahead = t.imag() - one_minus;
        const Pack behind = one_plus - t.imag();
        const Pack first = simd::reciprocal(ahead * ahead + square);
        const Pack second = simd::reciprocal(behind * behind + square);
        rightward[m] = {ahead * first, t.real() * first};
        leftward[m] = {behind * second, -t.real() * second};
    }
    if (family == Edges::gap_family) {
        return;
    }
    here.factors = {piece_factor(*response_.modes, kind_, family, {one_minus, Pack{}}),
                    piece_factor(*response_.modes, kind_, family, {one_plus, Pack{}})};
    if (modes.kernel && !response_.sources.empty()) {
        here.ratios = {modes.kernel->ratio({one_minus, Pack{}}),
                       modes.kernel->ratio({one_plus, Pack{}})};
    }
    const std::size_t left = kind_ == PieceKind::openings ? 1 : 0;
    for (std::size_t wave = 0; wave < response_.planes.size(); ++wave) {
        const auto& residues = response_.planes[wave].at(family).residues;
        const auto& differences = differences_[entry(wave, family)];
        slopes_[entry(wave, family)] = {
            -residues[left] * differences[0](-shifts_[wave], here.factors[0]),
            residues[1 - left] * differences[1](shifts_[wave], here.factors[1])};
    }
}

SCREENWAVE_INLINE ComplexPack Transform::mode_term(std::size_t edge) const {
    const Modes& modes = *response_.modes;
    ComplexPack sum{};
    if (const auto left = edges_.behind(edge, 1.0)) {
        sum = dot(response_.rightward[*left], families_[edges_.family(*left)].cauchy[0],
                  modes.count(*left));
    }
    if (const auto right = edges_.behind(edge, -1.0)) {
        sum += dot(response_.leftward[*right], families_[edges_.family(*right)].cauchy[1],
                   modes.count(*right));
    }
    if (!response_.sources.empty() && !edges_.is_perfect()) {
        const Arrival poles = response_.arrivals(edge).back();
        sum += dot(poles.residues,
                   families_[edges_.family_at(edge)].cauchy[poles.travel > 0 ? 0 : 1], poles.count);
    }
    return sum * factor_of(edge);
}

ComplexPack Transform::of_piece(const EdgeRange& piece) const {
    const std::size_t first = piece.first;
    const std::size_t last = piece.end - 1;
    const double half_length = piece.is_finite() ? edges_.length(first) / 2 : 0.0;
    const ComplexPack turn = simd::cis(half_length * shift());
    ComplexPack left = mode_term(first);
    ComplexPack right = piece.is_finite() ? mode_term(last) : ComplexPack{};
    for (const LineTerm& source : response_.sources) {
        add_line_source(source, piece, left, right);
    }
    if (response_.planes.empty()) {
        return left * turn + right * conj(turn);
    }
    const std::vector<Complex>& phases = response_.planes.front().phases;
    const ComplexPack value = with_plane_wave(0, piece, turn, std::conj(phases[first]) * left,
                                              std::conj(phases[last]) * right);
    if (response_.planes.size() == 1) {
        return value;
    }
    ComplexPack others{};
    for (std::size_t wave = 1; wave < response_.planes.size(); ++wave) {
        const ComplexPack own = simd::cis(half_length * shifts_[wave]);
        others =
            multiply_add(response_.planes[wave].phases[first] * conj(own),
                         with_plane_wave(wave, piece, own, ComplexPack{}, ComplexPack{}), others);
    }
    return multiply_add(std::conj(phases[first]) * turn, others, value);
}

SCREENWAVE_INLINE ComplexPack Transform::with_plane_wave(std::size_t wave, const EdgeRange& piece,
                                                         ComplexPack turn, ComplexPack left,
                                                         ComplexPack right) const {
    const std::size_t edge = piece.first;
    const std::size_t family = edges_.family_at(edge);
    const Pack shift = shifts_[wave];
    const auto& slopes = slopes_[entry(wave, family)];
    const Complex residue =
        response_.planes[wave].at(family).residues[PlaneSource::end_of(edges_.side(edge))];
    const auto peak = [&](double half_length, Pack sine) {
        const Complex size = residue * differences_[entry(wave, family)][end_at(edge)].value();
        return (shift == 0.0 ? simd::broadcast(half_length) : sine / shift) *
               simd::broadcast(Complex(-2 * size.imag(), 2 * size.real()));
    };
    if (piece.is_finite()) {
        return (left + slopes[0]) * turn + (right + slopes[1]) * conj(turn) +
               peak(edges_.length(edge) / 2, turn.im);
    }
    if (!footprint_) {
        return left + residue * ((1.0 / shift) * factor_of(edge));
    }
    const double position = edges_.positions[edge];
    const double end = end_at(edge) == 0 ? std::max(footprint_->end, position)
                                         : std::min(footprint_->start, position);
    const double half_length = edges_.k * (end - position) / 2;
    const ComplexPack lit = simd::cis(half_length * shift);
    return left + slopes[end_at(edge)] + peak(half_length, lit.im) * conj(lit);
}

Transform::EdgeTerm Transform::line_source_term(const LineTerm& source, std::size_t edge) const {
    const Parabolic point = source.seen_from(edges_, edge);
    const Mask rightward = cosine_.xi <= 0.0;  // the wave that comes in from the direction xi
    const HalfPlaneTerms terms =
        half_plane_terms(rightward ? point.behind : point.ahead,
                         rightward ? point.ahead : point.behind, half_sine_, half_cosine_);
    const double side = edges_.side(edge);
    const Mask even = is_even(edges_.soft, side) ? rightward : ~rightward;
    const ComplexPack optics = reciprocal(select(even, half_cosine_, -half_sine_));
    ComplexPack factor = factor_of(edge);
    if (!edges_.is_perfect()) {
        factor = factor * families_[edges_.family_at(edge)].ratios[side > 0.0 ? 1 : 0];
    }
    return {
        .value = source.strength(edges_, edge) * (select(even, terms.even, -terms.odd) * factor),
        .optics = select(terms.optics, optics * factor, ComplexPack{}),
        .z_minus_eta = terms.z_minus_eta};
}

void Transform::add_line_source(const LineTerm& source, const EdgeRange& piece, ComplexPack& left,
                                ComplexPack& right) const {
    const EdgeTerm first = line_source_term(source, piece.first);
    const EdgeTerm last =
        piece.is_finite() ? line_source_term(source, piece.first + 1) : EdgeTerm{};
    // Both edges have the same wave of geometrical optics. Away from the piece's shadow their
    // coefficients cancel, and sharing one phase lets the rounding cancel too.
    const ComplexPack optics = first.optics + last.optics;
    const ComplexPack wave = exp(-(first.z_minus_eta * first.z_minus_eta));
    const Complex strength = 2.0 * source.strength(edges_, piece.first);
    left += first.value + strength * select(norm(optics) > 0.0, optics * wave, ComplexPack{});
    right += last.value;
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
