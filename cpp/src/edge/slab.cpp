#include "edge/slab.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "algebra/fourier.hpp"
#include "base/blocks.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

using algebra::Fourier;
using special::KaiserWindow;
using std::numbers::pi;

constexpr std::size_t height_step = 8;
constexpr std::size_t most_heights = 32;
/// A grid for more waves would take over 100 MB.
constexpr double most_waves = 32768.0;
/// A Gauss-Legendre rule with so many nodes is exact to rounding over so many radians of phase.
constexpr std::size_t rule_nodes = 64;
constexpr double rule_phase = 160.0;

constexpr double seconds_a_wave = 6e-8;
constexpr double seconds_a_wave_at_a_point = 3e-9;
constexpr double seconds_a_cell = 4e-9;
constexpr double seconds_a_point = 3e-8;
constexpr double seconds_a_tap = 2e-10;

/// The range of phase over which so many heights interpolate: 2 (phase/4)^n / n! is the error.
double phase_within(std::size_t heights, double digits) {
    double logarithm = -digits - std::numbers::ln2;
    for (std::size_t n = 2; n <= heights; ++n) {
        logarithm += std::log(static_cast<double>(n));
    }
    return 4 * std::exp(logarithm / static_cast<double>(heights));
}

/// More heights make a point dearer, and the grids cheaper.
std::size_t usual_heights(double digits) {
    return digits < 21 ? 16 : digits < 28 ? 24 : most_heights;
}

/// What multiplies Phi d xi.
ComplexPack green_factor(bool soft, ComplexPack gamma) {
    return (-1 / (4 * pi)) * (soft ? times_i(reciprocal(gamma)) : simd::broadcast(Complex(1.0)));
}

/// The sum over the taps of one lane along each row of a grid, and then over the rows.
SCREENWAVE_INLINE Complex read_grid(const ComplexPack* row, std::size_t stride,
                                    std::span<const Pack> taps, std::size_t lane,
                                    std::span<const Pack> weights) {
    constexpr std::size_t together = height_step / simd::width;
    ComplexPack total{};
    for (std::size_t first = 0; first < weights.size();
         first += together, row += together * stride) {
        std::array<ComplexPack, together> sums{};
        for (std::size_t tap = 0; tap < taps.size(); ++tap) {
            const Pack weight = simd::broadcast(taps[tap][lane]);
#pragma GCC unroll 4
            for (std::size_t n = 0; n < together; ++n) {
                sums[n] = multiply_add(weight, row[n * stride + tap], sums[n]);
            }
        }
        for (std::size_t n = 0; n < together; ++n) {
            total = multiply_add(weights[first + n], sums[n], total);
        }
    }
    return simd::sum(total);
}

}  // namespace

double Slab::thickness(const Band& band) {
    const double digits = band.root_digits * band.root_digits;
    return band.holds_branch_point() ? std::numeric_limits<double>::infinity()
                                     : phase_within(usual_heights(digits), digits) / band.bend;
}

Slab::Slab(const Band& band, std::span<const Target> targets, std::size_t components)
    : band_(band),
      targets_(targets),
      components_(components),
      digits_(band.root_digits * band.root_digits) {
    double end = start_ = targets.front().x + band.tilt * targets.front().y;
    for (const Target& target : targets) {
        start_ = std::min(start_, target.x + band.tilt * target.y);
        end = std::max(end, target.x + band.tilt * target.y);
    }
    const double top = targets.back().y;
    if (band.holds_branch_point()) {
        // The window's steps take as many nodes as a point at the end of the beam would.
        const double distance = std::max(-start_, end) + band.half_beam;
        const double angle = std::acos(std::min(std::abs(band.low), std::abs(band.high)));
        const double rise = std::acosh(std::max(-band.low, band.high));
        const double along = distance * std::sin(angle);
        const double decay = std::min(top * std::sinh(rise), 4 * digits_);
        for (const std::size_t side : {0U, 1U}) {
            const double phase = side == 0
                                     ? angle * (std::max(along, top) + 0.25 * std::min(along, top))
                                     : rise * distance * std::sinh(rise) + decay;
            waves_[side] = rule_nodes * std::ceil(phase / rule_phase);
        }
        return;
    }
    period_ = std::max(band.right(top) + band.tilt * top - start_,
                       end - (band.left(top) + band.tilt * top));
    waves_[0] = 2 * std::floor(period_ * (band.high - band.low) / (4 * pi)) + 1;
    const double phase = band.bend * (top - targets.front().y);
    for (heights_ = height_step; heights_ < usual_heights(digits_); heights_ += height_step) {
        if (phase_within(heights_, digits_) >= phase) {
            break;
        }
    }
    thickness_ = phase_within(heights_, digits_) / band.bend;
}

