#include "edge/far_field.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// A strip shorter than this is sampled. Its innermost samples then lie beyond |xi| = 1.4.
constexpr double short_length = 0.2;
/// Samples span |xi - centre| l up to this, over which sixteen of them interpolate to 1e-15.
constexpr double sampled_phase = 3.0;

/// Raises the counts to cover the intervals on both sides of a strip's edges.
void cover(std::array<std::size_t, 2>& counts, const Response& response, const EdgeRange& strip) {
    const Edges& edges = *response.edges;
    for (std::size_t interval = std::max<std::size_t>(strip.first, 1) - 1;
         interval < std::min(strip.end, edges.intervals()); ++interval) {
        std::size_t& count = counts[edges.family(interval)];
        count = std::max(count, response.modes->count(interval));
    }
}

template <std::size_t Count>
ComplexPack chebyshev_sum(const std::array<Complex, Count>& coefficients, Pack x) {
    ComplexPack next{};
    ComplexPack after{};
    for (std::size_t n = Count - 1; n > 0; --n) {
        const ComplexPack current = 2.0 * x * next + (simd::broadcast(coefficients[n]) - after);
        after = next;
        next = current;
    }
    return x * next + (0.5 * simd::broadcast(coefficients[0]) - after);
}

}  // namespace

FarField::FarField(const Response& response) : response_(response), edges_(*response.edges) {
    if (const auto& plane = response.plane) {
        differences_ = {
            DividedDifference(*response.modes, plane->cosine.one_minus, plane->factors[0]),
            DividedDifference(*response.modes, plane->cosine.one_plus, plane->factors[1])};
    }
    Transform transform(response, differences_);
    for (std::size_t index = 0; index < edges_.strips; ++index) {
        const EdgeRange strip = edges_.of_strip(index);
        const std::optional<double> centre = window_centre(strip);
        if (centre) {
            detail::checkpoint();
            windows_.push_back(sample(transform, index, *centre));
        }
        if (!centre || !windows_.back().covers_every_direction()) {
            cover(counts_, response, strip);
        }
    }
}

std::optional<double> FarField::window_centre(const EdgeRange& strip) const {
    if (!strip.is_finite()) {
        return std::nullopt;
    }
    if (edges_.length(strip.first) < short_length) {
        return 0.0;
    }
    const auto& plane = response_.plane;
    if (!edges_.soft && plane && std::abs(plane->direction.y) < response_.modes->grazing_angle()) {
        return std::copysign(1.0, plane->direction.x);
    }
    return std::nullopt;
}

FarField::Window FarField::sample(Transform& transform, std::size_t index, double centre) const {
    const EdgeRange strip = edges_.of_strip(index);
    Window window{.strip = index,
                  .centre = centre,
                  .radius = sampled_phase / edges_.length(strip.first),
                  .coefficients = {}};
    std::array<std::size_t, 2> counts{};
    cover(counts, response_, strip);
    std::array<ComplexPack, samples> sums{};
    for (std::size_t first = 0; first < samples; first += simd::width) {
        const Pack x = simd::sincos(simd::gather(first, samples, [](std::size_t n) {
                           return std::numbers::pi / samples * (static_cast<double>(n) + 0.5);
                       })).cosine;
        const Pack offset = window.radius * x;
        transform.move_to({.xi = centre + offset,
                           .one_minus = (1 - centre) - offset,
                           .one_plus = (1 + centre) + offset},
                          counts);
        const ComplexPack values = transform.of_strip(strip);
        Pack polynomial = simd::broadcast(1.0);
        Pack previous = x;
        for (ComplexPack& sum : sums) {
            sum += polynomial * values;
            previous = std::exchange(polynomial, 2.0 * x * polynomial - previous);
        }
    }
    for (std::size_t n = 0; n < samples; ++n) {
        window.coefficients[n] = simd::sum(sums[n]) * (2.0 / samples);
    }
    return window;
}

ComplexPack FarField::through_window(const Window& window, const Transform& transform) const {
    const auto& [xi, one_minus, one_plus] = transform.cosine();
    const Pack offset = window.centre == 0.0 ? xi : window.centre > 0.0 ? -one_minus : one_plus;
    const Mask inside = simd::abs(offset) <= window.radius;
    const ComplexPack series = chebyshev_sum(window.coefficients, offset / window.radius);
    if (window.covers_every_direction() || simd::all(inside)) {
        return series;
    }
    return select(inside, series, transform.of_strip(edges_.of_strip(window.strip)));
}

ComplexPack FarField::sum_of_strips(const Transform& transform) const {
    // Positions are taken from the middle, so that the strips share most of their rounding.
    const std::vector<double>& positions = edges_.positions;
    const double middle = positions.front() / 2 + positions.back() / 2;
    auto window = windows_.begin();
    ComplexPack sum{};
    for (std::size_t index = 0; index < edges_.strips; ++index) {
        const EdgeRange strip = edges_.of_strip(index);
        const double centre =
            edges_.k * ((positions[strip.first] - middle) + (positions[strip.end - 1] - middle)) /
            2;
        const ComplexPack value = window != windows_.end() && window->strip == index
                                      ? through_window(*window++, transform)
                                      : transform.of_strip(strip);
        sum = multiply_add(value, simd::cis(-centre * transform.shift()), sum);
    }
    return sum * simd::cis(-(edges_.k * middle) * transform.shift());
}

ComplexPack FarField::with_infinite_strips(ComplexPack far_field, ComplexPack transform,
                                           const Transform& at, Pack xi, Pack sine) const {
    // By reciprocity, a wave that leaves over an infinite strip is treated as one that arrives
    // over it: the true factor replaces the discrete one, and a source gains its image.
    const Mask leftward = xi <= 0.0;
    const Mask over = (edges_.all.infinite_left ? leftward : Mask{}) |
                      (edges_.all.infinite_right ? ~leftward : Mask{});
    const ComplexPack corrected = transform / select(leftward, at.factors()[1], at.factors()[0]);
    const Pack root = simd::sqrt(1.0 + simd::abs(xi));
    ComplexPack value = edges_.soft ? (-simd::abs(sine) / root) * corrected
                                    : simd::copysign(root, sine) * times_i(corrected);
    if (!response_.plane) {
        const auto [x, y] = response_.source;
        const Pack parity =
            edges_.soft ? simd::broadcast(-1.0)
                        : simd::copysign(simd::broadcast(1.0), sine) * std::copysign(1.0, y);
        value += parity * simd::cis(edges_.k * (simd::abs(y * sine) - x * xi));
    }
    return select(over, value, far_field);
}

void FarField::evaluate(std::span<const Direction> directions, std::span<Complex> out) const {
    Transform transform(response_, differences_);
    for (std::size_t first = 0; first < directions.size(); first += simd::width) {
        const std::size_t end = std::min(first + simd::width, directions.size());
        const Pack xi = simd::gather(first, end, [&](std::size_t n) { return directions[n].x; });
        const Pack sine = simd::gather(first, end, [&](std::size_t n) { return directions[n].y; });
        transform.move_to(Cosine<Pack>::of(xi, sine), counts_);
        const ComplexPack sum = sum_of_strips(transform);
        ComplexPack values = edges_.soft ? -sum : sine * times_i(sum);
        if (!edges_.all.is_finite()) {
            values = with_infinite_strips(values, sum, transform, xi, sine);
        }
        for (std::size_t n = first; n < end; ++n) {
            out[n] = values[n - first];
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
