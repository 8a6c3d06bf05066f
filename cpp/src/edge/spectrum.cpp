#include "edge/spectrum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "algebra/fourier.hpp"
#include "base/parallel.hpp"
#include "base/resources.hpp"
#include "edge/costs.hpp"
#include "edge/pieces.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

using algebra::Fourier;
using special::KaiserWindow;
using std::numbers::pi;

/// A short transform has whole packs in each of its quarters.
constexpr std::size_t shortest_transform = 32;
/// Pieces with one size of transform share its factors, so many or so long together at most.
constexpr std::size_t batch_pieces = 64;
constexpr std::size_t batch_samples = std::size_t{1} << 17U;
/// Those factors take as long as so many pieces.
constexpr double factors_as_pieces = 6.0;
/// For each point of the line that has a source.
constexpr double bytes_a_source = 130.0;
constexpr double seconds_a_source = 8e-8;
/// Beside the piece's own transform.
constexpr double seconds_a_sample = 1.5e-8;
constexpr double bytes_a_piece = 1000.0;
constexpr double most_table_bytes = 4e9;

double spacing_for(const Spectrum::Scope& scope) { return pi / (2 * scope.highest); }

/// The sources lie from -reach to reach.
double reach_of(const Edges& edges, double spacing) {
    return std::ceil(edges.span() / (2 * spacing)) + KaiserWindow::most_taps;
}

/// The sources of one piece.
struct Stretch {
    Stretch(const Edges& edges, const Spectrum::Scope& scope, const KaiserWindow& window,
            std::size_t index)
        : piece(index) {
        const EdgeRange range = edges.piece(scope.kind, index);
        const double start = edges.k * (edges.positions[range.first] - edges.middle());
        const double end = edges.k * (edges.positions[range.end - 1] - edges.middle());
        centre = (start + end) / 2;
        first = std::floor(start / spacing_for(scope) - window.half_width());
        count =
            static_cast<std::size_t>(end / spacing_for(scope) + window.half_width() - first) + 2;
        size = std::max(std::bit_ceil(count), shortest_transform);
    }

    std::size_t piece;
    /// From the middle of the screen.
    double centre;
    /// The j of its first source, their number, and the size of its transform.
    double first;
    std::size_t count;
    std::size_t size;
    std::vector<Complex> sources;
};

std::size_t batch_for(std::size_t size) {
    return std::clamp<std::size_t>(batch_samples / size, 1, batch_pieces);
}

/// Finds the sources of some pieces whose transforms have one size.
void find_sources(const Pieces& pieces, const KaiserWindow& window, double spacing, double cosine,
                  std::span<Stretch> batch) {
    const std::size_t size = batch.front().size;
    const std::size_t packs = size / simd::width;
    const double turn = 2 * pi / static_cast<double>(size);
    // The samples keep clear of xi = 1 and -1, where the discrete kernel is least like the true
    // one.
    const double offset = std::abs(std::remainder(spacing / turn, 1.0)) < 0.25 ? 0.5 : 0.0;

    Counts counts;
    for (const Stretch& stretch : batch) {
        pieces.cover(counts, stretch.piece);
    }
    std::vector<Complex> phases(batch.size());
    std::ranges::transform(batch, phases.begin(), [&](const Stretch& stretch) {
        return std::polar(1.0 / static_cast<double>(size), cosine * stretch.centre);
    });
    Transform transform = pieces.transform();
    std::vector<ComplexPack> samples(batch.size() * packs);
    const auto last = static_cast<std::ptrdiff_t>(3 * packs / 4);
    for (std::ptrdiff_t pack = -last; pack < last; ++pack) {
        detail::checkpoint();
        const Pack angle =
            turn * (simd::count_from(pack * static_cast<std::ptrdiff_t>(simd::width)) + offset);
        const Pack xi = angle / spacing;
        const Pack weight = window.transform(angle);
        transform.move_to({.xi = xi, .one_minus = 1.0 - xi, .one_plus = 1.0 + xi}, counts);
        for (std::size_t n = 0; n < batch.size(); ++n) {
            const Stretch& stretch = batch[n];
            const ComplexPack shift = simd::cis(xi * (stretch.first * spacing - stretch.centre));
            samples[n * packs + Fourier::slot(pack, packs)] +=
                phases[n] * ((weight * shift) * pieces.value(stretch.piece, transform));
        }
    }

    // Each lane holds every width-th sample, so the lanes' transforms are turned and added.
    const Fourier fourier(packs);
    const Pack rates = turn * (simd::count_from(0) + offset);
    for (std::size_t n = 0; n < batch.size(); ++n) {
        const std::span own(samples.data() + n * packs, packs);
        fourier.transform(own);
        batch[n].sources.resize(batch[n].count);
        for (std::size_t j = 0; j < batch[n].count; ++j) {
            batch[n].sources[j] =
                simd::sum(own[j & (packs - 1)] * simd::cis(static_cast<double>(j) * rates));
        }
    }
}

}  // namespace

