#include "edge/imperfect_source.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "base/parallel.hpp"
#include "edge/surface_waves.hpp"
#include "special/faddeeva.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

using std::numbers::pi;

/// An angle, by the cosine and the sine of its half.
template <class Value>
struct Half {
    Value cosine;
    Value sine;
};

/// A field, and its derivatives along the strip and away from it.
struct PointField {
    Complex u;
    Complex along;
    Complex across;
};

/// The place of a point, as seen from an edge whose strip lies on this side.
struct Bearing {
    Bearing(const Parabolic& point, std::size_t lane, double side) : r(point.r[lane]) {
        const double ahead = point.ahead[lane];
        const double behind = point.behind[lane];
        const double size = std::hypot(ahead, behind);
        half = {(side > 0.0 ? ahead : behind) / size, (side > 0.0 ? behind : ahead) / size};
    }

    double r;
    Half<double> half{};
    /// Whether to leave out a surface wave that travels towards that side, and one that travels
    /// away.
    std::array<bool, 2> is_past{};
};

/// Of Gamma.
struct Pole {
    double angle;  ///< its real part
    Half<Complex> half;
    Complex cosine;
    Complex sine;
    double side;  ///< of the path, before that is moved
};

/// The path is sin((theta - a)/2) = scale sinh(v) / (1 + i), on which the wave is a Gaussian.
class SpectralIntegral {
  public:
    SpectralIntegral(bool even, Complex admittance, double epsilon)
        : even_(even),
          b_(admittance),
          decay_(std::min(2 - std::log(epsilon), 37.0)),
          step_(4 / decay_) {
        const Complex angle = std::asin(b_);
        const Complex root = std::sqrt((1.0 - b_) * (1.0 + b_));
        const Complex cosine = (root * std::conj(std::cos(angle))).real() < 0.0 ? -root : root;
        const std::array angles{-angle, angle - pi, pi + angle, 2 * pi - angle};
        for (std::size_t n = 0; n < poles_.size(); ++n) {
            poles_[n] = {.angle = angles[n].real(),
                         .half = {std::cos(angles[n] / 2.0), std::sin(angles[n] / 2.0)},
                         .cosine = n % 3 == 0 ? cosine : -cosine,
                         .sine = -b_,
                         .side = n < 2 ? -1.0 : 1.0};
        }
    }

    /// B, where f varies no faster than a source at the distance `other` makes it. `on_path` gives
    /// f, and `at_pole` gives f times exp of its second argument, which alone might overflow.
    template <class OnPath, class AtPole>
    PointField operator()(const Bearing& point, double other, const OnPath& on_path,
                          const AtPole& at_pole) const {
        const double r = std::max(point.r, least_distance);
        const Half<double> angle = point.half;
        const double scale = 1 / std::sqrt(r + other + 10);
        const std::array<std::optional<Complex>, 4> places = near_poles(angle, scale);
        const double centre = centre_between(places);
        PointField sum = trapezoid(r, angle, scale, centre, on_path);

        const double x = r * (angle.cosine - angle.sine) * (angle.cosine + angle.sine);
        const double y = 2 * r * angle.cosine * angle.sine;
        for (std::size_t n = 0; n < poles_.size(); ++n) {
            if (const auto& v = places[n]) {
                const Pole& pole = poles_[n];
                const Complex turn = Complex(0.0, -2 * pi * pole.side / step_) * (*v - centre);
                const bool is_left_out =
                    turn.real() < 0.0 && point.is_past[pole.cosine.real() > 0.0 ? 0 : 1];
                const Complex share =
                    (is_left_out ? -std::exp(turn) : 1.0) / (1.0 + std::exp(turn));
                const Complex term = (even_ ? -0.5 : 0.5) * pole.side * share * b_ / pole.cosine *
                                     at_pole(pole, Complex(0.0, 1.0) * (x * pole.cosine - y * b_));
                sum.u += term;
                sum.along += Complex(0.0, 1.0) * pole.cosine * term;
                sum.across -= Complex(0.0, 1.0) * b_ * term;
            }
        }
        return sum;
    }

  private:
    static constexpr double least_distance = 1e-30;
    /// Further from the real v than this, a pole does the rule no harm.
    static constexpr double harmless = 0.7;

