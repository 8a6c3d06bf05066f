#include "edge/response.hpp"

#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// The sum of an arrival's poles, at xi = travel (1 + it).
ComplexPack sum_of_poles(const Arrival& arrival, double travel, ComplexPack t) {
    const double sign = -travel * arrival.travel;
    ComplexPack sum{};
    for (std::size_t m = 0; m < arrival.count; ++m) {
        const ComplexPack gap =
            times_i(t + simd::broadcast(sign * arrival.family->rates(m))) + (1.0 + sign);
        sum = multiply_add(simd::broadcast(arrival.residues(m)), reciprocal(gap), sum);
    }
    return travel * sum;
}

/// The rows that fill up its last pack are zero.
Complex sum_of_rows(ConstView column) {
    ComplexPack sum{};
    for (std::size_t pack = 0; pack < column.packs(); ++pack) {
        sum += column.pack(pack);
    }
    return simd::sum(sum);
}

}  // namespace

Response::Response(std::shared_ptr<const Edges> screen, std::shared_ptr<const Modes> screen_modes,
                   std::vector<PlaneSource> plane_waves, std::vector<LineTerm> line_sources)
    : edges(std::move(screen)),
      modes(std::move(screen_modes)),
      planes(std::move(plane_waves)),
      sources(std::move(line_sources)),
      rightward(*modes, edges->intervals()),
      leftward(*modes, edges->intervals()) {
    rightward.clear();
    leftward.clear();
    if (!sources.empty() && !edges->is_perfect()) {
        find_source_poles();
    }
    for (std::size_t interval = 0; interval < edges->intervals(); ++interval) {
        if (planes.size() > 1 || !sources.empty()) {
            detail::checkpoint();
        }
        for (const double travel : {1.0, -1.0}) {
            // These come first, as an imperfect edge multiplies them by H.
            if (!sources.empty()) {
                add_line_sources(interval, travel);
            }
            add_plane_sources(interval, travel);
        }
    }
}

void Response::add_plane_sources(std::size_t interval, double travel) {
    const Family& family = modes->family(edges->family(interval));
    const std::size_t edge = travel > 0.0 ? interval : edges->right_end(interval);
    const View out = (travel > 0.0 ? rightward : leftward)[interval];
    for (const PlaneSource& plane : planes) {
        const Complex residue = travel * plane.residue(*edges, edge);
        const double distance = travel > 0.0 ? plane.cosine.one_minus : plane.cosine.one_plus;
        fill_packs(out, [&](std::size_t pack) {
            return multiply_add(simd::broadcast(residue),
                                reciprocal(times_i(family.rate(pack)) + distance), out.pack(pack));
        });
    }
}

void Response::add_line_sources(std::size_t interval, double travel) {
    const Family& family = modes->family(edges->family(interval));
    const std::size_t edge = travel > 0.0 ? interval : edges->right_end(interval);
    const View out = (travel > 0.0 ? rightward : leftward)[interval];
    for (const LineTerm& source : sources) {
        source.add_to(out, *edges, edge, family, travel);
    }
    if (const auto& kernel = modes->family(edges->family_at(edge)).kernel) {
        const ConstView ratio =
            (family.kernel ? kernel->ratios().from_strip : kernel->ratios().from_gap).view();
        fill_packs(out, [&](std::size_t pack) {
            return multiply_add(ratio.pack(pack), out.pack(pack),
                                sum_of_poles(arrivals(edge).back(), travel, family.rate(pack)));
        });
    }
}

void Response::find_source_poles() {
    source_poles_ = Matrix(modes->family(1).size(), edges->positions.size());
    for (std::size_t edge = 0; edge < edges->positions.size(); ++edge) {
        detail::checkpoint();
        const Family& family = modes->family(edges->family_at(edge));
        const double side = edges->side(edge);
        const View out = source_poles_.view().column(edge);
        for (const LineTerm& source : sources) {
            source.add_to(out, *edges, edge, family, -side);
        }
        const ConstView residues = family.kernel->ratios().residues.view();
        fill_packs(out, [&](std::size_t pack) {
            return select(rows_below(out.rows, pack), side * (residues.pack(pack) * out.pack(pack)),
                          ComplexPack{});
        });
    }
}

