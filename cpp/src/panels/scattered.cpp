#include "panels/scattered.hpp"

#include <utility>

#include "panels/assembly.hpp"
#include "panels/many_fields.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using simd::Pack;

void write(const detail::FieldBlock& block, std::size_t first, const FieldPack& values, double k,
           simd::Mask singular) {
    for (std::size_t n = first; n < std::min(first + simd::width, block.u.size()); ++n) {
        block.u[n] = values.u[n - first];
        if (!block.du_dx.empty()) {
            block.du_dx[n] = singular[n - first] != 0 ? unbounded : k * values.x[n - first];
            block.du_dy[n] = singular[n - first] != 0 ? unbounded : k * values.y[n - first];
        }
    }
}

}  // namespace

Coefficients coefficients_of(const Mesh& mesh, std::size_t panel, const algebra::ConstView& column,
                             double scale) {
    Coefficients coefficients;
    for (const Jump jump : {sigma, mu}) {
        coefficients[jump].resize(mesh.panels[panel].spaces[jump].count);
        for (const auto [shape, unknown, sign] : mesh.shares[panel][jump]) {
            coefficients[jump][shape] += scale * sign * column(unknown);
        }
    }
    return coefficients;
}

Scattered::Scattered(std::shared_ptr<const Mesh> mesh, IncidentWaves incident,
                     const algebra::ConstView& column, double far_field_error,
                     std::optional<Shortfall> shortfall)
    : mesh_(std::move(mesh)),
      incident_(std::move(incident)),
      kernels_(kernels_for(mesh_->outline->layout->ground, mesh_->outline->k, mesh_->decay)),
      far_field_error_(far_field_error),
      shortfall_(std::move(shortfall)) {
    for (std::size_t index = 0; index < mesh_->panels.size(); ++index) {
        layers_.emplace_back(mesh_->panels[index],
                             coefficients_of(*mesh_, index, column, incident_.scale()));
    }
}

void Scattered::field(const detail::FieldBlock& block) const {
    const Outline& outline = *mesh_->outline;
    // NOLINTNEXTLINE(modernize-make-unique): unset
    const std::unique_ptr<Terms[]> room(new Terms[detail::most_gauss_nodes]);
    for (std::size_t first = 0; first < block.x.size(); first += simd::width) {
        detail::checkpoint();
        const Points points = points_of(*mesh_, block.x, block.y, first, !block.du_dx.empty());
        FieldPack total{};
        for (const Kernel& kernel : kernels_) {
            FieldPack wave{};
            for (std::size_t segment = 0; segment < outline.laws.size(); ++segment) {
                const SegmentTargets targets = targets_for(
                    outline, outline.layout->segments[segment], points, kernel.mirrored);
                for (std::size_t index = mesh_->first_panels[segment];
                     index < mesh_->first_panels[segment + 1]; ++index) {
                    layers_[index].add_field(kernel, targets, !block.du_dx.empty(),
                                             {room.get(), detail::most_gauss_nodes}, wave);
                }
            }
            total.add(kernel.sign, wave, kernel.mirrored);
        }
        write(block, first, total, outline.k, points.singular);
    }
}

bool Scattered::add_fields(std::span<const detail::WaveRow> rows, std::span<const double> x,
                           std::span<const double> y) const {
    const auto own = [](const detail::WaveRow& row) -> const Scattered& {
        return dynamic_cast<const Scattered&>(*row.wave);
    };
    // Waves whose checks ended at different stages have different meshes.
    for (std::vector left(rows.begin(), rows.end()); !left.empty();) {
        const Mesh* mesh = own(left.front()).mesh_.get();
        const auto has_mesh = [&](const detail::WaveRow& row) {
            return own(row).mesh_.get() == mesh;
        };
        std::vector<LayeredWave> waves;
        for (const detail::WaveRow& row : left) {
            if (has_mesh(row)) {
                waves.push_back({.layers = &own(row).layers_, .out = row.out});
            }
        }
        add_many_fields(*mesh,
                        kernels_for(mesh->outline->layout->ground, mesh->outline->k, mesh->decay),
                        waves, x, y);
        std::erase_if(left, has_mesh);
    }
    return true;
}

void Scattered::incident_field(const detail::FieldBlock& block) const {
    const std::size_t count = block.x.size();
    for (std::size_t first = 0; first < count; first += simd::width) {
        const Pack x = simd::gather(first, count, [&](std::size_t n) { return block.x[n]; });
        const Pack y = simd::gather(first, count, [&](std::size_t n) { return block.y[n]; });
        if (incident_.is_sum()) {
            detail::checkpoint();
        }
        simd::Mask at_source{};
        const double least = 1e-150 / mesh_->outline->k;
        for (const Point source : incident_.sources()) {
            at_source |= simd::abs(x - source.x) + simd::abs(y - source.y) < least;
        }
        FieldPack wave{};
        wave.add(incident_.scale(), incident_.at(x, y, !block.du_dx.empty()), false);
        wave.u = select(at_source, simd::broadcast(Complex(unbounded)), wave.u);
        write(block, first, wave, mesh_->outline->k, at_source);
    }
}