    /// The v of each pole that counts.
    [[nodiscard]] std::array<std::optional<Complex>, 4> near_poles(Half<double> angle,
                                                                   double scale) const {
        const double alpha = 2 * std::atan2(angle.sine, angle.cosine);
        std::array<std::optional<Complex>, 4> places;
        for (std::size_t n = 0; n < poles_.size(); ++n) {
            const Pole& pole = poles_[n];
            if (std::abs(pole.angle - alpha) < pi) {
                const Complex sine = pole.half.sine * angle.cosine - pole.half.cosine * angle.sine;
                const Complex v = std::asinh(Complex(1.0, 1.0) * sine / scale);
                places[n] = pole.side * v.imag() < harmless ? std::optional(v) : std::nullopt;
            }
        }
        return places;
    }

    /// The nodes are laid so that the closest pole falls between two.
    static double centre_between(const std::array<std::optional<Complex>, 4>& places) {
        Complex closest(0.0, pi);
        for (const auto& v : places) {
            closest = v && std::abs(v->imag()) < std::abs(closest.imag()) ? *v : closest;
        }
        return closest.real();
    }

    template <class OnPath>
    [[nodiscard]] PointField trapezoid(double r, Half<double> angle, double scale, double centre,
                                       const OnPath& on_path) const {
        const double end = std::asinh(std::sqrt(decay_ / r) / scale);
        const double first = centre + step_ * (std::floor((-end - centre) / step_) + 0.5);
        const std::size_t packs =
            simd::packs_for(static_cast<std::size_t>((end - first) / step_) + 2);
        FieldPack sum{};
        for (std::size_t pack = 0; pack < packs; ++pack) {
            const Pack v =
                first + step_ * simd::gather(pack * simd::width, packs * simd::width,
                                             [](auto n) { return static_cast<double>(n); });
            const Pack growth = simd::exp(v);
            const Pack sinh = 0.5 * scale * (growth - 1.0 / growth);
            const Pack cosh = 0.5 * scale * (growth + 1.0 / growth);
            const ComplexPack s{0.5 * sinh, -0.5 * sinh};
            const ComplexPack c = sqrt(ComplexPack{simd::broadcast(1.0), 0.5 * sinh * sinh});
            const Half<ComplexPack> half{angle.cosine * c - angle.sine * s,
                                         angle.sine * c + angle.cosine * s};
            const ComplexPack sine = 2.0 * (half.cosine * half.sine);
            const ComplexPack b = simd::broadcast(b_);
            const ComplexPack term = (cosh * simd::exp(-r * sinh * sinh)) * on_path(half) *
                                     ((even_ ? b : sine) / ((sine + b) * c));
            sum.u += term;
            sum.along += (half.cosine - half.sine) * (half.cosine + half.sine) * times_i(term);
            sum.across += sine * times_i(term);
        }
        const Complex factor = Complex(1.0, 1.0) * std::polar(step_ / (4 * pi), r);
        return {.u = factor * simd::sum(sum.u),
                .along = factor * simd::sum(sum.along),
                .across = factor * simd::sum(sum.across)};
    }

    bool even_;
    Complex b_;
    double decay_;
    double step_;
    std::array<Pole, 4> poles_{};
};

/// For a wave that does not grow.
Complex passive_wave(Complex exponent) { return passive_exp(simd::broadcast(exponent))[0]; }

/// w(z) exp(exponent), for any z. `square` is z^2, without the cancellation in its real part.
Complex faddeeva_times_exp(Complex z, Complex square, Complex exponent) {
    const bool below = z.imag() < 0.0;
    const ComplexPack above = simd::broadcast(below ? -z : z);
    const Complex value = special::faddeeva(above, above)[0][0] * passive_wave(exponent);
    return below ? 2.0 * passive_wave(exponent - square) - value : value;
}

