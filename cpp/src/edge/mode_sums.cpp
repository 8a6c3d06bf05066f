#include "edge/mode_sums.hpp"

#include <cmath>
#include <cstdint>
#include <numbers>

#include "edge/surface_waves.hpp"
#include "special/faddeeva.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

struct ArrivingModes : Arrival {
    ArrivingModes(const Edges& edges, std::size_t edge, const Arrival& arrival)
        : Arrival(arrival), even(is_even(edges.soft, arrival.travel * edges.side(edge))) {}

    [[nodiscard]] Complex dual_factor(std::size_t m) const {
        return family->rates(m) - Complex(0.0, even ? 0.0 : 2.0);
    }

    void scale_terms(ComplexPack own_factor, ComplexPack other_factor) const {
        for (std::size_t m = 0; m < own.columns; ++m) {
            own.column(m).set_pack(0, own_factor * own.column(m).pack(0));
        }
        for (std::size_t m = 0; m < other.columns; ++m) {
            other.column(m).set_pack(0, other_factor * other.column(m).pack(0));
        }
    }

    bool even;
    /// The modes run from this one up to the count.
    std::size_t first = 0;
    /// Where to write each one's terms, if anywhere.
    View own{};
    View other{};
};

/// A mode's field, and the term of the other parity, which gives its derivative across the line.
struct TermPair {
    ComplexPack own;
    ComplexPack other;
};

/// The sums of b own, of b t own, and of b other times t (even) or t - 2i (odd).
template <bool Gradient, class Terms>
SCREENWAVE_INLINE FieldPack sum_modes(const ArrivingModes& modes, const Terms& terms_of) {
    FieldPack sums{};
    for (std::size_t m = modes.first; m < modes.count; ++m) {
        const auto [own, other] = terms_of(m);
        if (modes.own.data != nullptr) {
            modes.own.column(m).set_pack(0, own);
            if constexpr (Gradient) {
                modes.other.column(m).set_pack(0, other);
            }
            continue;
        }
        const ComplexPack residue = simd::broadcast(modes.residues(m));
        sums.u = multiply_add(residue, own, sums.u);
        if constexpr (Gradient) {
            sums.along = multiply_add(modes.family->rates(m) * residue, own, sums.along);
            sums.across = multiply_add(modes.dual_factor(m) * residue, other, sums.across);
        }
    }
    return sums;
}

template <bool Gradient>
FieldPack sum_near(const ArrivingModes& modes, Pack p, Pack q,
                   const detail::RationalSeries& series) {
    const Family& family = *modes.family;
    return sum_modes<Gradient>(modes, [&](std::size_t m) __attribute__((always_inline)) {
        const Complex cosine = family.half_cosine(m);
        const Pack real = p * (cosine.real() - cosine.imag());
        const Pack imaginary = p * (cosine.real() + cosine.imag());
        const double root_t = 2 * family.half_sine(m).real();
        const Pack eta = q * root_t;
        const auto [plus, minus] =
            special::faddeeva({real + eta, imaginary}, {real - eta, imaginary}, series);
        const ComplexPack difference = (1 / root_t) * (minus - plus);
        const ComplexPack odd{difference.re - difference.im, difference.re + difference.im};
        const ComplexPack even = family.half_secant(m) * (plus + minus);
        return modes.even ? TermPair{even, odd} : TermPair{-odd, even};
    });
}

