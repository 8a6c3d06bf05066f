#include "corner/power.hpp"

#include <array>

#include "base/parallel.hpp"
#include "quadrature/filon.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

constexpr std::size_t arc_nodes = 24;
constexpr double widest_half_arc = 0.3;
/// An arc stays so many half-widths from a shadow boundary and from a stationary phase.
constexpr double arc_clearance = 2.5;
/// Gauss's rule alone takes a phase that turns this much in a half-width.
constexpr double gauss_phase = 8.0;

double angle_of(const rays::Vec& vector) { return std::atan2(vector.y.high, vector.x.high); }

rays::Vec direction_at(double theta) { return rays::bearing_at(theta).turn; }

/// The integral of one beam's amplitude times exp(i reach cos(theta - bearing)), on the directions
/// theta + i shift. The amplitude is a corner's spectrum, or 1.
class BeamIntegral {
  public:
    BeamIntegral(const Spectra& spectra, std::size_t wedge, const rays::Beam& beam,
                 const rays::Vec& source, double shift)
        : spectra_(spectra),
          wedge_(wedge),
          beam_(beam),
          reach_(spectra.setting().radians(length_of(source - beam.apex))),
          bearing_(angle_of(source - beam.apex)),
          shift_(shift),
          finest_(shift != 0.0 ? std::abs(shift) : spectra.finest_scale()) {}

    Complex over(double start, double end) {
        const double middle = (start + end) / 2;
        const double half = (end - start) / 2;
        if (!(half > 0.0)) {
            return 0.0;
        }
        const double boundary = nearest_boundary(middle);
        if (std::abs(boundary) < half - 1e-14) {
            return over(start, middle + boundary) + over(middle + boundary, end);
        }
        const double sine = std::abs(std::sin(middle - bearing_));
        const bool is_slow = reach_ * half * (sine + half) <= gauss_phase;
        if (half > widest_half_arc || (!is_slow && sine < arc_clearance * half) ||
            arc_clearance * half > std::max(finest_, std::abs(boundary))) {
            return over(start, middle) + over(middle, end);
        }
        detail::checkpoint();
        return is_slow ? by_gauss(middle, half) : by_filon(middle, half);
    }

  private:
    using Nodes = std::array<double, arc_nodes>;
    using Weights = std::array<Complex, arc_nodes>;

    /// The turn from theta to it.
    double nearest_boundary(double theta) {
        double nearest = pi;
        if (wedge_ != rays::none) {
            spectra_.aim(wedge_, beam_.departure_towards(direction_at(theta)), departures_);
        }
        for (const OffsetPacks& offsets : departures_) {
            for (std::size_t term = 0; term < offsets.size(); ++term) {
                if (std::abs(offsets[term][0]) < std::abs(nearest)) {
                    nearest = term % 2 == 0 ? -offsets[term][0] : offsets[term][0];
                }
            }
        }
        return beam_.is_mirrored() ? -nearest : nearest;
    }

    Complex by_gauss(double middle, double half) {
        const detail::Rule& gauss = detail::gauss_legendre(arc_nodes);
        Nodes turns;
        Weights weights;
        for (std::size_t n = 0; n < arc_nodes; ++n) {
            turns[n] = half * gauss.nodes[n];
            weights[n] = std::polar(half * gauss.weights[n], reach_ * rise(middle, turns[n]));
        }
        return weighted_sum(middle, turns, weights);
    }

    /// Its variable is the cosine.
    Complex by_filon(double middle, double half) {
        const double centre = (rise(middle, half) + rise(middle, -half)) / 2;
        const double radius = std::abs(rise(middle, half) - centre);
        std::array<Pack, arc_nodes> bessel;
        quadrature::spherical_bessel(simd::broadcast(reach_ * radius), arc_nodes, bessel.data());
        Weights weights;
        Complex factor = std::polar(2 * radius, reach_ * centre);
        for (std::size_t n = 0; n < arc_nodes; ++n, factor *= Complex(0, 1)) {
            weights[n] = factor * bessel[n][0];
        }
        std::ranges::copy(quadrature::filon_weights(weights), weights.begin());
        const double sine = std::sin(middle - bearing_);
        const double cosine = std::cos(middle - bearing_);
        Nodes turns;
        for (std::size_t n = 0; n < arc_nodes; ++n) {
            const double change = centre + radius * detail::gauss_legendre(arc_nodes).nodes[n];
            const double slope = std::sqrt(sine * sine - change * (2 * cosine + change));
            turns[n] = -2 * std::atan(change / (sine + std::copysign(slope, sine)));
            weights[n] /= slope;
        }
        return weighted_sum(middle, turns, weights);
    }