/// direct V- + mirrored tau V+, where tau is returned.
PointField edge_wave(const SpectralIntegral& integral, const Bearing& point, const Bearing& source,
                     double direct, double mirrored, double& tau) {
    tau = point.half.cosine * source.half.cosine < point.half.sine * source.half.sine ? -1.0 : 1.0;
    const Complex root = std::sqrt(source.r) * Complex(1.0, 1.0);
    const auto arguments = [&](const auto& half) {
        const auto both = source.half.cosine * half.cosine;
        const auto crossed = source.half.sine * half.sine;
        return std::array{root * (both + crossed), (tau * root) * (both - crossed)};
    };
    const PointField field = integral(
        point, source.r,
        [&](const Half<ComplexPack>& half) {
            const auto [minus, plus] = arguments(half);
            const auto values = special::faddeeva(minus, plus);
            return direct * values[0] + (tau * mirrored) * values[1];
        },
        [&](const Pole& pole, Complex exponent) {
            const auto [minus, plus] = arguments(pole.half);
            const auto [cosine, sine] = source.half;
            const Complex both = 1.0 + (cosine - sine) * (cosine + sine) * pole.cosine;
            const Complex crossed = 2 * cosine * sine * pole.sine;
            const Complex radius(0.0, source.r);
            return direct * faddeeva_times_exp(minus, radius * (both + crossed), exponent) +
                   tau * mirrored * faddeeva_times_exp(plus, radius * (both - crossed), exponent);
        });
    const Complex phase = std::polar(0.5, source.r);
    return {.u = phase * field.u, .along = phase * field.along, .across = phase * field.across};
}

PointField image_wave(const SpectralIntegral& integral, const Bearing& point) {
    return integral(
        point, 0.0, [](const Half<ComplexPack>&) { return simd::broadcast(Complex(1.0)); },
        [](const Pole&, Complex exponent) { return passive_wave(exponent); });
}

void add_to_lane(FieldPack& total, std::size_t lane, Complex weight, double side,
                 const PointField& field) {
    total.u.set(lane, total.u[lane] + weight * field.u);
    total.along.set(lane, total.along[lane] + side * weight * field.along);
    total.across.set(lane, total.across[lane] + weight * field.across);
}

}  // namespace

void add_imperfect_diffraction(const Edges& edges, const Modes& modes, const LineTerm& source,
                               const EdgeRange& range, const Points& points, FieldSums& total) {
    const double parity = source.parity(edges);
    const double image_weight = edges.soft ? -1.0 : parity;
    const double height = edges.k * std::abs(source.position.y);
    // Twice chi, of the strip in hand.
    std::array<double, detail::block_size> signs;
    signs.fill(range.infinite_left ? 1.0 : 0.0);
    for (std::size_t edge = range.first; edge < range.end; ++edge) {
        const Family& family = modes.family(edges.family_at(edge));
        const SpectralIntegral integral(edges.soft, edges.admittances[edges.family_at(edge) - 1],
                                        modes.epsilon());
        const double side = edges.side(edge);
        const bool is_last = edge + 1 == range.end;
        const Bearing from(source.seen_from(edges, edge), 0, side);
        detail::checkpoint();
        for (std::size_t n = 0; n < points.count; ++n) {
            const std::size_t pack = n / simd::width;
            const std::size_t lane = n % simd::width;
            const auto bearing = [&](double x, double y, double towards) {
                Bearing point(
                    Parabolic::at(edges.k * points.from(x, pack), points.height[pack] + y), lane,
                    towards);
                point.is_past = {
                    is_past_strip(edges, family, edge, towards, points, pack)[lane] != 0,
                    is_past_strip(edges, family, edge, -towards, points, pack)[lane] != 0};
                return point;
            };
            const auto add_image = [&](double share, bool is_whole) {
                Bearing point = bearing(source.position.x, height, 1.0);
                point.is_past = is_whole ? std::array<bool, 2>{} : point.is_past;
                add_to_lane(total[pack], lane, share * image_weight * source.weight, 1.0,
                            image_wave(integral, point));
            };
            double tau = 0.0;
            add_to_lane(total[pack], lane, source.weight, side,
                        edge_wave(integral, bearing(edges.positions[edge], 0.0, side), from,
                                  -parity, -image_weight, tau));
            signs[n] += tau + (is_last && range.infinite_right ? 1.0 : 0.0);
            if ((side < 0.0 || is_last) && signs[n] != 0.0) {
                add_image(std::exchange(signs[n], 0.0) / 2, false);
            }
            if (is_last && range.less_wall) {
                add_image(-1.0, true);
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