/// With B = z^2 - eta^2 = 2ip^2 - rt and D = (B - s^2)^2 - 4 s^2 eta^2, the even and odd terms are
/// (4i/pi) (1 + i) times p sum h (B - s^2) / D and q sum h (B + s^2) / D.
template <bool Gradient, std::size_t Pairs>
FieldPack sum_far(const ArrivingModes& modes, Pack p, Pack q, const detail::RationalSeries&) {
    const detail::HermitePairs& rule = detail::hermite_pairs[Pairs - 1];
    const Pack r = p * p + q * q;
    const Pack height = 2.0 * p * p;
    const Pack height_square = height * height;
    const Pack twice_height = 2.0 * height;
    const Pack four_q_square = 4.0 * q * q;
    const double sign = modes.even ? -1.0 : 1.0;
    const FieldPack sums =
        sum_modes<Gradient>(modes, [&](std::size_t m) __attribute__((always_inline)) {
            const double t = modes.family->rates(m).real();
            const Pack depth = r * t;
            const Pack eta_term = four_q_square * t;
            ComplexPack plain{};
            ComplexPack weighted{};
#pragma GCC unroll 8
            for (std::size_t n = 0; n < Pairs; ++n) {
                const Pack shifted = depth + rule.squares[n];
                const ComplexPack conjugate{
                    shifted * shifted - (eta_term * rule.squares[n] + height_square),
                    shifted * twice_height};
                const ComplexPack inverse = simd::reciprocal(norm(conjugate)) * conjugate;
                const ComplexPack term = rule.weights[n] * inverse;
                const ComplexPack moment = rule.weights[n] * rule.squares[n] * inverse;
                plain = n == 0 ? term : plain + term;
                weighted = n == 0 ? moment : weighted + moment;
            }
            const ComplexPack product{-depth, height};
            return TermPair{multiply_add(product, plain, sign * weighted),
                            multiply_add(product, plain, -sign * weighted)};
        });
    constexpr Complex factor(-4 / std::numbers::pi, 4 / std::numbers::pi);
    const ComplexPack own = (modes.even ? p : -q) * simd::broadcast(factor);
    const ComplexPack other = (modes.even ? q : p) * simd::broadcast(factor);
    modes.scale_terms(own, other);
    return {.u = own * sums.u, .along = own * sums.along, .across = other * sums.across};
}

TermPair complex_terms(const ArrivingModes& modes, std::size_t m, Pack p, Pack q, Mask without) {
    const HalfPlaneTerms terms =
        whole_terms(p, q, simd::broadcast(modes.family->half_sine(m)),
                    simd::broadcast(modes.family->half_cosine(m)), without);
    return modes.even ? TermPair{terms.even, terms.odd} : TermPair{-terms.odd, terms.even};
}

template <bool Gradient>
FieldPack sum_complex(const ArrivingModes& modes, Pack p, Pack q, const detail::RationalSeries&) {
    return sum_modes<Gradient>(modes, [&](std::size_t m) {
        return m == modes.family->surface_wave ? TermPair{} : complex_terms(modes, m, p, q, Mask{});
    });
}

using Summation = FieldPack (*)(const ArrivingModes&, Pack, Pack, const detail::RationalSeries&);
constexpr auto tier_pairs = ModeSummer::tier_pairs;
constexpr std::size_t tiers = tier_pairs.size() + 1;

template <bool Gradient>
constexpr std::array<Summation, tiers + 1> kernels{sum_far<Gradient, tier_pairs[0]>,
                                                   sum_far<Gradient, tier_pairs[1]>,
                                                   sum_far<Gradient, tier_pairs[2]>,
                                                   sum_far<Gradient, tier_pairs[3]>,
                                                   sum_far<Gradient, tier_pairs[4]>,
                                                   sum_far<Gradient, tier_pairs[5]>,
                                                   sum_near<Gradient>,
                                                   sum_complex<Gradient>};

/// Turns the sum of b t own into that of b xi own, with xi = +-(1 + it).
FieldPack with_xi(const Arrival& arrival, FieldPack sums) {
    sums.along = arrival.travel * (sums.u + times_i(sums.along));
    return sums;
}

FieldPack run(const ArrivingModes& modes, bool gradient, std::size_t tier, Pack p, Pack q,
              const detail::RationalSeries& series) {
    return with_xi(modes, (gradient ? kernels<true> : kernels<false>)[tier](modes, p, q, series));
}

void add_pack(FieldPack& sums, const FieldPack& values) {
    sums.u += values.u;
    sums.along += values.along;
    sums.across += values.across;
}

}  // namespace

ModeSummer::ModeSummer(const Edges& edges, double error)
    : edges_(edges), series_(special::faddeeva_series_for(error)) {
    // With n nodes the error of w(x), or of its derivative, is about (2n + 1) n! / (2^n
    // |x|^(2n+1)).
    for (std::size_t tier = 0; tier < tier_pairs.size(); ++tier) {
        const std::size_t nodes = 2 * tier_pairs[tier];
        const auto power = static_cast<double>(2 * nodes + 1);
        double constant = power;
        for (std::size_t n = 1; n <= nodes; ++n) {
            constant *= static_cast<double>(n) / 2;
        }
        thresholds_[tier] = std::pow(constant / error, 1 / power);
    }
}

Mask ModeSummer::tiers_of(const Arrival& arrival, Pack p) const {
    Mask tier{};
    if (arrival.family->kernel) {
        return tier + static_cast<int>(tiers);
    }
    for (const double threshold : thresholds_) {
        tier -= p < threshold;
    }
    return tier;
}

