#include "edge/sources.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// Phases from the first one and the steps between them. Short strips magnify any rounding that
/// their two edges do not share, and this way there is next to none.
template <class Step>
std::vector<Complex> accumulate_phases(const Edges& edges, double first, const Step& step) {
    const std::size_t steps = edges.inner_intervals();
    std::vector<Complex> phases(edges.positions.size());
    phases[0] = simd::cis(simd::broadcast(first))[0];
    for (std::size_t start = 0; start < steps; start += simd::width) {
        const ComplexPack turns = simd::cis(simd::gather(start, steps, step));
        for (std::size_t n = start; n < std::min(start + simd::width, steps); ++n) {
            const Complex next = phases[n] * turns[n - start];
            phases[n + 1] = next * (1.5 - 0.5 * std::norm(next));  // back to unit modulus
        }
    }
    return phases;
}

/// 1 - xi at d, and in the second lane at -d.
ComplexPack both_ways(const Cosine<double>& cosine) {
    ComplexPack arguments{simd::broadcast(cosine.one_minus), Pack{}};
    arguments.re[1] = cosine.one_plus;
    return arguments;
}

/// The wave has already been reflected by a strip far longer than the reach, so the true kernel
/// takes the place of the discrete one.
Complex trace_over_strip(const Edges& edges, const Modes& modes, Direction direction) {
    const bool rightward = direction.x >= 0.0;
    const std::size_t family = edges.family_at(rightward ? 0 : edges.positions.size() - 1);
    const ComplexPack factors =
        modes.factor(family, both_ways(Cosine<double>::of(direction.x, direction.y)));
    const double sine = std::abs(direction.y);
    const Complex trace = edges.soft ? sine : Complex(0.0, std::copysign(1.0, direction.y));
    if (!edges.is_perfect()) {
        return trace * edges.reflection(family, sine) / (factors[0] * factors[1]);
    }
    const double root = std::sqrt(1.0 + std::abs(direction.x));
    return (edges.soft ? trace / root : trace * root) / factors[rightward ? 0 : 1];
}

}  // namespace

PlaneSource::PlaneSource(const Edges& edges, const Modes& modes, Direction direction,
                         Complex amplitude)
    : cosine(Cosine<double>::of(direction.x, direction.y)),
      sine(std::abs(direction.y)),
      heading(std::copysign(1.0, direction.y)),
      weight(amplitude) {
    Complex trace = edges.soft ? 1.0 : Complex(0.0, direction.y);
    if (edges.all.arrives_over_strip(direction.x)) {
        const Complex free = std::exchange(trace, trace_over_strip(edges, modes, direction));
        from_infinite_strip = weight * (trace - free);
    }
    light(edges, modes, weight * trace);
}

PlaneSource::PlaneSource(const Edges& edges, const Modes& modes, const detail::Orders& orders,
                         std::int64_t order)
    : cosine(orders.cosine(order)), sine(orders.sine(order)) {
    light(edges, modes, 1.0);
}

void PlaneSource::light(const Edges& edges, const Modes& modes, Complex trace) {
    phases = accumulate_phases(edges, edges.k * edges.positions[0] * cosine.xi,
                               [&](std::size_t n) { return edges.length(n) * cosine.xi; });
    const auto root = [&](double x) {
        const double size = edges.soft ? std::sqrt(std::abs(x)) : 1 / std::sqrt(std::abs(x));
        return x < 0.0 ? Complex(0.0, edges.soft ? size : -size) : Complex(size);
    };
    const std::array roots{root(cosine.one_minus), root(cosine.one_plus)};
    // Nearer to grazing they differ by more, and the modes make up for it.
    const double close = 8 * modes.epsilon() + 1e-14;
    strips.reserve(edges.families() - 1);
    for (std::size_t family = 1; family < edges.families(); ++family) {
        const ComplexPack values = modes.factor(family, both_ways(cosine));
        const std::array factors{values[0], values[1]};
        std::array radiating = factors;
        std::array exact = roots;
        if (const auto& kernel = modes.family(family).kernel) {
            const ComplexPack ratios = kernel->ratio(both_ways(cosine));
            const Complex reflection = edges.reflection(family, sine);
            radiating = {factors[0] * ratios[1], factors[1] * ratios[0]};
            exact = {roots[0] * reflection, roots[1] * reflection};
        }
        if (std::norm(exact[0] - radiating[0]) < close * close * std::norm(radiating[0]) &&
            std::norm(exact[1] - radiating[1]) < close * close * std::norm(radiating[1])) {
            radiating = exact;
        }
        strips.push_back(
            {.factors = factors,
             .residues = {-2.0 * trace * factors[1], 2.0 * trace * factors[0]},
             .field_residues = {-2.0 * trace * radiating[1], 2.0 * trace * radiating[0]}});
    }
}

void PlaneSource::scale(Complex factor) {
    weight *= factor;
    from_infinite_strip *= factor;
    for (AtStrip& strip : strips) {
        for (std::size_t end = 0; end < 2; ++end) {
            strip.residues[end] *= factor;
            strip.field_residues[end] *= factor;
        }
    }
}

LineTerm::LineTerm(const Edges& edges, Point where, Complex amplitude)
    : position(where), weight(amplitude) {
    const auto offset = [&](std::size_t edge) {
        return edges.k * (edges.positions[edge] - position.x);
    };
    const auto distance = [&](std::size_t edge) {
        return std::hypot(offset(edge), edges.k * position.y);
    };
    phases = accumulate_phases(edges, distance(0), [&](std::size_t n) {
        return edges.length(n) * (offset(n) + offset(n + 1)) / (distance(n) + distance(n + 1));
    });
}

Complex LineTerm::strength(const Edges& edges, std::size_t edge) const {
    const Complex factor = edges.soft ? weight : Complex(0.0, parity(edges)) * weight;
    return factor * phases[edge] / (2 * std::numbers::sqrt2);
}

/// An edge sends into an interval what a wave out of that interval would bring to the source.
void LineTerm::add_to(View out, const Edges& edges, std::size_t edge, const Family& family,
                      double travel) const {
    const Parabolic point = seen_from(edges, edge);
    const Pack p = travel < 0.0 ? point.behind : point.ahead;
    const Pack q = travel < 0.0 ? point.ahead : point.behind;
    const bool even = is_even(edges.soft, -travel * edges.side(edge));
    const ComplexPack size = simd::broadcast(strength(edges, edge));
    fill_packs(out, [&](std::size_t pack) {
        const ComplexPack sine = family.half_sine.view().pack(pack);
        const ComplexPack cosine = family.half_cosine.view().pack(pack);
        const HalfPlaneTerms terms = family.kernel ? whole_terms(p, q, sine, cosine)
                                                   : half_plane_terms(p, q, sine, cosine, true);
        return multiply_add(size, even ? terms.even : -terms.odd, out.pack(pack));
    });
}

Complex LineTerm::at_tip(const Edges& edges, std::size_t edge) const {
    const Parabolic point = seen_from(edges, edge);
    const double side = edges.side(edge);
    // sqrt(r) times the sine of half the angle from a soft strip, or the cosine from a hard one
    const double root = ((side > 0.0) == edges.soft ? point.behind : point.ahead)[0];
    const Complex turn = edges.soft ? Complex(-1.0, -1.0) : parity(edges) * Complex(-1.0, 1.0);
    return (side * root / (std::sqrt(2 * std::numbers::pi) * point.r[0])) * turn * weight *
           phases[edge];
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
