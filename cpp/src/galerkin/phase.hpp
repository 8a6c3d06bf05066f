// The potential at one point of a wave along the line, and its gradient, with k = 1:
//     integral of (i/4) H0(r) A(xi) exp(i kappa xi) dxi,    r = sqrt(xi^2 + y^2),
// where xi runs along the line from the foot of the point, and A is a polynomial.
//
// The phase r + kappa xi has one minimum, which lies at xi = -infinity for kappa = 1. Within
// `stationary_zone` radians of it, Gauss-Legendre panels graded towards the point resolve the
// integrand. Beyond, an integral is the difference of two along the paths of steepest descent from
// its ends, on which Gauss-Laguerre rules need a few nodes however many waves lie between. The
// error is about 1e-12 of the incident wave.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "quadrature/gauss_legendre.hpp"
#include "quadrature/tables.hpp"
#include "special/hankel_pack.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// This keeps |r| on a path of descent within reach of Hankel's asymptotic series.
constexpr double stationary_zone = 2 * special::asymptotic::least_modulus;

/// The quadrature rules that suit amplitudes of a given degree.
struct PotentialRules {
    explicit PotentialRules(std::size_t degree)
        : panel(detail::gauss_legendre(degree <= 8 ? 24 : (degree <= 16 ? 32 : 40))),
          descent_nodes(degree <= 7 ? std::span<const double>(detail::rules::laguerre8_nodes)
                                    : detail::rules::laguerre16_nodes),
          descent_weights(degree <= 7 ? std::span<const double>(detail::rules::laguerre8_weights)
                                      : detail::rules::laguerre16_weights),
          least_descent(std::max(panel_phase, 0.5 * static_cast<double>(degree * degree))) {}

    /// The radians that one panel resolves.
    static constexpr double panel_phase = 30.0;

    const detail::Rule& panel;
    std::span<const double> descent_nodes;
    std::span<const double> descent_weights;
    /// Over fewer radians than this, a polynomial would grow too much along the paths.
    double least_descent;
};

/// A place on the line, as seen from the point.
struct Station {
    double xi;
    double r;
    double ahead;   ///< r + xi
    double behind;  ///< r - xi

    Station(double along, double y) : xi(along), r(std::sqrt(along * along + y * y)) {
        const double larger = r + std::abs(xi);
        const double smaller = y * y / larger;
        ahead = xi >= 0 ? larger : smaller;
        behind = xi >= 0 ? smaller : larger;
    }
};

/// exp(i kappa xi), by (1 + kappa) / 2 and (1 - kappa) / 2, which do not cancel near grazing.
struct Carrier {
    double forward;
    double backward;

    [[nodiscard]] double phase(const Station& at) const {
        return forward * at.ahead + backward * at.behind;
    }
    /// r times the derivative of the phase.
    [[nodiscard]] double steepness(const Station& at) const {
        return forward * at.ahead - backward * at.behind;
    }
    [[nodiscard]] double least_phase(double y) const {
        return 2 * std::sqrt(forward * backward) * y;
    }

    /// The xi at which the phase, as it rises, leaves the stationary zone.
    [[nodiscard]] double zone_end(double y) const {
        const double least = least_phase(y);
        const double rise = std::sqrt(stationary_zone * (stationary_zone + 2 * least));
        const double ahead = (least + stationary_zone + rise) / (2 * forward);
        return 0.5 * (ahead - y * y / ahead);
    }
};

/// The wave that runs out from an edge.
constexpr Carrier edge_wave{.forward = 1.0, .backward = 0.0};

/// A stretch of the line, in a coordinate s that is zero where the stretch is nearest to the point.
/// Neither a tiny stretch far away nor a long one close by then loses digits.
struct Stretch {
    double low;
    double high;
    double xi_at_zero;

    Stretch(double start_xi, double end_xi, double width)
        : low(start_xi >= 0 ? 0.0 : (end_xi <= 0 ? -width : start_xi)),
          high(start_xi >= 0 ? width : std::max(end_xi, 0.0)),
          xi_at_zero(start_xi >= 0 ? start_xi : std::min(end_xi, 0.0)) {}
};

/// Sums that lack the factor i/4. The gradient is with respect to the point.
template <bool Gradient>
class Potential {
  public:
    using Pack = simd::Pack;
    using ComplexPack = simd::ComplexPack;

    /// For y > 0.
    Potential(const PotentialRules& rules, double y) : rules_(rules), y_(y) {}

    [[nodiscard]] ComplexPack value() const { return value_; }
    [[nodiscard]] ComplexPack along() const { return along_; }
    [[nodiscard]] ComplexPack across() const { return -y_ * across_; }