void ModeSummer::add(std::size_t edge, const Arrival& arrival, bool gradient, std::size_t packs,
                     const Pack* p, const Pack* q, FieldSums& sums) const {
    const ArrivingModes modes(edges_, edge, arrival);
    Members mixed;
    for (std::size_t pack = 0; pack < packs; ++pack) {
        const Mask tier = tiers_of(arrival, p[pack]);
        if (simd::all(tier == tier[0])) {
            add_pack(sums[pack], run(modes, gradient, static_cast<std::size_t>(tier[0]), p[pack],
                                     q[pack], series_));
            continue;
        }
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            mixed.add(pack * simd::width + lane);
        }
    }
    add(edge, arrival, gradient, mixed, p, q, sums);
}

void ModeSummer::add(std::size_t edge, const Arrival& arrival, bool gradient,
                     const Members& members, const Pack* p, const Pack* q, FieldSums& sums) const {
    std::array<Members, tiers + 1> by_tier;
    for (std::size_t first = 0; first < members.size; first += simd::width) {
        const Mask tier = tiers_of(arrival, members.gather(p, first));
        for (std::size_t n = first; n < std::min(first + simd::width, members.size); ++n) {
            by_tier[static_cast<std::size_t>(tier[n - first])].add(members.places[n]);
        }
    }
    // Spare lanes of a costlier tier take points from the cheaper ones.
    for (std::size_t tier = by_tier.size(); tier-- > 0;) {
        Members& own = by_tier[tier];
        for (std::size_t cheaper = tier; cheaper-- > 0;) {
            Members& other = by_tier[cheaper];
            while (own.size % simd::width != 0 && other.size > 0) {
                own.add(other.places[--other.size]);
            }
        }
        add_tier(edge, arrival, gradient, tier, own, p, q, sums);
    }
}

void ModeSummer::add_tier(std::size_t edge, const Arrival& arrival, bool gradient, std::size_t tier,
                          const Members& members, const Pack* p, const Pack* q,
                          FieldSums& sums) const {
    using simd::width;
    const ArrivingModes modes(edges_, edge, arrival);
    for (std::size_t first = 0; first < members.size; first += width) {
        const FieldPack values =
            run(modes, gradient, tier, members.gather(p, first), members.gather(q, first), series_);
        for (std::size_t n = first; n < std::min(first + width, members.size); ++n) {
            FieldPack& target = sums[members.places[n] / width];
            const std::size_t lane = members.places[n] % width;
            add_lane(target.u, lane, values.u[n - first]);
            if (gradient) {
                add_lane(target.along, lane, values.along[n - first]);
                add_lane(target.across, lane, values.across[n - first]);
            }
        }
    }
}

void ModeSummer::add_surface_wave(std::size_t edge, const Arrival& arrival, const Points& points,
                                  const Pack* p, const Pack* q, FieldSums& sums) const {
    const Family& family = *arrival.family;
    if (!family.surface_wave || *family.surface_wave >= arrival.count) {
        return;
    }
    ArrivingModes modes(edges_, edge, arrival);
    modes.first = *family.surface_wave;
    modes.count = modes.first + 1;
    for (std::size_t pack = 0; pack < points.packs(); ++pack) {
        const Mask past = is_past_strip(edges_, family, edge, arrival.travel, points, pack);
        add_pack(sums[pack], with_xi(arrival, sum_modes<true>(modes, [&](std::size_t m) {
                                         return complex_terms(modes, m, p[pack], q[pack], past);
                                     })));
    }
}

void ModeSummer::write_terms(std::size_t edge, const Arrival& arrival, Pack p, Pack q, View own,
                             View other) const {
    ArrivingModes modes(edges_, edge, arrival);
    const bool gradient = other.columns > 0;
    modes.own = own.corner(simd::width, arrival.count);
    modes.other = other.corner(simd::width, gradient ? arrival.count : 0);
    const Mask tier = tiers_of(arrival, simd::broadcast(-simd::largest(-p)));
    run(modes, gradient, static_cast<std::size_t>(tier[0]), p, q, series_);
}

Complex ModeSummer::dual_factor(const Edges& edges, std::size_t edge, const Arrival& arrival,
                                std::size_t mode) {
    return ArrivingModes(edges, edge, arrival).dual_factor(mode);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