std::size_t Slab::grid_size() const {
    return std::max<std::size_t>(std::bit_ceil(2 * static_cast<std::size_t>(waves_[0])), 32);
}

double Slab::seconds_one_by_one(double points) const {
    return seconds_a_wave_at_a_point * points * (waves_[0] + waves_[1]) *
           (components_ > 1 ? 1.4 : 1.0);
}

double Slab::seconds_by_grid(double points) const {
    if (heights_ == 0 || waves_[0] > most_waves) {
        return std::numeric_limits<double>::infinity();
    }
    const auto rows = static_cast<double>(heights_ * components_);
    return seconds_a_cell * rows * static_cast<double>(grid_size()) +
           points * (seconds_a_point + seconds_a_tap * rows * digits_ / 2);
}

double Slab::seconds(double points) const {
    // This steers the choice to narrower bands, whose waves take less memory.
    const double penalty = waves_[0] > most_waves ? 100.0 : 1.0;
    return penalty * seconds_a_wave * (waves_[0] + waves_[1]) +
           std::min(seconds_one_by_one(points), seconds_by_grid(points));
}

Slab::Waves Slab::even_waves(const Spectrum& spectrum, bool soft) const {
    const auto count = static_cast<std::size_t>(waves_[0]);
    const double step = 2 * pi / period_;
    const Pack highest = simd::broadcast(spectrum.scope().highest);
    Waves waves;
    for (std::size_t pack = 0; pack < simd::packs_for(count); ++pack) {
        const Pack j =
            simd::min(simd::count_from(pack * simd::width), simd::broadcast(waves_[0] - 1));
        const Pack xi = (band_.low + band_.high) / 2 + step * (j - (waves_[0] - 1) / 2);
        const Pack root = simd::sqrt(simd::abs((1.0 - xi) * (1.0 + xi)));
        const ComplexPack gamma =
            band_.decays() ? ComplexPack{Pack{}, root} : ComplexPack{root, Pack{}};
        // Waves beyond the table have died away below the lowest point.
        const Mask alive = rows_below(count, pack) & (simd::abs(xi) <= highest);
        const ComplexPack phi = spectrum.about_middle(alive ? xi : Pack{});
        waves.xi.push_back(xi);
        waves.gamma.push_back(gamma);
        waves.amplitudes.push_back((alive ? step * band_.window(xi) : Pack{}) *
                                   (phi * green_factor(soft, gamma)));
    }
    return waves;
}

Slab::Waves Slab::waves_round_branch_point(const Spectrum& spectrum, bool soft) const {
    const detail::Rule& rule = detail::gauss_legendre(rule_nodes);
    const double sign = band_.high > 1.0 ? 1.0 : -1.0;
    const double outer = std::min(std::max(-band_.low, band_.high), spectrum.scope().highest);
    const std::array ends{std::acos(std::min(std::abs(band_.low), std::abs(band_.high))),
                          std::acosh(outer)};
    Waves waves;
    for (const std::size_t side : {0U, 1U}) {
        const double half_panel = ends[side] * rule_nodes / (2 * waves_[side]);
        for (std::size_t n = 0; n < static_cast<std::size_t>(waves_[side]); n += simd::width) {
            const std::size_t panel = n / rule_nodes;
            const Pack angle = half_panel * (static_cast<double>(2 * panel + 1) +
                                             simd::load(&rule.nodes[n % rule_nodes]));
            const Pack excess = simd::expm1(angle);
            const Pack sinh = 0.5 * (excess + excess / (1.0 + excess));
            const auto [sine, cosine] = simd::sincos(angle);
            const Pack xi = sign * (side == 0 ? cosine : 1.0 + (excess - sinh));
            const ComplexPack gamma =
                side == 0 ? ComplexPack{sine, Pack{}} : ComplexPack{Pack{}, sinh};
            const Pack weight = half_panel * simd::load(&rule.weights[n % rule_nodes]) *
                                (gamma.re + gamma.im) * band_.window(xi);
            waves.xi.push_back(xi);
            waves.gamma.push_back(gamma);
            waves.amplitudes.push_back(weight *
                                       (spectrum.about_middle(xi) * green_factor(soft, gamma)));
        }
    }
    return waves;
}

