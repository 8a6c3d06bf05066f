#include "galerkin/field.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "galerkin/load.hpp"
#include "galerkin/potential.hpp"
#include "quadrature/filon.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// Equivalent sources sit at this many Gauss-Legendre nodes. They interpolate the kernel to 1e-12
/// over `source_phase` radians, from points whose distances to the two ends of the sources add up
/// to `source_clearance` times their extent.
constexpr std::size_t source_count = 24;
constexpr double source_phase = 11.0;
constexpr double source_clearance = 1.9;
constexpr std::size_t source_packs = source_count / simd::width;
static_assert(most_terms <= source_count, "the same nodes take the moments of an element");

/// A point on the line is lifted by this fraction of the distance over which the field varies.
/// That changes nothing above rounding, and graded panels then find the jump in the gradient and
/// the principal value along the line like any other integral.
constexpr double least_height = 1e-15;

/// Writes one edge's equivalent sources, each set from the last and from the next element.
void find_sources(std::span<const Element> elements, const Complex* series, ComplexPack* sources) {
    const detail::Rule& rule = detail::gauss_legendre(source_count);
    for (std::size_t index = 0; index < elements.size(); ++index) {
        const Element& element = elements[index];
        std::array<ComplexPack, source_count> totals{};
        const auto add = [&](Pack t, ComplexPack strength) {
            special::for_each_legendre(
                2 * t / element.end - 1.0, source_count,
                [&](std::size_t n, Pack polynomial) { totals[n] += polynomial * strength; });
        };
        for (std::size_t pack = 0; pack < source_packs; ++pack) {
            const Pack x = simd::load(&rule.nodes[pack * simd::width]);
            const Pack weight =
                0.5 * element.width() * simd::load(&rule.weights[pack * simd::width]);
            add(element.centre() + 0.5 * element.width() * x,
                weight * special::legendre_series(series + element.first, element.terms, x));
            if (index > 0) {
                add(0.5 * element.start * (1.0 + x), sources[(index - 1) * source_packs + pack]);
            }
        }
        std::array<Complex, source_count> moments{};
        std::ranges::transform(totals, moments.begin(),
                               [](ComplexPack total) { return sum(total); });
        const std::vector<Complex> strengths = quadrature::filon_weights(moments);
        for (std::size_t node = 0; node < source_count; ++node) {
            sources[index * source_packs + node / simd::width].set(node % simd::width,
                                                                   strengths[node]);
        }
    }
}

/// A strip as one of its edges sees it: xi runs from that edge towards the other.
struct Outlook {
    double near_xi;
    double far_xi;
    double y;
};

template <bool Gradient>
void add_edge_wave(Potential<Gradient>& potential, const PotentialRules& rules, Outlook outlook,
                   std::span<const Element> elements, const Complex* series,
                   const ComplexPack* sources, const detail::Rule& source_rule) {
    const Station edge(outlook.near_xi, outlook.y);
    const auto on = [&](const Element& element, double t) {
        return
            [&element, series, offset = t - element.centre(), scale = 2 / element.width()](auto s) {
                return special::legendre_series(series + element.first, element.terms,
                                                scale * (s + offset));
            };
    };
    // The element outside the one in hand, if its path of descent from `upper` is still owed.
    const Element* owed = nullptr;
    Station upper(outlook.far_xi, outlook.y);
    for (std::size_t index = elements.size(); index-- > 0;) {
        const Element& element = elements[index];
        const Station lower(element.start + outlook.near_xi, outlook.y);
        const bool lumped = edge.r + upper.r >= source_clearance * element.end &&
                            element.end * upper.ahead <= source_phase * upper.r;
        const bool descends =
            !lumped && upper.ahead - std::max(lower.ahead, stationary_zone) >= rules.least_descent;
        if (owed != nullptr || descends) {
            potential.template add_descent<true>(edge_wave, upper, [&](ComplexPack shift) {
                const ComplexPack outside =
                    owed != nullptr ? on(*owed, element.end)(shift) : ComplexPack{};
                return descends ? outside - on(element, element.end)(shift) : outside;
            });
        }
        owed = descends && lower.ahead >= stationary_zone ? &element : nullptr;
        if (lumped) {
            for (std::size_t pack = 0; pack < source_packs; ++pack) {
                const Pack x = simd::load(&source_rule.nodes[pack * simd::width]);
                potential.add_sources(edge_wave, outlook.near_xi + 0.5 * element.end * (1.0 + x),
                                      sources[index * source_packs + pack]);
            }
            return;
        }
        if (owed == nullptr) {
            Stretch stretch(lower.xi, upper.xi, element.width());
            const double t_at_zero = element.start - stretch.low;
            if (descends) {
                const Station zone_end(edge_wave.zone_end(outlook.y), outlook.y);
                stretch.high = zone_end.xi - stretch.xi_at_zero;
                potential.template add_descent<true>(edge_wave, zone_end,
                                                     on(element, t_at_zero + stretch.high));
            }
            potential.add_panels(edge_wave, stretch.xi_at_zero, stretch.low, stretch.high,
                                 on(element, t_at_zero));
        }
        upper = lower;
    }
    if (owed != nullptr) {
        potential.template add_descent<true>(edge_wave, edge, on(*owed, 0.0));
    }
}

