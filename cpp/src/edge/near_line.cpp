#include "edge/near_line.hpp"

#include <algorithm>
#include <array>

#include "edge/field.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// The entering modes take as long as the edges of so many strips.
constexpr std::size_t modes_as_strips = 2;

/// Some strips, from the first to the last.
struct Run {
    std::size_t first;
    std::size_t last;

    [[nodiscard]] std::size_t work() const { return last - first + 1 + modes_as_strips; }
};

Run strips_near(const Edges& edges, double x, double y) {
    const double distance = distance_needed(edges.k * std::abs(y)) / edges.k;
    // Counting an infinite end as an edge, strip n has the edges 2n and 2n + 1.
    const auto edges_before = [&](auto next) {
        return static_cast<std::size_t>(next - edges.positions.begin()) +
               (edges.all.infinite_left ? 1 : 0);
    };
    const std::size_t left = edges_before(std::ranges::lower_bound(edges.positions, x - distance));
    const std::size_t right = edges_before(std::ranges::upper_bound(edges.positions, x + distance));
    return {.first = left == 0 ? 0 : (left - 1) / 2, .last = std::min(right / 2, edges.strips - 1)};
}

void add_run(const Response& response, const Run& run, const detail::FieldBlock& block,
             bool less_wall) {
    const Edges& edges = *response.edges;
    EdgeRange range = edges.of_strips(run.first, run.last);
    range.less_wall = less_wall;
    const Points points(block, edges.k, 0.0);
    FieldSums total;
    points.clear(total);
    add_field(response, range, points, total);
    if (run.first > 0) {
        add_entering_modes(response, range.first, 1.0, 1.0, 0.0, points, total);
    }
    if (run.last + 1 < edges.strips) {
        add_entering_modes(response, range.end - 1, -1.0, 1.0, 0.0, points, total);
    }
    for (const PlaneSource& plane : response.planes) {
        const double xi = plane.cosine.xi;
        if (edges.all.arrives_over_strip(xi) && !range.arrives_over_strip(xi)) {
            add_free_wave(edges, points, plane.from_infinite_strip, xi, plane.sine, 0.0, total);
        }
    }
    add_sums(edges, total, block, [](std::size_t) { return Complex(1.0); });
}

}  // namespace

void add_free_wave(const Edges& edges, const Points& points, Complex trace, Complex xi,
                   Complex sine, double position, FieldSums& total) {
    // The half of it that grows with y is taken out, so that it meets the decay along x.
    const Complex gamma = sine == 0.0 ? 1e-100 : sine.imag() > 0.0 ? -sine : sine;
    const Complex i_gamma(-gamma.imag(), gamma.real());
    const Complex inverse = -0.5 / i_gamma;
    for (std::size_t pack = 0; pack < points.packs(); ++pack) {
        const Pack x = edges.k * points.from(position, pack);
        const ComplexPack phase = points.height[pack] * simd::broadcast(i_gamma);
        const ComplexPack wave = trace * exp(times_i(x * simd::broadcast(xi)) + phase);
        const ComplexPack excess = expm1(-2.0 * phase);
        const ComplexPack even = wave * (0.5 * excess + 1.0);
        const ComplexPack odd = wave * (inverse * excess);
        const ComplexPack u = edges.soft ? even : odd;
        total[pack].u += u;
        total[pack].along += xi * times_i(u);
        total[pack].across += edges.soft ? (i_gamma * i_gamma) * odd : even;
    }
}

void add_entering_modes(const Response& response, std::size_t edge, double travel, Complex factor,
                        double shift, const Points& points, FieldSums& total) {
    const Edges& edges = *response.edges;
    const Arrival arrival = response.arrivals(edge)[travel > 0.0 ? 0 : 1];
    const Family& family = *arrival.family;
    ComplexPack traces{};
    for (std::size_t m = 0; m < arrival.count; ++m) {
        const std::size_t pack = m / simd::width;
        if (m % simd::width == 0) {
            traces = (-0.5 * travel * factor) * arrival.residues.pack(pack) /
                     response.modes->factor(edges.family_at(edge), against_mode(family.rate(pack)));
        }
        add_free_wave(edges, points, traces[m % simd::width],
                      travel * Complex(1.0, family.rates(m).real()),
                      2.0 * family.half_sine(m) * family.half_cosine(m),
                      edges.positions[edge] + shift, total);
    }
}

bool is_near(const Edges& edges, double x, double y) {
    // A point's strips may fill only one lane of a pack, and have no tables.
    constexpr std::size_t handicap = 6;
    return edges.strips > handicap * (1 + modes_as_strips) &&
           distance_needed(edges.k * std::abs(y)) < edges.span() &&
           handicap * strips_near(edges, x, y).work() < edges.strips;
}

void add_near_field(const Response& response, const detail::FieldBlock& block, bool less_wall) {
    const std::size_t count = block.x.size();
    std::array<Run, detail::block_size> runs;
    for (std::size_t n = 0; n < count; ++n) {
        runs[n] = strips_near(*response.edges, block.x[n], block.y[n]);
    }
    for (std::size_t first = 0, end = 1; first < count; first = end++) {
        Run shared = runs[first];
        for (; end < count; ++end) {
            const Run joined{.first = std::min(shared.first, runs[end].first),
                             .last = std::max(shared.last, runs[end].last)};
            if (joined.work() * simd::packs_for(end + 1 - first) >
                shared.work() * simd::packs_for(end - first) + runs[end].work()) {
                break;
            }
            shared = joined;
        }
        add_run(response, shared, block.part(first, end - first), less_wall);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