void Slab::add_one_by_one(const Waves& waves, std::span<const Target> some,
                          std::span<Complex> sums) const {
    for (const Target& target : some) {
        detail::checkpoint();
        std::array<ComplexPack, 3> total{};
        for (std::size_t pack = 0; pack < waves.xi.size(); ++pack) {
            const ComplexPack gamma = waves.gamma[pack];
            ComplexPack wave = waves.amplitudes[pack];
            if (gamma.im[0] > 0.0) {
                const Pack decay = target.y * gamma.im;
                if (simd::all(decay > digits_)) {
                    continue;
                }
                wave = simd::exp(-decay) * wave;
            }
            wave = wave * simd::cis(target.x * waves.xi[pack] + target.y * gamma.re);
            total[0] += wave;
            if (components_ > 1) {
                total[1] += waves.xi[pack] * times_i(wave);
                total[2] += gamma * times_i(wave);
            }
        }
        for (std::size_t part = 0; part < components_; ++part) {
            sums[components_ * target.index + part] += simd::sum(total[part]);
        }
    }
}

Pack Slab::chebyshev_angles(std::size_t pack) const {
    return (pi / static_cast<double>(heights_)) * (simd::count_from(pack * simd::width) + 0.5);
}

Slab::Grid Slab::make_grid(const Waves& waves, const KaiserWindow& window) const {
    const std::size_t size = grid_size();
    const std::size_t packs = heights_ / simd::width;
    Grid grid{.stride = size + window.taps() + 3, .values = {}};
    grid.values.resize(components_ * packs * grid.stride);

    std::array<Pack, most_heights / simd::width> rises;
    for (std::size_t pack = 0; pack < packs; ++pack) {
        rises[pack] = thickness_ / 2 * (1.0 + simd::sincos(chebyshev_angles(pack)).cosine);
    }
    // The first entry lies half a window before the first point.
    const double turn = 2 * pi / static_cast<double>(size);
    const double first = start_ - (window.half_width() + 1) * period_ / static_cast<double>(size);
    const auto count = static_cast<std::ptrdiff_t>(waves_[0]);
    for (std::size_t n = 0; n < waves.xi.size(); ++n) {
        const auto lowest = static_cast<std::ptrdiff_t>(n * simd::width) - count / 2;
        const Pack j = simd::count_from(lowest);
        const Pack offset = (2 * pi / period_) * j;
        const ComplexPack rest =
            waves.gamma[n] - simd::broadcast(band_.base) - ComplexPack{band_.tilt * offset, Pack{}};
        const ComplexPack amplitudes =
            (1.0 / window.transform(turn * j)) * waves.amplitudes[n] *
            exp(times_i(targets_.front().y * rest +
                        offset * ComplexPack{simd::broadcast(first), Pack{}}));
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            const std::size_t slot =
                Fourier::slot(lowest + static_cast<std::ptrdiff_t>(lane), size);
            for (std::size_t pack = 0; pack < packs; ++pack) {
                const ComplexPack value =
                    band_.decays() ? simd::exp(-rest.im[lane] * rises[pack]) *
                                         simd::broadcast(amplitudes[lane])
                                   : amplitudes[lane] * simd::cis(rest.re[lane] * rises[pack]);
                ComplexPack* const entry = &grid.values[pack * grid.stride + slot];
                *entry = value;
                if (components_ > 1) {
                    entry[packs * grid.stride] = waves.xi[n][lane] * times_i(value);
                    entry[2 * packs * grid.stride] = waves.gamma[n][lane] * times_i(value);
                }
            }
        }
    }
    const Fourier fourier(size);
    for (std::size_t row = 0; row < components_ * packs; ++row) {
        ComplexPack* const values = &grid.values[row * grid.stride];
        fourier.transform({values, size});
        std::copy(values, values + (grid.stride - size), values + size);
    }
    return grid;
}

