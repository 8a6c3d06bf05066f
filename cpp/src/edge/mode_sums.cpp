#include "edge/mode_sums.hpp"

#include <cmath>
#include <cstdint>
#include <numbers>

#include "edge/surface_waves.hpp"
#include "special/faddeeva.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

struct ArrivingModes : Arrival {
    bool even;
    Mask past_strip{};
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
    for (std::size_t m = 0; m < modes.count; ++m) {
        const auto [own, other] = terms_of(m);
        const ComplexPack residue = simd::broadcast(modes.residues(m));
        sums.u = multiply_add(residue, own, sums.u);
        if constexpr (Gradient) {
            const Complex t = modes.family->rates(m);
            sums.along = multiply_add(t * residue, own, sums.along);
            sums.across = multiply_add((t - Complex(0.0, modes.even ? 0.0 : 2.0)) * residue, other,
                                       sums.across);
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
    return {.u = own * sums.u, .along = own * sums.along, .across = other * sums.across};
}

template <bool Gradient>
FieldPack sum_complex(const ArrivingModes& modes, Pack p, Pack q, const detail::RationalSeries&) {
    return sum_modes<Gradient>(modes, [&](std::size_t m) {
        const HalfPlaneTerms terms =
            whole_terms(p, q, simd::broadcast(modes.family->half_sine(m)),
                        simd::broadcast(modes.family->half_cosine(m)),
                        m == modes.family->surface_wave ? modes.past_strip : Mask{});
        return modes.even ? TermPair{terms.even, terms.odd} : TermPair{-terms.odd, terms.even};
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
FieldPack run(const ArrivingModes& modes, bool gradient, std::size_t tier, Pack p, Pack q,
              const detail::RationalSeries& series) {
    FieldPack sums = (gradient ? kernels<true> : kernels<false>)[tier](modes, p, q, series);
    sums.along = modes.travel * (sums.u + times_i(sums.along));
    return sums;
}

SCREENWAVE_INLINE void add_lane(ComplexPack& target, std::size_t lane, Complex value) {
    target.set(lane, target[lane] + value);
}

}  // namespace

ModeSummer::ModeSummer(double error) : series_(special::faddeeva_series_for(error)) {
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

void ModeSummer::add(const Edges& edges, std::size_t edge, const Arrival& arrival,
                     const Points& points, const Pack* p, const Pack* q, FieldSums& sums) const {
    using simd::width;
    ArrivingModes modes{arrival, is_even(edges.soft, arrival.travel * edges.side(edge))};
    std::array<std::array<std::uint16_t, detail::block_size>, tiers> members;
    std::array<std::size_t, tiers> sizes{};
    for (std::size_t pack = 0; pack < points.packs(); ++pack) {
        Mask tier{};
        for (const double threshold : thresholds_) {
            tier -= p[pack] < threshold;
        }
        if (modes.family->kernel || simd::all(tier == tier[0])) {
            modes.past_strip =
                is_past_strip(edges, *modes.family, edge, modes.travel, points, pack);
            const std::size_t own =
                modes.family->kernel ? tiers : static_cast<std::size_t>(tier[0]);
            const FieldPack values = run(modes, points.gradient, own, p[pack], q[pack], series_);
            sums[pack].u += values.u;
            if (points.gradient) {
                sums[pack].along += values.along;
                sums[pack].across += values.across;
            }
            continue;
        }
        for (std::size_t lane = 0; lane < width; ++lane) {
            const auto own = static_cast<std::size_t>(tier[lane]);
            members[own][sizes[own]++] = static_cast<std::uint16_t>(pack * width + lane);
        }
    }

    for (std::size_t tier = 0; tier < tiers; ++tier) {
        const auto& indices = members[tier];
        for (std::size_t first = 0; first < sizes[tier]; first += width) {
            const auto collect = [&](const Pack* from) {
                return simd::gather(first, sizes[tier], [&](std::size_t n) {
                    return from[indices[n] / width][indices[n] % width];
                });
            };
            const FieldPack values =
                run(modes, points.gradient, tier, collect(p), collect(q), series_);
            for (std::size_t n = first; n < std::min(first + width, sizes[tier]); ++n) {
                FieldPack& target = sums[indices[n] / width];
                const std::size_t lane = indices[n] % width;
                add_lane(target.u, lane, values.u[n - first]);
                if (points.gradient) {
                    add_lane(target.along, lane, values.along[n - first]);
                    add_lane(target.across, lane, values.across[n - first]);
                }
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
