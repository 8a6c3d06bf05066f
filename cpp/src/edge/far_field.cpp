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

/// Raises the counts to cover the waves that arrive at a piece's edges.
void cover(Counts& counts, const Response& response, const EdgeRange& piece) {
    const Edges& edges = *response.edges;
    for (std::size_t edge = piece.first; edge < piece.end; ++edge) {
        std::size_t& own = counts[edges.family_at(edge)];
        if (!response.sources.empty()) {
            own = std::max(own, response.arrivals(edge).back().count);
        }
        for (const double travel : {1.0, -1.0}) {
            if (const auto interval = edges.behind(edge, travel)) {
                std::size_t& count = counts[edges.family(*interval)];
                count = std::max(count, response.modes->count(*interval));
            }
        }
    }
}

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

/// F, given Phi.
ComplexPack far_field_of(bool soft, ComplexPack transform, Pack sine) {
    return soft ? -transform : sine * times_i(transform);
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

FarField::FarField(const Response& response, std::optional<Interval> footprint)
    : response_(response),
      edges_(*response.edges),
      footprint_(footprint),
      differences_(differences_of(response)) {
    const std::vector<double> grazing = grazing_centres();
    std::optional<Transform> transform;
    for (std::size_t index = 0; index < pieces(); ++index) {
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
    for (std::size_t index = 0; index < pieces(); ++index) {
        const auto window = std::ranges::lower_bound(windows_, index, {}, &Window::piece);
        if (window == windows_.end() || window->piece != index || !window->covers_all) {
            cover(counts_, response, piece(index));
        }
    }
}

std::vector<double> FarField::grazing_centres() const {
    std::vector<double> centres;
    for (const double centre : {-1.0, 1.0}) {
        const auto grazes = [&](const PlaneSource& plane) {
            return plane.cosine.xi * centre > 0.0 &&
                   std::norm(plane.sine) < std::pow(response_.modes->grazing_angle(), 2);
        };
        if (edges_.soft == edges_.is_wall && !edges_.is_periodic() &&
            std::ranges::any_of(response_.planes, grazes)) {
            centres.push_back(centre);
        }
    }
    return centres;
}

void FarField::add_windows(std::size_t index, const std::vector<double>& grazing,
                           std::optional<Transform>& transform) {
    const EdgeRange range = piece(index);
    if (!range.is_finite()) {
        return;
    }
    const auto add = [&](double centre) {
        detail::checkpoint();
        if (!transform) {
            transform.emplace(response_, differences_, footprint_);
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
    if (const auto wavenumber = surface_wave(family, length); wavenumber && edges_.is_periodic()) {
        add(*wavenumber);
        add(-*wavenumber);
    }
}

FarField::Window FarField::sample(Transform& transform, std::size_t index, double centre) const {
    const EdgeRange range = piece(index);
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
                  .covers_all = !edges_.is_periodic() && radius >= 1 + std::abs(centre),
                  .coefficients = {}};
    Counts counts;
    cover(counts, response_, range);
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

ComplexPack FarField::through_windows(std::span<const Window> windows,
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
               : select(covered, value, transform.of_piece(piece(windows.front().piece)));
}

ComplexPack FarField::sum_of_pieces(const Transform& transform) const {
    // Positions are taken from the middle, so that the pieces share most of their rounding.
    const std::vector<double>& positions = edges_.positions;
    const double middle = positions.front() / 2 + positions.back() / 2;
    auto window = windows_.begin();
    ComplexPack sum{};
    for (std::size_t index = 0; index < pieces(); ++index) {
        const EdgeRange range = piece(index);
        const double centre =
            edges_.k * ((positions[range.first] - middle) + (positions[range.end - 1] - middle)) /
            2;
        const auto first = window;
        while (window != windows_.end() && window->piece == index) {
            ++window;
        }
        const ComplexPack value = window != first ? through_windows({first, window}, transform)
                                                  : transform.of_piece(range);
        sum = multiply_add(value, simd::cis(-centre * transform.shift()), sum);
    }
    return sum * simd::cis(-(edges_.k * middle) * transform.shift());
}

ComplexPack FarField::with_infinite_strips(ComplexPack sum, const Transform& at, Pack xi,
                                           Pack sine) const {
    // By reciprocity, a wave that leaves over an infinite strip is treated as one that arrives
    // over it: the true kernel replaces the discrete one, and a source gains its image.
    const Mask leftward = xi <= 0.0;
    const Mask over = (edges_.all.infinite_left ? leftward : Mask{}) |
                      (edges_.all.infinite_right ? ~leftward : Mask{});
    const std::size_t first = edges_.family_at(0);
    const std::size_t last = edges_.family_at(edges_.positions.size() - 1);
    const ComplexPack outer = select(leftward, at.factors(first)[1], at.factors(last)[0]);
    const ComplexPack inner = select(leftward, at.factors(first)[0], at.factors(last)[1]);
    const Pack size = simd::abs(sine);
    const Pack sign = simd::copysign(simd::broadcast(1.0), sine);

    ComplexPack reflection = simd::broadcast(Complex(1.0));
    ComplexPack kernel_sum = sum;  // K Phi
    if (!edges_.is_perfect()) {
        const ComplexPack b = select(leftward, simd::broadcast(edges_.admittances[first - 1]),
                                     simd::broadcast(edges_.admittances[last - 1]));
        reflection = (edges_.soft ? b : ComplexPack{size, Pack{}}) / ComplexPack{b.re + size, b.im};
    }
    if (edges_.is_wall) {
        sum = sum / (outer * inner);
    } else if (edges_.is_perfect()) {
        const Pack root = simd::sqrt(1.0 + simd::abs(xi));
        kernel_sum = (edges_.soft ? 1.0 / root : root) * (sum / outer);
    } else {
        kernel_sum = sum / (outer * inner);
    }
    ComplexPack value =
        select(over, reflection * (edges_.soft ? -size * kernel_sum : sign * times_i(kernel_sum)),
               far_field_of(edges_.soft, sum, sine));
    const Pack images = (over ? simd::broadcast(1.0) : Pack{}) - (edges_.is_wall ? 1.0 : 0.0);
    for (const LineTerm& source : response_.sources) {
        const auto [x, y] = source.position;
        const Pack parity = edges_.soft ? -images : images * sign * source.parity(edges_);
        value += source.weight *
                 (parity * reflection * simd::cis(edges_.k * (simd::abs(y * sine) - x * xi)));
    }
    return value;
}

void FarField::add(std::span<const Direction> directions, std::span<Complex> out) const {
    Transform transform(response_, differences_, footprint_);
    for (std::size_t first = 0; first < directions.size(); first += simd::width) {
        const std::size_t end = std::min(first + simd::width, directions.size());
        const Pack xi = simd::gather(first, end, [&](std::size_t n) { return directions[n].x; });
        const Pack sine = simd::gather(first, end, [&](std::size_t n) { return directions[n].y; });
        transform.move_to(Cosine<Pack>::of(xi, sine), counts_);
        const ComplexPack sum = sum_of_pieces(transform);
        const ComplexPack values = edges_.all.is_finite() && !edges_.is_wall
                                       ? far_field_of(edges_.soft, sum, sine)
                                       : with_infinite_strips(sum, transform, xi, sine);
        for (std::size_t n = first; n < end; ++n) {
            out[n] += values[n - first];
        }
    }
}

void FarField::at_orders(const detail::Orders& orders, std::int64_t first_wave,
                         std::span<const std::int64_t> indices, std::span<Complex> out) const {
    Transform transform(response_, differences_, footprint_);
    for (std::size_t first = 0; first < indices.size(); first += simd::width) {
        Cosine<Pack> cosine{};
        Pack shift{};
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            const std::int64_t order = indices[std::min(first + lane, indices.size() - 1)];
            const Cosine<double> own = orders.cosine(order);
            cosine.xi[lane] = own.xi;
            cosine.one_minus[lane] = own.one_minus;
            cosine.one_plus[lane] = own.one_plus;
            shift[lane] = orders.shift(order - first_wave);
        }
        transform.move_to(cosine, counts_, shift);
        const ComplexPack values = sum_of_pieces(transform);
        for (std::size_t n = first; n < std::min(first + simd::width, indices.size()); ++n) {
            out[n] = values[n - first];
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