    SCREENWAVE_INLINE void add_sources(Carrier carrier, Pack xi, ComplexPack strength) {
        const Pack square = xi * xi + y_ * y_;
        const Pack r = simd::sqrt(square);
        const Pack larger = r + simd::abs(xi);
        const Pack smaller = y_ * y_ * simd::reciprocal(larger);
        const Pack phase = xi >= 0.0 ? carrier.forward * larger + carrier.backward * smaller
                                     : carrier.forward * smaller + carrier.backward * larger;
        const special::Envelopes hankel = special::hankel_envelopes<Gradient>(r);
        const ComplexPack wave = strength * simd::cis(phase);
        value_ = multiply_add(wave, hankel.order0, value_);
        if constexpr (Gradient) {
            const ComplexPack radial = simd::reciprocal(r) * (wave * hankel.order1);
            along_ += xi * radial;
            across_ += radial;
        }
    }

    /// The part low < s < high of a stretch, with A = amplitude(s).
    template <class Amplitude>
    void add_panels(Carrier carrier, double xi_at_zero, double low, double high,
                    const Amplitude& amplitude) {
        for (const double side : {1.0, -1.0}) {
            double from = std::max(0.0, side > 0 ? low : -high);
            const double to = side > 0 ? high : -low;
            while (from < to) {
                const double width =
                    panel_width(carrier, xi_at_zero + side * from, side, to - from);
                const double radius = 0.5 * width;
                for (std::size_t node = 0; node < rules_.panel.nodes.size(); node += simd::width) {
                    const Pack s =
                        side * (from + radius * (1.0 + simd::load(&rules_.panel.nodes[node])));
                    add_sources(carrier, xi_at_zero + s,
                                radius * simd::load(&rules_.panel.weights[node]) * amplitude(s));
                }
                from = width < to - from ? from + width : to;
            }
        }
    }

    /// The integral from a station beyond the stationary zone to infinity, with
    /// A = amplitude(xi - station.xi). EdgeWave says that the carrier is edge_wave.
    template <bool EdgeWave, class Amplitude>
    void add_descent(Carrier carrier, const Station& from, const Amplitude& amplitude) {
        const double phase = carrier.phase(from);
        const double steepness = carrier.steepness(from);
        const double inverse_ahead = 1 / from.ahead;
        ComplexPack value{};
        ComplexPack along{};
        ComplexPack across{};
        for (std::size_t node = 0; node < rules_.descent_nodes.size(); node += simd::width) {
            // On the path the phase is phase + i height, and dxi / r = i dheight / steep.
            const Pack height = simd::load(&rules_.descent_nodes[node]);
            ComplexPack steep{simd::broadcast(phase), height};
            ComplexPack advance{Pack{}, height};  // of r + xi
            if constexpr (!EdgeWave) {
                steep =
                    sqrt(ComplexPack{steepness * steepness - height * height, 2 * phase * height});
                advance = (0.5 / carrier.forward) * (advance + (steep + -steepness));
            }
            const ComplexPack inverse = reciprocal(advance + from.ahead);
            const ComplexPack ratio = y_ * y_ * inverse_ahead * inverse;
            const ComplexPack shift = 0.5 * advance * (ratio + 1.0);
            const ComplexPack r = advance - shift + from.r;
            const special::Envelopes hankel = special::hankel_envelopes<Gradient>(r, from.r);
            const ComplexPack weight = simd::load(&rules_.descent_weights[node]) *
                                       (EdgeWave ? inverse : reciprocal(steep)) * amplitude(shift);
            value = multiply_add(weight * r, hankel.order0, value);
            if constexpr (Gradient) {
                const ComplexPack radial = weight * hankel.order1;
                along = multiply_add(shift + from.xi, radial, along);
                across += radial;
            }
        }
        const ComplexPack start = times_i(simd::cis(simd::broadcast(phase)));
        value_ = multiply_add(start, value, value_);
        if constexpr (Gradient) {
            along_ = multiply_add(start, along, along_);
            across_ = multiply_add(start, across, across_);
        }
    }

  private:
    /// Of the panel that leads away from the point, starting at xi.
    [[nodiscard]] double panel_width(Carrier carrier, double xi, double side, double room) const {
        // These leave the zeros of r outside the ellipse of convergence whose ratio is 2.
        constexpr double widths_per_height = 4.0;
        constexpr double widths_per_offset = 6.0;
        const double width =
            std::min(room, widths_per_height * y_ + widths_per_offset * std::abs(xi));
        const Station near(xi, y_);
        const Station far(xi + side * width, y_);
        const double slope = std::max(std::abs(carrier.steepness(near)) / near.r,
                                      std::abs(carrier.steepness(far)) / far.r);
        return width / std::max(1.0, std::ceil(width * slope / PotentialRules::panel_phase));
    }

    const PotentialRules& rules_;
    double y_;
    ComplexPack value_{};
    ComplexPack along_{};
    ComplexPack across_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
