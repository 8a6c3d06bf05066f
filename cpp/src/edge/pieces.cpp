#include "edge/pieces.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "algebra/chebyshev.hpp"
#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// A strip shorter than this is sampled. Its innermost samples then lie beyond |xi| = 1.4.
constexpr double short_length = 0.2;
/// Samples span |xi - centre| l up to this, over which sixteen of them interpolate to 1e-15.
constexpr double sampled_phase = 3.0;

/// The wavenumber of the strips' surface wave, if it runs this far with next to no loss.
std::optional<double> surface_wave(const Family& family, double length) {
    if (!family.kernel) {
        return std::nullopt;
    }
    const Complex t = family.rates(0);
    return t.real() < 1e-2 * std::min(-t.imag(), 1 / length) ? std::optional(1 - t.imag())
                                                             : std::nullopt;
}

/// Whether any Chebyshev node of a window is close to a pole or to its opposite.
bool touches(double centre, double radius, std::size_t nodes, double pole) {
    const double step = std::numbers::pi / static_cast<double>(nodes);
    for (std::size_t n = 0; n < nodes; ++n) {
        const double node = centre + radius * std::cos(step * (static_cast<double>(n) + 0.5));
        if (std::abs(std::abs(node) - pole) < 1e-3 * radius) {
            return true;
        }
    }
    return false;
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

Pieces::Pieces(const Response& response, PieceKind kind, double highest,
               std::optional<Interval> footprint)
    : response_(response),
      edges_(*response.edges),
      kind_(kind),
      highest_(highest),
      footprint_(footprint),
      differences_(differences_of(response, kind)) {
    const std::vector<double> grazing = grazing_centres();
    std::optional<Transform> transform;
    for (std::size_t index = 0; index < size(); ++index) {
        add_windows(index, grazing, transform);
    }
    // Short pieces have the most modes, and one that a window covers needs none of them.
    if (!edges_.all.is_finite() || std::ranges::none_of(windows_, &Window::covers_all)) {
        for (std::size_t family = 0; family < edges_.families(); ++family) {
            const Family& modes = response.modes->family(family);
            counts_[family] =
                modes.kernel && !response.sources.empty() ? modes.size() : modes.count;
        }
        return;
    }
    for (std::size_t index = 0; index < size(); ++index) {
        const std::span<const Window> own = windows_of(index);
        if (own.empty() || !own.front().covers_all) {
            cover(counts_, index);
        }
    }
}

void Pieces::cover(Counts& counts, std::size_t index) const {
    const EdgeRange piece = (*this)[index];
    for (std::size_t edge = piece.first; edge < piece.end; ++edge) {
        std::size_t& own = counts[edges_.family_at(edge)];
        if (!response_.sources.empty()) {
            own = std::max(own, response_.arrivals(edge).back().count);
        }
        for (const double travel : {1.0, -1.0}) {
            if (const auto interval = edges_.behind(edge, travel)) {
                std::size_t& count = counts[edges_.family(*interval)];
                count = std::max(count, response_.modes->count(*interval));
            }
        }
    }
}

std::vector<double> Pieces::grazing_centres() const {
    std::vector<double> centres;
    for (const double centre : {-1.0, 1.0}) {
        const auto grazes = [&](const PlaneSource& plane) {
            return plane.cosine.xi * centre > 0.0 &&
                   std::norm(plane.sine) < std::pow(response_.modes->grazing_angle(), 2);
        };
        if (edges_.soft == (kind_ == PieceKind::openings) && !edges_.is_periodic() &&
            std::ranges::any_of(response_.planes, grazes)) {
            centres.push_back(centre);
        }
    }
    return centres;
}

void Pieces::add_windows(std::size_t index, const std::vector<double>& grazing,
                         std::optional<Transform>& transform) {
    const EdgeRange range = (*this)[index];
    if (!range.is_finite()) {
        return;
    }
    const auto add = [&](double centre) {
        detail::checkpoint();
        if (!transform) {
            transform.emplace(response_, kind_, differences_, footprint_);
        }
        windows_.push_back(sample(*transform, index, centre));
    };
    const double length = edges_.length(range.first);
    if (length < short_length) {
        add(0.0);
    } else {
        std::ranges::for_each(grazing, add);
    }
    const Family& family = response_.modes->family(edges_.family_at(range.first));
    if (const auto wavenumber = surface_wave(family, length); wavenumber && highest_ > 1.0) {
        add(*wavenumber);
        add(-*wavenumber);
    }
}

Pieces::Window Pieces::sample(Transform& transform, std::size_t index, double centre) const {
    const EdgeRange range = (*this)[index];
    const double length = edges_.length(range.first);
    double radius = sampled_phase / length;
    // The terms have poles at a surface wave's wavenumber, which the samples must keep clear of.
    if (const auto pole =
            surface_wave(response_.modes->family(edges_.family_at(range.first)), length)) {
        for (int move = 0; move < 8 && touches(centre, radius, samples, *pole); ++move) {
            radius *= 0.97;
        }
    }
    Window window{.piece = index,
                  .centre = centre,
                  .radius = radius,
                  .covers_all = radius >= highest_ + std::abs(centre),
                  .coefficients = {}};
    Counts counts;
    cover(counts, index);
    std::array<ComplexPack, samples> sums{};
    for (std::size_t first = 0; first < samples; first += simd::width) {
        const Pack x = simd::sincos(simd::gather(first, samples, [](std::size_t n) {
                           return algebra::chebyshev_angle(n, samples);
                       })).cosine;
        const Pack offset = window.radius * x;
        transform.move_to({.xi = centre + offset,
                           .one_minus = (1 - centre) - offset,
                           .one_plus = (1 + centre) + offset},
                          counts);
        const ComplexPack values = transform.of_piece(range);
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

ComplexPack Pieces::through_windows(std::span<const Window> windows,
                                    const Transform& transform) const {
    const auto& [xi, one_minus, one_plus] = transform.cosine();
    ComplexPack value{};
    Mask covered{};
    for (const Window& window : windows) {
        const double centre = window.centre;
        const Pack offset = centre == 0.0  ? xi
                            : centre > 0.0 ? (1 - centre) - one_minus
                                           : one_plus - (1 + centre);
        const Mask inside = window.covers_all ? ~Mask{} : simd::abs(offset) <= window.radius;
        value = select(inside & ~covered,
                       chebyshev_sum(window.coefficients, offset / window.radius), value);
        covered |= inside;
    }
    return simd::all(covered)
               ? value
               : select(covered, value, transform.of_piece((*this)[windows.front().piece]));
}

std::span<const Pieces::Window> Pieces::windows_of(std::size_t index) const {
    return std::ranges::equal_range(windows_, index, {}, &Window::piece);
}

ComplexPack Pieces::value(std::size_t index, const Transform& transform) const {
    const std::span<const Window> own = windows_of(index);
    return own.empty() ? transform.of_piece((*this)[index]) : through_windows(own, transform);
}

ComplexPack Pieces::sum(const Transform& transform, std::size_t first, std::size_t end) const {
    // Positions are taken from the middle, so that the pieces share most of their rounding.
    const std::vector<double>& positions = edges_.positions;
    const double middle = edges_.middle();
    auto window = std::ranges::lower_bound(windows_, first, {}, &Window::piece);
    ComplexPack sum{};
    for (std::size_t index = first; index < end; ++index) {
        const EdgeRange range = (*this)[index];
        const double centre =
            edges_.k * ((positions[range.first] - middle) + (positions[range.end - 1] - middle)) /
            2;
        const auto own = window;
        while (window != windows_.end() && window->piece == index) {
            ++window;
        }
        const ComplexPack value =
            window != own ? through_windows({own, window}, transform) : transform.of_piece(range);
        sum = multiply_add(value, simd::cis(-centre * transform.shift()), sum);
    }
    return sum * simd::cis(-(edges_.k * middle) * transform.shift());
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