bool Spectrum::is_quicker(const Response& response, const Scope& scope, double seconds) {
    const Edges& edges = *response.edges;
    const double sources = 2 * reach_of(edges, spacing_for(scope));
    if (sources * seconds_a_source > seconds) {
        return false;
    }
    const KaiserWindow window(scope.error, 2.0);
    const auto count = static_cast<double>(scope.end - scope.first);
    double samples = 0.0;
    for (std::size_t piece = scope.first; piece < scope.end; ++piece) {
        const std::size_t size = Stretch(edges, scope, window, piece).size;
        const double sharing = std::min(static_cast<double>(batch_for(size)), count);
        samples += 1.5 * static_cast<double>(size) * (1 + factors_as_pieces / sharing);
    }
    if (samples * (Work(response).piece_seconds() + seconds_a_sample) + sources * seconds_a_source >
        seconds) {
        return false;
    }
    const double bytes = bytes_a_source * sources + bytes_a_piece * count;
    return bytes < detail::least_checked_bytes ||
           bytes < std::min(most_table_bytes, detail::available_memory() / 2);
}

Spectrum::Spectrum(const Response& response, const Scope& scope)
    : scope_(scope),
      cosine_(response.planes.empty() ? 0.0 : response.planes.front().cosine.xi),
      middle_(response.edges->k * response.edges->middle()),
      phase_(std::polar(1.0, cosine_ * middle_)),
      spacing_(spacing_for(scope)),
      smoothing_(scope.error, 2.0),
      size_(std::bit_ceil(static_cast<std::size_t>(4 * reach_of(*response.edges, spacing_)))),
      reading_(scope.error,
               static_cast<double>(size_) / (2 * reach_of(*response.edges, spacing_))) {
    std::vector<Stretch> stretches;
    stretches.reserve(scope.end - scope.first);
    for (std::size_t piece = scope.first; piece < scope.end; ++piece) {
        stretches.emplace_back(*response.edges, scope, smoothing_, piece);
    }
    std::ranges::sort(stretches, {}, [](const Stretch& stretch) {
        return std::pair(stretch.size, stretch.piece);
    });
    std::vector<std::span<Stretch>> batches;
    double samples = 0.0;
    for (std::size_t first = 0, end = 0; first < stretches.size(); first = end) {
        const std::size_t size = stretches[first].size;
        while (end < stretches.size() && stretches[end].size == size &&
               end - first < batch_for(size)) {
            ++end;
        }
        batches.emplace_back(stretches.data() + first, end - first);
        samples += static_cast<double>(size * (end - first));
    }

    const Pieces pieces(response, scope.kind, 3 * scope.highest);
    detail::parallel_for(
        batches.size(),
        2 * samples * Work(response).piece_seconds() / static_cast<double>(batches.size()),
        [&](std::size_t n) { find_sources(pieces, smoothing_, spacing_, cosine_, batches[n]); });

    const double reach = reach_of(*response.edges, spacing_);
    std::vector<Complex> sources(2 * static_cast<std::size_t>(reach) + 1);
    for (const Stretch& stretch : stretches) {
        const auto first = static_cast<std::size_t>(stretch.first + reach);
        for (std::size_t j = 0; j < stretch.count; ++j) {
            sources[first + j] += stretch.sources[j];
        }
    }
    stretches.clear();
    tabulate(sources);
}

void Spectrum::tabulate(const std::vector<Complex>& sources) {
    // Lane l takes the entries l, l + width, ..., as a transform of the sources turned and folded.
    const std::size_t packs = size_ / simd::width;
    const double turn = 2 * pi / static_cast<double>(size_);
    const Pack rates = turn * simd::count_from(0);
    std::vector<ComplexPack> entries(packs);
    Pack scales{};
    for (std::size_t n = 0; n < sources.size(); ++n) {
        const auto j = std::ssize(sources) / 2 - static_cast<std::ptrdiff_t>(n);
        if (n % simd::width == 0) {
            scales = 1.0 / reading_.transform(turn * simd::count_from(-j));
        }
        if (n % detail::block_size == 0) {
            detail::checkpoint();
        }
        entries[Fourier::slot(j, packs)] +=
            (scales[n % simd::width] * sources[n]) * simd::cis(static_cast<double>(j) * rates);
    }
    Fourier(packs).transform(entries);

    const std::size_t half = size_ / 4 + KaiserWindow::most_taps;
    table_.resize(2 * half);
    for (std::size_t n = 0; n < table_.size(); ++n) {
        const std::size_t entry = (n - half) & (size_ - 1);
        table_[n] = entries[entry / simd::width][entry % simd::width];
    }
}

ComplexPack Spectrum::read(Pack xi) const {
    const Pack angle = spacing_ * xi;
    KaiserWindow::Weights weights;
    reading_.weigh(angle * (static_cast<double>(size_) / (2 * pi)), weights);
    ComplexPack values{};
    for (std::size_t lane = 0; lane < simd::width; ++lane) {
        const Complex* const entries =
            table_.data() +
            (std::ssize(table_) / 2 + static_cast<std::ptrdiff_t>(weights.first[lane]));
        Complex sum = 0.0;
        for (std::size_t tap = 0; tap < reading_.taps(); ++tap) {
            sum += weights.values[tap][lane] * entries[tap];
        }
        values.set(lane, sum);
    }
    return (1.0 / smoothing_.transform(angle)) * values;
}

ComplexPack Spectrum::about_origin(Pack xi) const {
    return read(xi) * simd::cis(middle_ * (cosine_ - xi));
}

ComplexPack Spectrum::about_middle(Pack xi) const { return phase_ * read(xi); }

}  // namespace screenwave::SCREENWAVE_ISA::edge
