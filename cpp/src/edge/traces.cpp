#include "edge/traces.hpp"

#include <functional>
#include <vector>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// In the odd part the terms of an interval cancel to its length, and their products to the square.
constexpr double least_length = 1e-2;
/// Of one product.
constexpr double rounding = 1e-15;
/// A sum's relative error may be this, however small the modes' epsilon.
constexpr double least_allowed = 1e-12;

/// A sum of products, and the root of the sum of their squared moduli.
struct Products {
    Complex sum;
    double size;
};

/// A sum of waves exp(i (travel + i rate) x) on an interval.
class Trace {
  public:
    /// For the given family's modes, and the plane waves.
    Trace(const Response& response, std::size_t interval, std::size_t modes)
        : response_(response),
          edges_(*response.edges),
          interval_(interval),
          length_(edges_.length(interval)),
          each_way_(simd::packs_for(modes) * simd::width),
          waves_(2 * each_way_ + response.planes.size(), 4) {}

    /// From their amplitudes where each has no phase.
    template <class Amplitude>
    void set_plane_waves(const Amplitude& amplitude) {
        std::size_t row = 2 * each_way_;
        for (const PlaneSource& plane : response_.planes) {
            const bool rightward = plane.cosine.xi >= 0.0;
            const Complex size = amplitude(plane);
            waves_.set(row, travel, rightward ? 1.0 : -1.0);
            waves_.set(row, rate,
                       Complex(0.0, rightward ? plane.cosine.one_minus : -plane.cosine.one_plus));
            waves_.set(row, at_left, size * plane.phases[interval_]);
            waves_.set(row++, at_right, size * plane.phases[interval_ + 1]);
        }
    }

    void set_modes() {
        const Family& family = response_.modes->family(edges_.family(interval_));
        const Kernel& kernel = *response_.modes->family(edges_.family_at(interval_)).kernel;
        const Complex phase = std::polar(1.0, length_);
        const View all = waves_.view();
        for (std::size_t pack = 0; pack < each_way_ / simd::width; ++pack) {
            const ComplexPack t = family.rate(pack);
            const ComplexPack residue =
                select(rows_below(family.size(), pack),
                       family.kernel ? kernel.strip_residues(pack) : kernel.gap_residues(pack),
                       ComplexPack{});
            const ComplexPack across = phase * passive_exp(-length_ * t);
            for (const double way : {1.0, -1.0}) {
                const std::size_t edge = interval_ + (way > 0.0 ? 0 : 1);
                const std::size_t own = pack + (way > 0.0 ? 0 : each_way_ / simd::width);
                const ComplexPack size = residue * response_.rational_part(edge, way, t);
                all.column(travel).set_pack(own, simd::broadcast(Complex(way)));
                all.column(rate).set_pack(own, way * t);
                all.column(way > 0.0 ? at_left : at_right).set_pack(own, size);
                all.column(way > 0.0 ? at_right : at_left).set_pack(own, size * across);
            }
        }
    }

    /// The integral of this times the conjugate of the other.
    [[nodiscard]] Products dot(const Trace& other) const {
        const ConstView theirs = other.waves_.view();
        ComplexPack sum{};
        Pack squares{};
        for (std::size_t row = 0; row < waves_.rows(); ++row) {
            for (std::size_t pack = 0; pack < theirs.packs(); ++pack) {
                const auto both = [&](std::size_t column) {
                    return waves_(row, column) * conj(theirs.column(column).pack(pack));
                };
                ComplexPack exponent =
                    -(simd::broadcast(waves_(row, rate)) + conj(theirs.column(rate).pack(pack)));
                exponent.im += waves_(row, travel).real() - theirs.column(travel).pack(pack).re;
                exponent.re = norm(exponent) > 0.0 ? exponent.re : simd::broadcast(1e-100);
                const Mask slow = length_ * length_ * norm(exponent) < 1e-2;
                ComplexPack change = both(at_right) - both(at_left);
                if (simd::any(slow)) {
                    const ComplexPack small = select(slow, length_ * exponent, ComplexPack{});
                    change = select(slow, both(at_left) * expm1(small), change);
                }
                const ComplexPack term = change / exponent;
                sum += term;
                squares += norm(term);
            }
            detail::checkpoint();
        }
        return {.sum = simd::sum(sum), .size = std::sqrt(simd::sum(squares))};
    }