auto constant(double value) {
    return [value](auto) { return ComplexPack{simd::broadcast(value), Pack{}}; };
}

/// The sum at one point over all the strips.
template <bool Gradient>
class PointSum {
  public:
    PointSum(const Density& density, const PotentialRules& rules, double x, double y)
        : density_(density), rules_(rules), x_(x), y_(std::abs(y) * density.layout().screen.k) {}

    void add_strip(std::size_t strip, const ComplexPack* sources, const detail::Rule& source_rule) {
        const Layout& layout = density_.layout();
        const std::span<const Element> elements = layout.elements[strip];
        const double start = layout.screen.k * (layout.screen.strips[strip].start - x_);
        const double end = layout.screen.k * (layout.screen.strips[strip].end - x_);
        const double to_tip = std::max(std::min(std::abs(start), std::abs(end)), elements[0].end);
        const double y = std::max(y_, least_height * std::min(1.0, to_tip));
        const std::array outlooks{Outlook{start, end, y}, Outlook{-end, -start, y}};
        for (std::size_t edge = 0; edge < 2; ++edge) {
            Potential<Gradient> potential(rules_, y);
            add_edge_wave(potential, rules_, outlooks[edge], elements, density_.series(strip, edge),
                          sources + edge * elements.size() * source_packs, source_rule);
            waves_.add(potential, simd::cis(simd::broadcast(-outlooks[edge].near_xi)), edge);
        }
        // Nearer to grazing than this, Psi adds nothing and its detuning may underflow.
        constexpr double least_sine = 1e-40;
        if (std::abs(density_.wave().y) > least_sine) {
            add_optics(outlooks, layout.length(strip));
        }
    }

    void write(const detail::FieldBlock& block, std::size_t index) const {
        const double k = density_.layout().screen.k;
        const Direction wave = density_.wave();
        const double rise = std::abs(wave.y);
        const Complex psi = optics_density(wave) * std::polar(1.0, wave.x * k * x_);
        const Complex plane = whole_line_ ? std::polar(1.0, wave.x * k * x_ + rise * y_) : 0.0;
        const auto scattered = [&](ComplexPack waves, ComplexPack optics, Complex plane_factor) {
            return Complex(0.0, -0.25) * (sum(waves) + psi * sum(optics)) - plane_factor * plane;
        };
        block.u[index] = scattered(waves_.value, optics_.value, 1.0);
        if constexpr (Gradient) {
            block.du_dx[index] = k * scattered(waves_.along, optics_.along, {0.0, wave.x});
            block.du_dy[index] = std::copysign(k, block.y[index]) *
                                 scattered(waves_.across, optics_.across, {0.0, rise});
        }
    }

  private:
    struct Totals {
        ComplexPack value{};
        ComplexPack along{};
        ComplexPack across{};

        /// The right edge looks along -x.
        void add(const Potential<Gradient>& potential, ComplexPack factor, std::size_t edge) {
            value = multiply_add(factor, potential.value(), value);
            if constexpr (Gradient) {
                along = multiply_add(edge == 0 ? factor : -factor, potential.along(), along);
                across = multiply_add(factor, potential.across(), across);
            }
        }
    };

