#include "galerkin/edge_wave.hpp"

#include <algorithm>

#include "galerkin/equivalent_sources.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// Equivalent sources sit at `count` Gauss-Legendre nodes. They interpolate the kernel to 1e-12
/// over `phase` radians, from points whose distances to the two ends of the sources add up to
/// `clearance` times their extent.
struct SourceSet {
    std::size_t count;
    double phase;
    double clearance;

    [[nodiscard]] constexpr std::size_t packs() const { return count / simd::width; }
    /// Whether it may stand for the mesh between two stations, which are `extent` apart.
    [[nodiscard]] bool serves(const Station& edge, const Station& upper, double extent) const {
        return edge.r + upper.r >= clearance * extent && extent * upper.ahead <= phase * upper.r;
    }
};

constexpr SourceSet full_set{.count = 24, .phase = 11.0, .clearance = 1.9};
constexpr SourceSet small_set{.count = 16, .phase = 3.5, .clearance = 4.0};
/// Of one element, which has the full set and then the small one.
constexpr std::size_t source_packs = full_set.packs() + small_set.packs();
static_assert(most_terms <= full_set.count, "the same nodes take the moments of an element");

/// Over fewer radians, even the paths of a constant would cancel each other.
constexpr double least_phase = 4.0;

/// The phase turns by up to twice the width.
bool may_descend(const Element& element) { return 2 * element.width() >= least_phase; }

/// Over fewer radians than this, an element's polynomial would grow too much along its paths.
double least_descent(const Element& element, const Station& start) {
    // Nearer to the minimum of the phase than this, the paths have no accuracy to spare.
    constexpr double well_beyond = 100.0;
    constexpr double cautious_phase = 30.0;
    const auto degree = static_cast<double>(element.terms - 1);
    return std::max(start.ahead < well_beyond ? cautious_phase : least_phase,
                    0.5 * degree * degree);
}

/// Writes a Legendre series as a power series about x.
void expand_about(double x, std::span<const Complex> legendre, Complex* powers) {
    std::array<double, most_terms> previous{};
    std::array<double, most_terms> current{1.0};
    std::fill_n(powers, legendre.size(), 0.0);
    powers[0] = legendre[0];
    for (std::size_t n = 1; n < legendre.size(); ++n) {
        const auto [rise, fall] = special::legendre_steps[n - 1];
        double lower = 0.0;
        for (std::size_t power = 0; power <= n; ++power) {
            const double next = rise * (x * current[power] + lower) - fall * previous[power];
            lower = previous[power] = current[power];
            current[power] = next;
            powers[power] += next * legendre[n];
        }
    }
}

}  // namespace

EdgeWave::EdgeWave(std::span<const Element> elements, const Complex* series)
    : elements_(elements),
      series_(series),
      paths_(elements.size() * kinds_of_path * elements.back().terms) {
    starts_.reserve(simd::packs_for(elements.size()));
    for (std::size_t first = 0; first < elements.size(); first += simd::width) {
        starts_.push_back(simd::gather(first, elements.size(),
                                       [&](std::size_t index) { return elements[index].start; }));
    }
    find_sources();
    find_paths();
}

/// Each set comes from the last and from the next element.
void EdgeWave::find_sources() {
    const detail::Rule& rule = detail::gauss_legendre(full_set.count);
    sources_.reserve(elements_.size() * source_packs);
    constexpr std::size_t packs = full_set.packs();
    // The element's nodes, and then the last set, on a scale from -1 to 1.
    std::array<Pack, 2 * packs> places{};
    std::array<ComplexPack, 2 * packs> strengths{};
    std::array<Complex, full_set.count> moments;
    for (std::size_t index = 0; index < elements_.size(); ++index) {
        const Element& element = elements_[index];
        for (std::size_t pack = 0; pack < packs; ++pack) {
            const Pack x = simd::load(&rule.nodes[pack * simd::width]);
            places[pack] = (element.start + element.width() * x) / element.end;
            places[packs + pack] = element.start / element.end * (1.0 + x) - 1.0;
            strengths[pack] = 0.5 * element.width() *
                              simd::load(&rule.weights[pack * simd::width]) *
                              special::legendre_series(series_ + element.first, element.terms, x);
        }
        find_moments(places, strengths, moments);
        append_equivalent_sources(moments, sources_);
        append_equivalent_sources(std::span(moments).first(small_set.count), sources_);
        std::copy_n(&sources_[index * source_packs], packs, &strengths[packs]);
    }
}