Arrivals Response::arrivals(std::size_t edge) const {
    const auto from = [&](double travel, const ModeVectors& residues) {
        const auto interval = edges->behind(edge, travel);
        return interval ? Arrival{.family = &modes->family(edges->family(*interval)),
                                  .residues = residues[*interval],
                                  .count = modes->count(*interval),
                                  .travel = travel}
                        : Arrival{};
    };
    Arrivals all{from(1.0, rightward), from(-1.0, leftward), Arrival{}};
    if (source_poles_.rows() > 0) {
        all.back() = {.family = &modes->family(edges->family_at(edge)),
                      .residues = source_poles_.view().column(edge),
                      .count = source_poles_.rows(),
                      .travel = -edges->side(edge)};
    }
    return all;
}

ComplexPack Response::rational_part(std::size_t edge, double travel, ComplexPack t) const {
    ComplexPack sum{};
    for (const Arrival& arrival : arrivals(edge)) {
        sum += sum_of_poles(arrival, travel, t);
    }
    for (const PlaneSource& plane : planes) {
        const double distance = travel > 0.0 ? plane.cosine.one_minus : plane.cosine.one_plus;
        sum += travel * plane.residue(*edges, edge) * reciprocal(times_i(t) + distance);
    }
    return sum;
}

Response::Radiating Response::find_radiating() const {
    const std::size_t count = edges->positions.size();
    const std::size_t all = modes->family(1).size();
    Radiating found{.from_gap = Matrix(modes->most(), count),
                    .from_strip = Matrix(sources.empty() ? modes->most() : all, count),
                    .onto_strip = Matrix(all, count)};
    for (std::size_t edge = 0; edge < count; ++edge) {
        detail::checkpoint();
        const Family& family = modes->family(edges->family_at(edge));
        const Kernel::Ratios& ratios = family.kernel->ratios();
        const double side = edges->side(edge);
        for (const Arrival& arrival : arrivals(edge)) {
            const bool gap = arrival.travel == side;
            const View out = (gap ? found.from_gap : found.from_strip)
                                 .view()
                                 .column(edge)
                                 .corner(arrival.count, 1);
            const ConstView ratio = (gap ? ratios.from_gap : ratios.from_strip).view();
            fill_packs(out, [&](std::size_t pack) {
                return multiply_add(ratio.pack(pack), arrival.residues.pack(pack), out.pack(pack));
            });
        }
        fill_packs(found.onto_strip.view().column(edge), [&](std::size_t pack) {
            return side * (ratios.residues.view().pack(pack) *
                           rational_part(edge, side, family.rate(pack)));
        });
    }
    return found;
}

Arrivals Response::radiating(std::size_t edge) const {
    const Arrivals arrived = arrivals(edge);
    if (edges->is_perfect()) {
        return arrived;
    }
    const Radiating& found = radiating_.get([&] { return find_radiating(); });
    const Family* family = &modes->family(edges->family_at(edge));
    const double side = edges->side(edge);
    const std::size_t gap = side > 0.0 ? 0 : 1;
    return {Arrival{.family = arrived[gap].family,
                    .residues = found.from_gap.view().column(edge),
                    .count = arrived[gap].count,
                    .travel = side},
            Arrival{.family = family,
                    .residues = found.from_strip.view().column(edge),
                    .count = std::max(arrived[1 - gap].count, arrived.back().count),
                    .travel = -side},
            Arrival{.family = family,
                    .residues = found.onto_strip.view().column(edge),
                    .count = family->size(),
                    .travel = side}};
}

Complex Response::tip_strength(std::size_t edge) const {
    const auto left = edges->behind(edge, 1.0);
    const auto right = edges->behind(edge, -1.0);
    Complex sum = (left ? sum_of_rows(rightward[*left]) : 0.0) +
                  (right ? sum_of_rows(leftward[*right]) : 0.0);
    for (const PlaneSource& plane : planes) {
        sum += plane.residue(*edges, edge);
    }
    return sum;
}

double Response::total_weight(double source_factor) const {
    double total = 0.0;
    for (const PlaneSource& plane : planes) {
        total += std::abs(plane.weight);
    }
    for (const LineTerm& source : sources) {
        total += source_factor * std::abs(source.weight);
    }
    return total;
}

Complex Response::radiating_strength(std::size_t edge) const {
    const auto& kernel = modes->family(edges->family_at(edge)).kernel;
    return kernel ? kernel->ratio_limit() *
                        (tip_strength(edge) + sum_of_rows(arrivals(edge).back().residues))
                  : tip_strength(edge);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