    /// Psi's phase rises on both sides of its minimum, and each edge looks along one of them.
    void add_optics(const std::array<Outlook, 2>& outlooks, double length) {
        const auto [start, end, y] = outlooks[0];
        const std::array<double, 2> detuning = detunings(density_.wave());
        const std::array carriers{Carrier{0.5 * detuning[1], 0.5 * detuning[0]},
                                  Carrier{0.5 * detuning[0], 0.5 * detuning[1]}};
        const std::array zone_ends{carriers[0].zone_end(y), carriers[1].zone_end(y)};
        const bool holds_zone = end > zone_ends[0] && -start > zone_ends[1];
        whole_line_ = whole_line_ || holds_zone;
        Stretch stretch(start, end, length);
        std::array potentials{Potential<Gradient>(rules_, y), Potential<Gradient>(rules_, y)};
        for (std::size_t edge = 0; edge < 2; ++edge) {
            const Carrier carrier = carriers[edge];
            const Outlook& outlook = outlooks[edge];
            if (outlook.far_xi <= zone_ends[edge]) {
                continue;
            }
            const Station far(outlook.far_xi, y);
            const Station near(std::max(outlook.near_xi, zone_ends[edge]), y);
            if (holds_zone) {
                potentials[edge].template add_descent<false>(carrier, far, constant(-1.0));
            } else if (carrier.phase(far) - carrier.phase(near) >= least_optics_descent) {
                potentials[edge].template add_descent<false>(carrier, far, constant(-1.0));
                potentials[edge].template add_descent<false>(carrier, near, constant(1.0));
                const bool all = near.xi == outlook.near_xi;
                if (edge == 0) {
                    stretch.high = all ? stretch.low : near.xi - stretch.xi_at_zero;
                } else {
                    stretch.low = all ? stretch.high : -near.xi - stretch.xi_at_zero;
                }
            }
        }
        if (!holds_zone) {
            potentials[0].add_panels(carriers[0], stretch.xi_at_zero, stretch.low, stretch.high,
                                     constant(1.0));
        }
        for (std::size_t edge = 0; edge < 2; ++edge) {
            optics_.add(potentials[edge], simd::broadcast(Complex(1.0)), edge);
        }
    }

    /// Over fewer radians, the two paths would cancel each other.
    static constexpr double least_optics_descent = 1.0;

    const Density& density_;
    const PotentialRules& rules_;
    double x_;
    double y_;
    Totals waves_;
    Totals optics_;
    /// Whether a strip holds all of Psi's stationary zone, and so gives a whole line's plane wave.
    bool whole_line_ = false;
};

template <bool Gradient>
void evaluate_points(const Density& density, const ComplexPack* sources,
                     const detail::FieldBlock& block) {
    const Layout& layout = density.layout();
    const PotentialRules rules(layout.elements[0].back().terms - 1);
    const detail::Rule& source_rule = detail::gauss_legendre(source_count);
    const std::size_t per_strip = 2 * layout.elements[0].size() * source_packs;
    for (std::size_t index = 0; index < block.x.size(); ++index) {
        PointSum<Gradient> point(density, rules, block.x[index], block.y[index]);
        for (std::size_t strip = 0; strip < layout.count(); ++strip) {
            point.add_strip(strip, sources + strip * per_strip, source_rule);
        }
        point.write(block, index);
        detail::checkpoint();
    }
}

}  // namespace

Field::Field(const Density& density) : density_(density) {
    const Layout& layout = density.layout();
    const std::size_t per_edge = layout.elements[0].size() * source_packs;
    sources_.resize(2 * layout.count() * per_edge);
    for (std::size_t edge = 0; edge < 2 * layout.count(); ++edge) {
        find_sources(layout.elements[edge / 2], density.series(edge / 2, edge % 2),
                     &sources_[edge * per_edge]);
    }
}

void Field::evaluate(const detail::FieldBlock& block) const {
    if (block.du_dx.empty()) {
        evaluate_points<false>(density_, sources_.data(), block);
    } else {
        evaluate_points<true>(density_, sources_.data(), block);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
