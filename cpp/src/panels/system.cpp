#include "panels/system.hpp"

#include <numbers>
#include <utility>

#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "panels/assembly.hpp"
#include "panels/scattered.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

constexpr std::size_t probe_count = 24;
constexpr double unit_rounding = 0x1p-53;

algebra::Matrix make_probes(const Mesh& mesh) {
    using std::numbers::pi;
    const double range = mesh.outline->layout->ground ? pi : 2 * pi;
    algebra::Matrix probes(probe_count, mesh.unknowns);
    algebra::Matrix loads(mesh.unknowns, probe_count);
    detail::parallel_for(
        probe_count, 1e-7 * static_cast<double>(mesh.unknowns), [&](std::size_t n) {
            // Off the axes, on which symmetric scenes have their zeros.
            const double angle = range * (static_cast<double>(n) + 0.382) / probe_count;
            const Direction from{.x = -std::cos(angle), .y = -std::sin(angle)};
            const IncidentWaves wave(mesh.outline, {{.weight = 1.0, .wave = from}}, mesh.decay);
            wave.add_load(mesh, loads.view().column(n), false);
        });
    for (std::size_t unknown = 0; unknown < mesh.unknowns; ++unknown) {
        for (std::size_t n = 0; n < probe_count; ++n) {
            probes.set(n, unknown, loads(unknown, n));
        }
    }
    return probes;
}

/// The load that errors of the given size in the matrix could make of a solution. One part is in
/// step with the solution, as they would be at a resonance. The other reaches the resonances that
/// the wave does not.
void set_noise(const algebra::View& load, const algebra::ConstView& solution,
               const std::vector<double>& scales, double size) {
    double squares = 0.0;
    for (std::size_t row = 0; row < scales.size(); ++row) {
        squares += scales[row] * scales[row] * std::norm(solution(row));
    }
    const double typical = std::sqrt(squares / static_cast<double>(scales.size()));
    constexpr Complex turn(-0.7373688780783197, 0.6754902942615238);  // by the golden angle
    Complex step = 1.0;
    Complex phase = 1.0;
    for (std::size_t row = 0; row < scales.size(); ++row) {
        step = algebra::times(step, turn);
        phase = algebra::times(phase, step);
        load.set(row, 0,
                 size * scales[row] * (scales[row] * std::conj(solution(row)) + typical * phase));
    }
}

/// A bound on the field that a panel's jumps make beside it. That of sigma is as large as the
/// integral of sigma, which has the same coefficients in the shapes themselves.
double field_size(const Panel& panel, const Coefficients& coefficients) {
    double total = 0.0;
    for (const Jump jump : {sigma, mu}) {
        const std::vector<Complex>& own = coefficients[jump];
        double squares = 0.0;
        for (std::size_t shape = 0; shape < own.size(); ++shape) {
            double size = shape_size(panel.spaces[jump].family, shape);
            if (jump == mu) {
                size *= 1 + std::abs(panel.tie) *
                                std::min(1.0, panel.length / static_cast<double>(shape + 1));
            }
            squares += size * size * std::norm(own[shape]);
        }
        total += std::sqrt(squares);
    }
    return total;
}

}  // namespace

System::System(std::shared_ptr<const Mesh> mesh) : mesh_(std::move(mesh)) {
    algebra::Triangle matrix = assemble(*mesh_);
    detail::Stage stage("factoring", static_cast<double>(mesh_->unknowns));
    factors_ = algebra::Cholesky(std::move(matrix), [&](double done) { stage.reach(done); });
    probes_ = make_probes(*mesh_);
    noise_ =
        std::exp(-mesh_->decay) + unit_rounding * (factors_.growth() + mesh_->outline->diameter);
}

double System::bytes(double unknowns) {
    // The rest is for the columns being assembled, a row of tiles and the probes.
    constexpr double for_each_unknown = 2e4;
    return algebra::Triangle::bytes(unknowns) + for_each_unknown * unknowns;
}

double System::largest_far_field(const algebra::ConstView& column) const {
    algebra::Matrix values(probe_count, 1);
    set_product(values.view(), probes_.view(), column);
    double largest = 0.0;
    for (std::size_t n = 0; n < probe_count; ++n) {
        largest = std::max(std::abs(values(n)), largest);
    }
    return largest;
}

Errors System::measure(const algebra::ConstView& difference, std::span<const double> amplitudes,
                       double peak) const {
    Errors errors;
    for (std::size_t index = 0; index < mesh_->panels.size(); ++index) {
        const double size =
            field_size(mesh_->panels[index], coefficients_of(*mesh_, index, difference));
        if (size != 0.0 && !(size <= errors.field * amplitudes[index])) {
            errors.field = std::isnan(size) ? unbounded : size / amplitudes[index];
        }
    }
    const double far_field = largest_far_field(difference);
    errors.far_field = far_field == 0.0 ? 0.0 : far_field / peak;
    return errors;
}

std::vector<Answer> System::solve(std::span<const IncidentWaves* const> waves,
                                  double least_peak) const {
    const std::size_t order = mesh_->unknowns;
    const std::size_t count = waves.size();
    // The solutions, and then their differences from the coarse ones.
    algebra::Matrix both(order, 2 * count);
    const algebra::View solutions = both.view().corner(order, count);
    const algebra::View differences = both.view().block(0, count, order, count);
    std::vector<std::vector<double>> amplitudes;
    amplitudes.reserve(count);
    for (std::size_t n = 0; n < count; ++n) {
        amplitudes.push_back(waves[n]->add_load(*mesh_, solutions.column(n), least_peak > 0.0));
    }
    factors_.forward(solutions);
    for (std::size_t n = 0; n < count; ++n) {
        for (std::size_t row = mesh_->coarse_unknowns; row < order; ++row) {
            differences.set(row, n, solutions(row, n));
        }
    }
    factors_.backward(both.view());

    algebra::Matrix noises(order, count);
    for (std::size_t n = 0; n < count; ++n) {
        set_noise(noises.view().column(n), solutions.column(n), factors_.scales(), noise_);
    }
    factors_.forward(noises.view());
    factors_.backward(noises.view());

    std::vector<Answer> answers;
    for (std::size_t n = 0; n < count; ++n) {
        const double peak =
            std::max(largest_far_field(solutions.column(n)), least_peak / waves[n]->scale());
        answers.push_back({.mesh = mesh_,
                           .unknowns = algebra::Matrix(solutions.column(n)),
                           .of_mesh = measure(differences.column(n), amplitudes[n], peak),
                           .of_rounding = measure(noises.view().column(n), amplitudes[n], peak)});
    }
    return answers;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