  private:
    static constexpr std::size_t travel = 0;
    static constexpr std::size_t rate = 1;
    static constexpr std::size_t at_left = 2;
    static constexpr std::size_t at_right = 3;

    const Response& response_;
    const Edges& edges_;
    std::size_t interval_;
    double length_;
    std::size_t each_way_;
    /// A row for each wave. Spare rows have no amplitude.
    Matrix waves_;
};

/// The density over i, or in a gap twice the field or its slope.
Trace trace_of(const Response& response, std::size_t interval) {
    const Edges& edges = *response.edges;
    Trace trace(response, interval, response.modes->family(edges.family(interval)).size());
    trace.set_modes();
    trace.set_plane_waves([&](const PlaneSource& plane) {
        const PlaneSource::AtStrip& strip = plane.at(edges.family_at(interval));
        return edges.side(interval) > 0.0 ? strip.residues[0] * strip.factors[0]
                                          : strip.residues[1] / strip.factors[0];
    });
    return trace;
}

/// The same for the parity that this response is not of, if that does not see the strips.
Trace free_trace(const Response& response, std::size_t interval) {
    Trace trace(response, interval, 0);
    trace.set_plane_waves([&](const PlaneSource& plane) {
        return 2.0 * plane.weight *
               (response.edges->soft ? Complex(0.0, plane.heading) * plane.sine : 1.0);
    });
    return trace;
}

/// The real part of the sum over the strips (side +1) or the gaps (-1), in the user's unit of
/// length. Nothing if the terms have cancelled too far, as on a short strip under a nearly grazing
/// wave.
std::optional<double> sum_over(const Response& response, double side,
                               const std::function<Products(std::size_t)>& term) {
    const Edges& edges = *response.edges;
    const auto waves =
        static_cast<double>(2 * response.modes->family(1).size() + response.planes.size());
    std::vector<Products> terms(edges.inner_intervals());
    detail::parallel_for(terms.size(), 2e-9 * waves * waves, [&](std::size_t interval) {
        terms[interval] = edges.side(interval) == side ? term(interval) : Products{};
    });
    double total = 0.0;
    double of_short = 0.0;
    for (std::size_t interval = 0; interval < terms.size(); ++interval) {
        total += terms[interval].sum.real();
        of_short += edges.length(interval) < 1.0 ? terms[interval].size : 0.0;
    }
    const double allowed = std::max(epsilons_in_tol * response.modes->epsilon(), least_allowed);
    return rounding * of_short <= allowed * std::abs(total) ? std::optional(total / edges.k)
                                                            : std::nullopt;
}

bool has_short_interval(const Edges& edges, double side) {
    for (std::size_t interval = 0; interval < edges.inner_intervals(); ++interval) {
        if (edges.side(interval) == side && edges.length(interval) < least_length) {
            return true;
        }
    }
    return false;
}

}  // namespace

std::optional<double> absorption_of(const Response& response) {
    const Edges& edges = *response.edges;
    if (std::ranges::all_of(edges.admittances, [](Complex b) { return b.real() == 0.0; })) {
        return 0.0;
    }
    if (!response.sources.empty() || !edges.all.is_finite() ||
        (!edges.soft && has_short_interval(edges, 1.0))) {
        return std::nullopt;
    }
    return sum_over(response, 1.0, [&](std::size_t interval) {
        const Complex b = edges.admittances[edges.family(interval) - 1];
        const Trace density = trace_of(response, interval);
        const double loss = (edges.soft ? 1.0 / b : b).real() / 2;
        const auto [sum, size] = density.dot(density);
        return Products{.sum = loss * std::max(sum.real(), 0.0), .size = loss * size};
    });
}

std::optional<double> flux_through_gaps(const Response* even, const Response* odd) {
    for (const Response* part : {even, odd}) {
        if (part != nullptr && (part->edges->is_perfect() || !part->sources.empty())) {
            return std::nullopt;
        }
    }
    const Response* any = even != nullptr ? even : odd;
    if (any == nullptr || has_short_interval(*any->edges, -1.0)) {
        return std::nullopt;
    }
    return sum_over(*any, -1.0, [&](std::size_t interval) {
        const auto trace = [&](const Response* part) {
            return part != nullptr ? trace_of(*part, interval) : free_trace(*any, interval);
        };
        const auto [sum, size] = trace(odd).dot(trace(even));
        return Products{.sum = sum.imag() / 4, .size = size / 4};
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
