#include "panels/incident.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

Complex reflection(const Material& ground, double sine) {
    const std::optional<Complex> admittance = finite_admittance(ground);
    if (!admittance) {
        return -1.0;
    }
    return *admittance == 0.0 ? 1.0 : (sine - *admittance) / (sine + *admittance);
}

IncidentWaves::IncidentWaves(std::shared_ptr<const Outline> outline, detail::IncidentSum terms,
                             double decay)
    : outline_(std::move(outline)),
      terms_(std::move(terms)),
      kernels_(kernels_for(outline_->layout->ground, outline_->k, decay)) {
    const Point origin = outline_->origin;
    double largest = std::numeric_limits<double>::min();
    for (const detail::IncidentTerm& term : terms_) {
        largest = std::max(largest, std::abs(term.weight));
    }
    scale_ = std::ldexp(1.0, std::ilogb(largest));
    for (auto& [weight, wave] : terms_) {
        weight /= scale_;
        if (const auto* direction = std::get_if<Direction>(&wave)) {
            weight *=
                std::polar(1.0, outline_->k * (direction->x * origin.x + direction->y * origin.y));
        } else {
            sources_.push_back(std::get<Point>(wave));
        }
    }
}

/// from(point) gives the vectors from a point to the targets.
template <class From>
FieldPack IncidentWaves::evaluate(const From& from, bool gradient, FieldPack* direct,
                                  simd::Pack* envelope) const {
    const std::optional<Material>& ground = outline_->layout->ground;
    FieldPack total{};
    const auto add = [&](Complex weight, const FieldPack& wave, bool mirrored) {
        total.add(weight, wave, mirrored);
        if (!mirrored && direct != nullptr) {
            direct->add(weight, wave, false);
            *envelope += std::abs(weight) * simd::sqrt(norm(wave.u));
        }
    };
    for (const detail::IncidentTerm& term : terms_) {
        if (const auto* direction = std::get_if<Direction>(&term.wave)) {
            const std::array<simd::Pack, 2> offset = from(outline_->origin);
            const auto plane = [&](double side) {
                const simd::ComplexPack u =
                    simd::cis(direction->x * offset[0] + side * direction->y * offset[1]);
                return FieldPack{
                    .u = u, .x = direction->x * times_i(u), .y = direction->y * times_i(u)};
            };
            add(term.weight, plane(1.0), false);
            if (ground) {
                add(term.weight * reflection(*ground, std::abs(direction->y)), plane(-1.0), true);
            }
            continue;
        }
        const auto [x, y] = std::get<Point>(term.wave);
        for (const Kernel& kernel : kernels_) {
            const double side = kernel.mirrored ? -1.0 : 1.0;
            const auto [dx, dy] = from({.x = x, .y = side * y});
            const Terms terms =
                kernel.at(dx, side * dy, {.x = 1, .y = 0}, {.x = 0, .y = 1}, gradient);
            add(kernel.sign * term.weight, {.u = terms.value, .x = terms.along, .y = terms.across},
                kernel.mirrored);
        }
    }
    return total;
}

FieldPack IncidentWaves::at(simd::Pack x, simd::Pack y, bool gradient) const {
    const double k = outline_->k;
    return evaluate([&](Point point) { return std::array{k * (x - point.x), k * (y - point.y)}; },
                    gradient, nullptr, nullptr);
}

std::vector<double> IncidentWaves::add_load(const Mesh& mesh, const algebra::View& column,
                                            bool is_beam) const {
    const double k = outline_->k;
    std::vector<double> amplitudes;
    double peak = 0.0;
    algebra::Storage memory(algebra::doubles_for(detail::most_gauss_nodes, 2) +
                            algebra::doubles_for(most_polynomials, 1));
    for (std::size_t index = 0; index < mesh.panels.size(); ++index) {
        detail::checkpoint();
        const Panel& panel = mesh.panels[index];
        double ellipse = unbounded;
        for (const Point source : sources_) {
            const Local at = panel.locate(source, k);
            ellipse = std::min(ellipse, ellipse_through(at.along, at.across, panel.length));
        }
        // A small scatterer answers to the wave's first derivatives, however small they are.
        const double wanted = panel.resolution.terms(ellipse) + 3;
        const std::size_t count = std::min(rule_sizes[rule_index(wanted)],
                                           panel.at_vertex ? most_vertex_nodes : rule_sizes.back());
        const std::vector<double>& nodes = detail::gauss_legendre(count).nodes;
        const auto values = algebra::View::over(memory.data(), count, 2);
        double least = unbounded;
        for (std::size_t pack = 0; pack < values.packs(); ++pack) {
            const simd::Pack along = panel.length / 2 *
                                     (1.0 + simd::gather(pack * simd::width, count,
                                                         [&](std::size_t n) { return nodes[n]; }));
            FieldPack direct{};
            simd::Pack envelope{};
            const FieldPack wave = evaluate(
                [&](Point point) {
                    const auto [x, y] = panel.start_from(point, k);
                    return std::array{static_cast<double>(x) + along * panel.direction.x,
                                      static_cast<double>(y) + along * panel.direction.y};
                },
                true, &direct, &envelope);
            values.column(sigma).set_pack(pack, wave.u);
            values.column(mu).set_pack(
                pack, panel.length * (panel.tie * wave.u -
                                      (panel.normal.x * wave.x + panel.normal.y * wave.y)));
            least = std::min(least, -simd::largest(-envelope));
            const double reach = std::min(1.0, outline_->diameter);
            peak = std::max(
                peak, std::sqrt(simd::largest(norm(direct.u) +
                                              reach * reach * (norm(direct.x) + norm(direct.y)))));
        }
        amplitudes.push_back(least);
        for (const Jump jump : {sigma, mu}) {
            const Space space = panel.spaces[jump];
            if (space.count == 0) {
                continue;
            }
            const auto load = algebra::View::over(
                memory.data() + algebra::doubles_for(detail::most_gauss_nodes, 2), space.count, 1);
            std::fill_n(load.data, algebra::doubles_for(space.count, 1), 0.0);
            const Sampled& weights = shape_weights(space.family, count);
            add_product(load, 1.0, jump == sigma ? weights.slopes : weights.values,
                        values.column(jump));
            for (const auto [shape, unknown, sign] : mesh.shares[index][jump]) {
                column.add(unknown, 0, sign * load(shape));
            }
        }
    }
    // Waves may cancel on all the walls, as those of a dipole do. A beam is measured at its focus.
    for (double& amplitude : amplitudes) {
        amplitude = is_beam ? amplitude : std::min(amplitude, peak);
    }
    return amplitudes;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
