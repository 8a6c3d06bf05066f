#include "edge/response.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

PlaneSource plane_source(const Edges& edges, const Modes& modes, Direction direction) {
    const auto cosine = Cosine<double>::of(direction.x, direction.y);
    ComplexPack arguments{simd::broadcast(cosine.one_minus), Pack{}};
    arguments.re[1] = cosine.one_plus;
    const ComplexPack values = modes.factor(arguments);
    const std::array factors{values[0], values[1]};

    Complex data = edges.soft ? 1.0 : Complex(0.0, direction.y);
    if (edges.all.arrives_over_strip(direction.x)) {
        // The wave has already been reflected by a strip far longer than the reach, so the true
        // factor takes the place of the discrete one.
        const Complex discrete = factors[direction.x >= 0.0 ? 0 : 1];
        const double root = std::sqrt(1.0 + std::abs(direction.x));
        data = edges.soft ? std::abs(direction.y) / root / discrete
                          : Complex(0.0, std::copysign(root, direction.y)) / discrete;
    }
    std::array radiating = factors;
    const std::array roots{std::sqrt(cosine.one_minus), std::sqrt(cosine.one_plus)};
    const std::array exact = edges.soft ? roots : std::array{1 / roots[0], 1 / roots[1]};
    // Nearer to grazing they differ by more, and the modes make up for it.
    const double close = 8 * modes.epsilon() + 1e-14;
    if (std::norm(exact[0] / factors[0] - 1.0) + std::norm(exact[1] / factors[1] - 1.0) <
        close * close) {
        radiating = {exact[0], exact[1]};
    }
    return {.direction = direction,
            .cosine = cosine,
            .factors = factors,
            .residues = {-2.0 * data * factors[1], 2.0 * data * factors[0]},
            .field_residues = {-2.0 * data * radiating[1], 2.0 * data * radiating[0]}};
}

/// Phases from the first one and the steps between them. Short strips magnify any rounding that
/// their two edges do not share, and this way there is next to none.
template <class Step>
std::vector<Complex> accumulate_phases(const Edges& edges, double first, const Step& step) {
    std::vector<Complex> phases(edges.positions.size());
    phases[0] = simd::cis(simd::broadcast(first))[0];
    for (std::size_t start = 0; start < edges.intervals(); start += simd::width) {
        const ComplexPack turns = simd::cis(simd::gather(start, edges.intervals(), step));
        for (std::size_t n = start; n < std::min(start + simd::width, edges.intervals()); ++n) {
            const Complex next = phases[n] * turns[n - start];
            phases[n + 1] = next * (1.5 - 0.5 * std::norm(next));  // back to unit modulus
        }
    }
    return phases;
}

void set_plane_sources(Response& response, const PlaneSource& plane) {
    const Edges& edges = *response.edges;
    response.phases = accumulate_phases(
        edges, edges.k * edges.positions[0] * plane.cosine.xi,
        [&](std::size_t interval) { return edges.length(interval) * plane.cosine.xi; });
    for (std::size_t interval = 0; interval < edges.intervals(); ++interval) {
        const Family& family = response.modes->family(edges.family(interval));
        const double side = edges.side(interval);
        const Complex left = plane.residue(side) * response.phases[interval];
        const Complex right = -plane.residue(-side) * response.phases[interval + 1];
        for (std::size_t pack = 0; pack < response.rightward[interval].packs(); ++pack) {
            const Pack t = family.rates(pack);
            response.rightward[interval].set_pack(
                pack, left * reciprocal(ComplexPack{simd::broadcast(plane.cosine.one_minus), t}));
            response.leftward[interval].set_pack(
                pack, right * reciprocal(ComplexPack{simd::broadcast(plane.cosine.one_plus), t}));
        }
    }
}

void set_line_sources(Response& response) {
    const Edges& edges = *response.edges;
    const Point source = response.source;
    const auto offset = [&](std::size_t edge) {
        return edges.k * (edges.positions[edge] - source.x);
    };
    const auto distance = [&](std::size_t edge) {
        return std::hypot(offset(edge), edges.k * source.y);
    };
    response.phases = accumulate_phases(edges, distance(0), [&](std::size_t n) {
        return edges.length(n) * (offset(n) + offset(n + 1)) / (distance(n) + distance(n + 1));
    });

    // An edge sends into an interval what a wave out of that interval would bring to the source.
    const auto fill = [&](View out, const Family& family, std::size_t edge, double travel) {
        const Parabolic point = response.source_from(edge);
        const Complex strength = response.source_strength(edge);
        const bool even = is_even(edges.soft, travel * edges.side(edge));
        for (std::size_t pack = 0; pack < out.packs(); ++pack) {
            const Pack half_root = 0.5 * simd::load(&family.root_t[pack * simd::width]);
            const HalfPlaneTerms terms =
                half_plane_terms(travel > 0.0 ? point.behind : point.ahead,
                                 travel > 0.0 ? point.ahead : point.behind, {half_root, -half_root},
                                 family.half_cosine.view().pack(pack));
            out.set_pack(pack, strength * (even ? terms.even : -terms.odd));
        }
    };
    for (std::size_t interval = 0; interval < edges.intervals(); ++interval) {
        detail::checkpoint();
        const Family& family = response.modes->family(edges.family(interval));
        fill(response.rightward[interval], family, interval, -1.0);
        fill(response.leftward[interval], family, interval + 1, 1.0);
    }
}

}  // namespace

Response::Response(std::shared_ptr<const Edges> screen, const System& system,
                   const detail::Incident& wave)
    : edges(std::move(screen)),
      modes(system.modes()),
      rightward(*modes, edges->intervals()),
      leftward(*modes, edges->intervals()) {
    if (const auto* direction = std::get_if<Direction>(&wave)) {
        set_plane_sources(*this, plane.emplace(plane_source(*edges, *modes, *direction)));
    } else {
        source = std::get<Point>(wave);
        set_line_sources(*this);
    }
    system.solve(rightward, leftward);
}

Parabolic Response::source_from(std::size_t edge) const {
    return Parabolic::at(simd::broadcast(edges->k * (source.x - edges->positions[edge])),
                         simd::broadcast(edges->k * std::abs(source.y)));
}

Complex Response::source_strength(std::size_t edge) const {
    const Complex parity = edges->soft ? 1.0 : Complex(0.0, std::copysign(1.0, source.y));
    return parity * phases[edge] / (2 * std::numbers::sqrt2);
}

Complex Response::tip_strength(std::size_t edge) const {
    ComplexPack sum{};
    const auto add = [&](ConstView residues) {
        for (std::size_t pack = 0; pack < residues.packs(); ++pack) {
            sum += residues.pack(pack);
        }
    };
    if (edge > 0) {
        add(rightward[edge - 1]);
    }
    if (edge < edges->intervals()) {
        add(leftward[edge]);
    }
    return simd::sum(sum) + (plane ? plane->residue(edges->side(edge)) * phases[edge] : 0.0);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