void Scattered::far_field(std::span<const Direction> directions, std::span<Complex> out) const {
    const Outline& outline = *mesh_->outline;
    const std::optional<Material>& ground = outline.layout->ground;
    const std::size_t count = directions.size();
    for (std::size_t first = 0; first < count; first += simd::width) {
        const Pack x = simd::gather(first, count, [&](std::size_t n) { return directions[n].x; });
        const Pack y = simd::gather(first, count, [&](std::size_t n) { return directions[n].y; });
        simd::ComplexPack direct{};
        simd::ComplexPack reflected{};
        for (const Layer& layer : layers_) {
            direct += layer.far_field(x, y, outline.origin, outline.k);
            if (ground) {
                reflected += layer.far_field(x, -y, outline.origin, outline.k);
            }
        }
        for (std::size_t n = first; n < std::min(first + simd::width, count); ++n) {
            const auto [cosine, sine] = directions[n];
            const Complex echo = ground ? reflection(*ground, sine) * reflected[n - first] : 0.0;
            out[n] =
                (direct[n - first] + echo) *
                std::polar(1.0, -outline.k * (cosine * outline.origin.x + sine * outline.origin.y));
        }
    }
}

detail::Jumps Scattered::jumps(std::size_t segment, double from_start, double to_end) const {
    const Outline& outline = *mesh_->outline;
    const Law& law = outline.laws[segment];
    const std::span<const Panel> panels = mesh_->panels_of(segment);
    if (panels.empty()) {
        return {};
    }
    const std::array along{outline.k * from_start, -outline.k * to_end};
    const auto found = std::ranges::partition_point(
        panels.first(panels.size() - 1),
        [&](const Panel& panel) { return along[panel.end.vertex] > panel.end.along; });
    const Layer& layer =
        layers_[mesh_->first_panels[segment] + static_cast<std::size_t>(found - panels.begin())];
    const Panel& panel = layer.panel();
    const double x = std::clamp(
        panel.sense * (along[panel.start.vertex] - panel.start.along) / panel.length, 0.0, 1.0);
    const bool at_vertex = panel.at_vertex && x < at_the_vertex;
    std::array<Complex, 2> jump{};
    std::array<double, most_polynomials> values{};
    std::array<double, most_polynomials> slopes{};
    for (const Jump which : {sigma, mu}) {
        const std::vector<Complex>& coefficients = layer.coefficients()[which];
        if (!coefficients.empty()) {
            const double least = which == sigma ? beside_the_vertex : at_the_vertex;
            evaluate_shapes(panel.spaces[which], at_vertex ? least : x, values.data(),
                            slopes.data());
        }
        for (std::size_t j = 0; j < coefficients.size(); ++j) {
            jump[which] +=
                coefficients[j] * (which == sigma ? slopes[j] / panel.length : values[j]);
        }
    }
    const auto mix = [&](Mixture of) { return of.sigma * jump[sigma] + of.mu * jump[mu]; };
    const detail::Segment& own = outline.layout->segments[segment];
    const bool is_singular =
        at_vertex && law.has_sigma && law.a == 0.0 &&
        !outline.vertices[panel.start.vertex == 0 ? own.start : own.end].is_regular;
    const Complex slope = panel.tie == law.tie ? mix(law.normal_derivative) : jump[sigma];
    return {.of_field = mix(law.field),
            .of_normal_derivative = is_singular ? unbounded : outline.k * slope};
}

double Scattered::absorption() const {
    double total = 0.0;
    for (const Layer& layer : layers_) {
        const Coefficients& coefficients = layer.coefficients();
        for (const auto& [conductance, mixture] : mesh_->law(layer.panel()).losses) {
            const std::array factors{mixture.sigma, mixture.mu};
            for (const Jump row : {sigma, mu}) {
                for (const Jump column : {sigma, mu}) {
                    const Complex factor = conductance * std::conj(factors[row]) * factors[column];
                    if (factor == 0.0 || coefficients[row].empty() ||
                        coefficients[column].empty()) {
                        continue;
                    }
                    const Mass mass(layer.panel(), row, column);
                    Complex sum;
                    for (std::size_t j = 0; j < coefficients[column].size(); ++j) {
                        for (std::size_t i = 0; i < coefficients[row].size(); ++i) {
                            sum += mass(i, j) * algebra::times(std::conj(coefficients[row][i]),
                                                               coefficients[column][j]);
                        }
                    }
                    total += (factor * sum).real();
                }
            }
        }
    }
    return std::max(total, 0.0) / mesh_->outline->k;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
