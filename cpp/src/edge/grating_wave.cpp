#include "edge/grating_wave.hpp"

#include <utility>

#include "edge/cell.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

GratingWave::GratingWave(const System& system, Direction direction)
    : edges_(*system.edges()),
      orders_(direction, edges_.k, edges_.period),
      trace_(edges_.soft ? 1.0 : Complex(0.0, direction.y)) {
    const auto [lowest, highest] = orders_.nearest(1.0);
    indices_ = {0, lowest, highest, highest > 0 ? 1 : -1};
    find_special_orders(*system.modes(), edges_.soft);

    std::vector<std::unique_ptr<Response>> responses;
    responses.reserve(specials_.size());
    for (const Special& special : specials_) {
        responses.push_back(std::make_unique<Response>(
            system.edges(), system.modes(),
            std::vector{PlaneSource(edges_, *system.modes(), orders_, indices_[special.probe])},
            std::vector<LineTerm>{}));
    }
    const std::vector<Complex>& phases = responses.front()->planes.front().phases;
    const double last_step = edges_.length(edges_.inner_intervals()) * direction.x;
    solve_closed(system, phases.back() * std::conj(phases.front()) * std::polar(1.0, last_step),
                 responses);
    std::vector<std::array<Complex, probes>> spectra(specials_.size());
    for (std::size_t n = 0; n < specials_.size(); ++n) {
        FarField(*responses[n])
            .at_orders(orders_, indices_[specials_[n].probe], indices_, spectra[n]);
    }
    find_traces(spectra);

    response_ = std::make_unique<Response>(system.edges(), system.modes(),
                                           std::vector<PlaneSource>{}, std::vector<LineTerm>{});
    std::array<Complex, probes> spectrum{};
    for (std::size_t n = 0; n < specials_.size(); ++n) {
        const Complex trace = specials_[n].trace;
        response_->rightward.add(trace, responses[n]->rightward);
        response_->leftward.add(trace, responses[n]->leftward);
        response_->planes.emplace_back(std::move(responses[n]->planes.front())).scale(trace);
        for (std::size_t probe = 0; probe < probes; ++probe) {
            spectrum[probe] += trace * spectra[n][probe];
        }
    }
    for (std::size_t probe = 0; probe < probes; ++probe) {
        probed_[probe] = amplitude(indices_[probe], spectrum[probe]);
    }
}

void GratingWave::find_special_orders(const Modes& modes, bool even) {
    constexpr std::size_t candidates = 3;
    std::array<Complex, 2 * candidates + simd::width> factors;
    for (std::size_t first = 0; first < 2 * candidates; first += simd::width) {
        const Pack arguments = simd::gather(first, 2 * candidates, [&](std::size_t n) {
            const Cosine<double> cosine = orders_.cosine(indices_[n / 2]);
            return n % 2 == 0 ? cosine.one_minus : cosine.one_plus;
        });
        const ComplexPack values = modes.perfect_factor({arguments, Pack{}});
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            factors[first + lane] = values[lane];
        }
    }
    // An order on a surface wave's pole would be a source of any size, so none is added in vain.
    const double allowed = 4 * modes.epsilon() + 4e-15;
    for (std::size_t probe = 0; probe < candidates; ++probe) {
        const Complex kernel = 1.0 / (factors[2 * probe] * factors[2 * probe + 1]);
        const Complex sine = orders_.sine(indices_[probe]);
        const bool is_wrong =
            std::norm(1.0 - (even ? sine * kernel : sine / kernel)) > allowed * allowed;
        if (probe == 0 || (is_wrong && indices_[probe] != 0)) {
            specials_.push_back({.probe = probe, .kernel = kernel, .is_wrong = is_wrong});
        }
    }
}

void GratingWave::find_traces(const std::vector<std::array<Complex, probes>>& spectra) {
    const std::size_t count = specials_.size();
    const Complex scale(0.0, 0.5 / (edges_.k * edges_.period));
    // Each ends with its right-hand side. For so few, a library's LU would take ten times as long.
    std::array<std::array<Complex, 4>, 3> rows{};
    for (std::size_t row = 0; row < count; ++row) {
        const Special& special = specials_[row];
        const Complex sine = orders_.sine(indices_[special.probe]);
        const Complex diagonal = edges_.soft && special.is_wrong ? sine : 1.0;
        const Complex error = edges_.soft ? 1.0 - sine * special.kernel : sine - special.kernel;
        rows[row] = {0.0, 0.0, 0.0, row == 0 ? diagonal * trace_ : 0.0};
        for (std::size_t column = 0; column < count && special.is_wrong; ++column) {
            rows[row][column] = error * scale * spectra[column][special.probe];
        }
        rows[row][row] += diagonal;
    }
    for (std::size_t pivot = 0; pivot < count; ++pivot) {
        std::swap(rows[pivot], *std::ranges::max_element(
                                   std::span(rows).subspan(pivot), {},
                                   [&](const auto& row) { return std::norm(row[pivot]); }));
        const Complex inverse = 1.0 / rows[pivot][pivot];
        std::ranges::for_each(rows[pivot], [&](Complex& entry) { entry *= inverse; });
        for (std::size_t row = 0; row < count; ++row) {
            const Complex factor = row == pivot ? 0.0 : rows[row][pivot];
            for (std::size_t column = pivot; column < 4; ++column) {
                rows[row][column] -= factor * rows[pivot][column];
            }
        }
    }
    for (std::size_t row = 0; row < count; ++row) {
        specials_[row].trace = rows[row].back();
    }
}

Complex GratingWave::amplitude(std::int64_t order, Complex transform) const {
    const Complex half = transform / (2 * edges_.k * edges_.period);
    if (!edges_.soft) {
        return -half;
    }
    const Complex phi(-half.imag(), half.real());
    for (const Special& special : specials_) {
        if (special.is_wrong && indices_[special.probe] == order) {
            return special.trace - (order == 0 ? trace_ : 0.0) - special.kernel * phi;
        }
    }
    const Complex sine = orders_.sine(order);
    return sine.imag() == 0.0 ? -phi / sine.real() : -half / sine.imag();
}

void GratingWave::amplitudes(std::span<const std::int64_t> indices, std::span<Complex> out) const {
    spectrum_.get([&] { return FarField(*response_); }).at_orders(orders_, 0, indices, out);
    for (std::size_t n = 0; n < indices.size(); ++n) {
        out[n] = amplitude(indices[n], out[n]);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