void EdgeWave::find_paths() {
    const std::size_t room = elements_.back().terms;
    for (std::size_t index = elements_.size(); index-- > 0;) {
        const Element& element = elements_[index];
        if (!may_descend(element)) {
            continue;
        }
        Complex* own = &paths_[index * kinds_of_path * room];
        expand_about(-1.0, series(element), own + from_start * room);
        expand_about(1.0, series(element), own + from_end * room);
        const bool is_last = index + 1 == elements_.size();
        const double ratio = is_last ? 0.0 : element.width() / elements_[index + 1].width();
        double power = 1.0;
        for (std::size_t n = 0; n < room; ++n) {
            own[from_end * room + n] *= -1.0;
            const Complex outside = is_last ? 0.0 : own[(kinds_of_path + from_start) * room + n];
            own[from_joint * room + n] = own[from_end * room + n] + power * outside;
            power *= ratio;
        }
    }
}

PathAmplitude EdgeWave::path(std::size_t index, Path kind) const {
    const std::size_t outermost =
        kind == from_joint ? std::min(index + 1, elements_.size() - 1) : index;
    return {.series = {&paths_[(index * kinds_of_path + kind) * elements_.back().terms],
                       elements_[outermost].terms},
            .scale = 2 / elements_[index].width()};
}

/// Two for each element, from the largest inwards.
EdgeWave::Rays EdgeWave::rays() const {
    Rays rays;
    for (std::size_t index = elements_.size(); index-- > 0;) {
        if (!may_descend(elements_[index])) {
            break;
        }
        rays.emplace_back(edge_wave, path(index, from_start));
        rays.emplace_back(edge_wave, path(index, from_joint));
    }
    return rays;
}

double EdgeWave::bytes_of_rays() const {
    return 2 * static_cast<double>(std::ranges::count_if(elements_, may_descend)) *
           RaySeries::bytes(elements_.back().terms);
}

void EdgeWave::add(const LineWave& wave, const Station& edge, const Station& other,
                   std::span<const RaySeries> rays, LineSources& sources,
                   Descents& descents) const {
    const auto descend = [&](const Station& from, std::size_t index, Path kind) {
        const std::size_t ray = 2 * (elements_.size() - 1 - index) + kind;
        descents.add(wave, from, path(index, kind),
                     kind != from_end && ray < rays.size() ? &rays[ray] : nullptr);
    };
    std::array<Stations, simd::packs_for(detail::limits::galerkin_layers)> starts;
    for (std::size_t pack = starts_.size(); pack-- > 0;) {
        starts[pack] = Stations::at(starts_[pack] + edge.xi, wave.y);
    }
    // Whether the element outside the one in hand still owes its path from `upper`.
    bool owed = false;
    Station upper = other;
    for (std::size_t index = elements_.size(); index-- > 0;) {
        const Element& element = elements_[index];
        if (full_set.serves(edge, upper, element.end)) {
            if (owed) {
                descend(upper, index + 1, from_start);
            }
            const std::span sets(&sources_[index * source_packs], source_packs);
            sources.add(wave, edge.xi, element.end,
                        small_set.serves(edge, upper, element.end) ? sets.last(small_set.packs())
                                                                   : sets.first(full_set.packs()));
            return;
        }
        const Station lower = lane_of(starts[index / simd::width], index % simd::width);
        const bool descends =
            may_descend(element) &&
            upper.ahead - std::max(lower.ahead, stationary_zone) >= least_descent(element, lower);
        if (descends) {
            descend(upper, index, owed || index + 1 == elements_.size() ? from_joint : from_end);
        } else if (owed) {
            descend(upper, index + 1, from_start);
        }
        owed = descends && lower.ahead >= stationary_zone;
        if (!owed) {
            Stretch stretch(lower.xi, upper.xi, element.width());
            const double scale = 2 / element.width();
            const double offset = element.start - stretch.low - element.centre();
            if (descends) {
                const double zone_end = edge_wave.zone_end(wave.y);
                stretch.high = zone_end - stretch.xi_at_zero;
                std::array<Complex, most_terms> powers;
                expand_about(scale * (stretch.high + offset), series(element), powers.data());
                descents.add(wave, Station::at(zone_end, wave.y),
                             {{powers.data(), element.terms}, scale});
            }
            sources.add_panels(wave, stretch, {series(element), scale, offset});
        }
        upper = lower;
    }
    if (owed) {
        descend(edge, 0, from_start);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