    /// Of the cosine, for a turn from the middle.
    [[nodiscard]] double rise(double middle, double turn) const {
        return -2 * std::sin(middle - bearing_ + turn / 2) * std::sin(turn / 2);
    }

    Complex weighted_sum(double middle, const Nodes& turns, const Weights& weights) {
        const Angles shift =
            near_zero(simd::broadcast(Complex(beam_.is_mirrored() ? -shift_ : shift_)));
        const double sinh = std::sinh(shift_);
        const double versine = 2 * std::pow(std::sinh(shift_ / 2), 2);
        ComplexPack total{};
        for (std::size_t first = 0; first < arc_nodes; first += simd::width) {
            const Pack theta = middle + simd::load(&turns[first]);
            const auto [sine, cosine] = simd::sincos(theta - bearing_);
            ComplexPack terms = exp(reach_ * ComplexPack{sinh * sine, versine * cosine});
            Pack departure{};
            for (std::size_t lane = 0; lane < simd::width; ++lane) {
                terms.set(lane, terms[lane] * weights[first + lane]);
                if (wedge_ != rays::none) {
                    const rays::Bearing bearing =
                        beam_.departure_towards(direction_at(theta[lane]));
                    spectra_.aim(wedge_, bearing, departures_, lane);
                    departure[lane] = bearing.angle;
                }
            }
            if (wedge_ != rays::none) {
                const Outgoing out(spectra_.setting().corners[wedge_], departure, shift);
                terms = terms * spectra_.at(wedge_, out, departures_);
            }
            total += terms;
        }
        return std::polar(1.0, reach_ * std::cos(middle - bearing_)) * sum(total);
    }

    const Spectra& spectra_;
    std::size_t wedge_;
    const rays::Beam& beam_;
    double reach_;
    double bearing_;
    double shift_;
    double finest_;
    Departures departures_;
};

/// A term of the far field, and the directions that have it.
struct Piece {
    std::size_t wedge;
    const rays::Beam* beam;
    Complex weight;
    double start;
    double width;
};

std::vector<Piece> pieces_of(const Spectra& spectra, const FarField& far_field) {
    std::vector<Piece> pieces;
    const auto add = [&](std::size_t wedge, const rays::Beam& beam, Complex weight) {
        pieces.push_back(
            {.wedge = wedge,
             .beam = &beam,
             .weight = weight,
             .start = angle_of(beam.right.direction),
             .width = angle_of(beam.left.direction * conjugate(beam.right.direction))});
    };
    for (const auto [wedge, beam] : far_field.exits()) {
        add(wedge, *beam, 4 * pi);
    }
    for (const Light& light : spectra.lighting().lights()) {
        if (light.is_plane()) {
            continue;
        }
        for (const rays::Beam& beam : light.fan.beams) {
            if (beam.exit == rays::none) {
                add(rays::none, beam, light.weight);
            }
        }
        for (const rays::Beam& beam : light.bare) {
            pieces.push_back({.wedge = rays::none,
                              .beam = &beam,
                              .weight = -light.weight,
                              .start = 0.0,
                              .width = light.bare.size() == 1 ? 2 * pi : pi});
        }
    }
    return pieces;
}

}  // namespace

/// The pieces of a plane wave's far field have poles. But their sum is analytic and periodic, and
/// with ground it is even, so its integral is the mean of those just above and below the real
/// angles.
Complex overlap(const Spectra& spectra, const FarField& far_field, const Light& source) {
    const Setting& setting = spectra.setting();
    const std::vector<Piece> pieces = pieces_of(spectra, far_field);
    std::vector<double> shifts{0.0};
    if (std::ranges::any_of(spectra.lighting().lights(), &Light::is_plane)) {
        double shift = far_field.leeway();
        for (const Piece& piece : pieces) {
            for (const rays::Beam& image : source.bare) {
                shift =
                    std::min(shift, 1 / setting.radians(length_of(image.apex - piece.beam->apex)));
            }
        }
        shifts = {shift, -shift};
    }
    std::vector<Complex> parts(pieces.size());
    constexpr double seconds_each = 3e-4;
    detail::parallel_for(pieces.size(), seconds_each, [&](std::size_t n) {
        const auto [wedge, beam, weight, start, width] = pieces[n];
        for (const rays::Beam& image : source.bare) {
            for (const double shift : shifts) {
                parts[n] += weight * setting.carried({}, beam->reflections + image.reflections) *
                            BeamIntegral(spectra, wedge, *beam, image.apex, shift)
                                .over(start, start + width);
            }
        }
    });
    Complex total;
    for (const Complex part : parts) {
        total += part;
    }
    return total / static_cast<double>(shifts.size());
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