void Slab::add_from_grid(const Grid& grid, const KaiserWindow& window, std::span<const Target> some,
                         std::span<Complex> sums) const {
    const std::size_t packs = heights_ / simd::width;
    // Chebyshev's points, and their barycentric weights.
    std::array<Pack, most_heights / simd::width> nodes;
    std::array<Pack, most_heights / simd::width> strengths;
    const Pack signs =
        simd::gather(0, simd::width, [](std::size_t n) { return n % 2 == 0 ? 1.0 : -1.0; });
    for (std::size_t pack = 0; pack < packs; ++pack) {
        const auto [sine, cosine] = simd::sincos(chebyshev_angles(pack));
        nodes[pack] = cosine;
        strengths[pack] = signs * sine;
    }
    const double scale = static_cast<double>(grid_size()) / period_;
    for (std::size_t first = 0; first < some.size(); first += simd::width) {
        const Pack x = simd::gather(first, some.size(), [&](std::size_t n) { return some[n].x; });
        const Pack y = simd::gather(first, some.size(), [&](std::size_t n) { return some[n].y; });
        KaiserWindow::Weights taps;
        window.weigh(scale * (x + band_.tilt * y - start_) + (window.half_width() + 1), taps);
        const Pack level = (y - targets_.front().y) * (2 / thickness_) - 1.0;
        ComplexPack carrier = simd::cis((band_.low + band_.high) / 2 * x + band_.base.real() * y);
        if (band_.decays()) {
            carrier = simd::exp(-band_.base.imag() * y) * carrier;
        }
        std::array<ComplexPack, 3> values{};
        Pack totals{};
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            std::array<Pack, most_heights / simd::width> weights;
            Pack total{};
            for (std::size_t pack = 0; pack < packs; ++pack) {
                // The tiny term moves a point off a node.
                weights[pack] =
                    strengths[pack] * simd::reciprocal((level[lane] - nodes[pack]) + 1e-100);
                total += weights[pack];
            }
            totals[lane] = simd::sum(total);
            const ComplexPack* const start =
                &grid.values[static_cast<std::size_t>(taps.first[lane])];
            for (std::size_t part = 0; part < components_; ++part) {
                values[part].set(lane, read_grid(start + part * packs * grid.stride, grid.stride,
                                                 {taps.values.data(), window.taps()}, lane,
                                                 {weights.data(), packs}));
            }
        }
        for (std::size_t part = 0; part < components_; ++part) {
            const ComplexPack value = (1.0 / totals) * carrier * values[part];
            for (std::size_t n = first; n < std::min(first + simd::width, some.size()); ++n) {
                sums[components_ * some[n].index + part] += value[n - first];
            }
        }
    }
}

void Slab::add(const Spectrum& spectrum, bool soft, std::span<Complex> sums) const {
    const Waves waves = band_.holds_branch_point() ? waves_round_branch_point(spectrum, soft)
                                                   : even_waves(spectrum, soft);
    const auto points = static_cast<double>(targets_.size());
    if (seconds_one_by_one(points) <= seconds_by_grid(points)) {
        detail::for_each_block(targets_.size(), seconds_one_by_one(1.0),
                               [&](std::size_t first, std::size_t size) {
                                   add_one_by_one(waves, targets_.subspan(first, size), sums);
                               });
        return;
    }
    const KaiserWindow window(std::exp(-digits_), static_cast<double>(grid_size()) / waves_[0]);
    const Grid grid = make_grid(waves, window);

    // In order along the grid, one point finds in the cache what the last one read.
    constexpr std::size_t entries_a_bin = 16;
    const std::size_t bins = grid_size() / entries_a_bin;
    const double scale = static_cast<double>(bins) / period_;
    const auto bin_of = [&](const Target& target) {
        return static_cast<std::size_t>(scale * (target.x + band_.tilt * target.y - start_));
    };
    std::vector<std::size_t> places(bins + 2);
    for (const Target& target : targets_) {
        ++places[bin_of(target) + 1];
    }
    std::partial_sum(places.begin(), places.end(), places.begin());
    std::vector<Target> ordered(targets_.size());
    for (const Target& target : targets_) {
        ordered[places[bin_of(target)]++] = target;
    }
    detail::for_each_block(ordered.size(), 2 * seconds_a_point,
                           [&](std::size_t first, std::size_t size) {
                               add_from_grid(grid, window, {ordered.data() + first, size}, sums);
                           });
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
