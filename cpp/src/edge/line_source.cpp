#include "edge/line_source.hpp"

#include <cmath>
#include <numbers>

#include "base/parallel.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "special/faddeeva_tables.hpp"
#include "special/hankel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

using std::numbers::pi;
using std::numbers::sqrt2;

/// Above this mu^2, the Gauss-Laguerre rule gives V to the last bit.
constexpr double laguerre_square = 36.0;
/// The integrand is cut off where it has fallen by exp(-36).
constexpr double cutoff_exponent = 36.0;
/// Below this Lambda + Delta the integrand has a logarithmic range to cover, and needs more nodes.
constexpr double close_sum = 0.1;
constexpr double very_close_sum = 1e-12;
constexpr double least_distance = 1e-140;

/// exp(-i Lambda) V, and the same integral with a further factor of 1 / (2 Delta + m^2).
struct Integrals {
    ComplexPack plain;
    ComplexPack steeper;
};

/// Along m^2 = mu^2 + i tau.
Integrals integrate_far(Pack mu, Pack sum) {
    Integrals integrals{};
    for (std::size_t n = 0; n < detail::laguerre_nodes.size(); ++n) {
        const Pack tau = simd::broadcast(detail::laguerre_nodes[n]);
        const ComplexPack outer{sum, tau};
        const ComplexPack term = (detail::laguerre_weights[n] / (4 * pi)) *
                                 times_i(reciprocal(sqrt(ComplexPack{mu * mu, tau} * outer)));
        integrals.plain += term;
        integrals.steeper += term / outer;
    }
    return integrals;
}

/// Along m = mu + exp(i pi/4) u, with u = sqrt(Lambda + Delta) sinh v.
Integrals integrate_near(Pack mu, Pack sum) {
    const Pack root = simd::sqrt(sum);
    const Pack last =
        cutoff_exponent / ((simd::sqrt(0.5 * mu * mu + cutoff_exponent) + mu / sqrt2) * root);
    const Pack range = simd::log1p(last + last * last / (1.0 + simd::sqrt(1.0 + last * last)));
    const detail::Rule& rule = detail::gauss_legendre(simd::any(sum < close_sum) ? 96 : 40);
    const int panels = simd::any(sum < very_close_sum) ? 8 : 1;
    const Pack half_width = range / (2.0 * panels);
    Integrals integrals{};
    for (int panel = 0; panel < panels; ++panel) {
        for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
            const Pack excess = simd::expm1(half_width * (2 * panel + 1 + rule.nodes[n]));
            const Pack sinh = 0.5 * (excess + excess * simd::reciprocal(1.0 + excess));
            const Pack u = root * sinh;
            const ComplexPack psi{sqrt2 * mu * u, (sqrt2 * mu + u) * u};
            const ComplexPack inverse = reciprocal(sqrt(ComplexPack{sum + psi.re, psi.im}));
            const ComplexPack term =
                (rule.weights[n] * (1.0 + excess - sinh)) * (exp(times_i(psi)) * inverse);
            integrals.plain += term;
            integrals.steeper = multiply_add(term, inverse * inverse, integrals.steeper);
        }
    }
    const ComplexPack scale =
        (half_width * root) * simd::broadcast(Complex(1.0, 1.0) / (2 * sqrt2 * pi));
    return {.plain = scale * integrals.plain, .steeper = scale * integrals.steeper};
}

Integrals integrate(Pack mu, Pack sum) {
    const Mask far = mu * mu > laguerre_square;
    return simd::all(far) ? integrate_far(mu, sum) : integrate_near(mu, sum);
}

/// The distance from the source (mirror = -1) or its image (+1), and the unit vector from there.
struct Ray {
    Pack length;
    Pack along;
    Pack across;

    Ray(Pack x, Pack y)
        : length(simd::max(simd::sqrt(x * x + y * y), simd::broadcast(least_distance))),
          along(x / length),
          across(y / length) {}
};

/// Adds weight sign(mu) V for one edge and one ray, and returns sign(mu).
Pack add_wave(const Parabolic& point, const Parabolic& source, double side, const Ray& ray,
              double mirror, double weight, bool gradient, FieldPack& total) {
    // sqrt(r) times the cosine and the sine of half the angle from the strip
    const Pack cosine = side > 0.0 ? point.ahead : point.behind;
    const Pack sine = side > 0.0 ? point.behind : point.ahead;
    const Pack source_cosine = side > 0.0 ? source.ahead : source.behind;
    const Pack source_sine = mirror * (side > 0.0 ? source.behind : source.ahead);

    const Pack sum = point.r + source.r + ray.length;
    const Pack inverse_root = 1.0 / simd::sqrt(sum);
    const Pack mu = 2.0 * (cosine * source_cosine - sine * source_sine) * inverse_root;
    const Pack sign = mu < 0.0 ? simd::broadcast(-1.0) : simd::broadcast(1.0);
    const Integrals integrals = integrate(simd::abs(mu), sum);
    const ComplexPack wave = weight * simd::cis(point.r + source.r);
    total.u += sign * (wave * integrals.plain);
    if (gradient) {
        const ComplexPack by_length =
            sign * (wave * (times_i(integrals.plain) - integrals.steeper));
        const ComplexPack by_mu = (-inverse_root / (2 * pi)) * wave;
        const Pack r_along = side * (cosine * cosine - sine * sine) / point.r;
        const Pack r_across = 2.0 * cosine * sine / point.r;
        const Pack turning = inverse_root / point.r;
        const Pack stretching = 0.5 * mu / sum;
        const Pack mu_along = side * (cosine * source_cosine + sine * source_sine) * turning -
                              stretching * (r_along + ray.along);
        const Pack mu_across = (sine * source_cosine - cosine * source_sine) * turning -
                               stretching * (r_across + ray.across);
        total.along += ray.along * by_length + mu_along * by_mu;
        total.across += ray.across * by_length + mu_across * by_mu;
    }
    return sign;
}

void add_image(const Ray& ray, Pack weight, bool gradient, FieldPack& total) {
    ComplexPack value{};
    ComplexPack slope{};
    for (std::size_t lane = 0; lane < simd::width; ++lane) {
        if (weight[lane] != 0.0) {
            const Complex strength(0.0, weight[lane] / 4);
            value.set(lane, strength * detail::hankel0(ray.length[lane]));
            slope.set(lane, gradient ? -strength * detail::hankel1(ray.length[lane]) : 0.0);
        }
    }
    total.u += value;
    total.along += ray.along * slope;
    total.across += ray.across * slope;
}

}  // namespace

void add_first_diffraction(const Edges& edges, const LineTerm& source, const EdgeRange& range,
                           const Points& points, FieldSums& total) {
    const double height = edges.k * std::abs(source.position.y);
    const double parity = source.parity(edges);
    const double image_weight = edges.soft ? -1.0 : parity;
    const int infinite_ends = (range.infinite_left ? 1 : 0) + (range.infinite_right ? 1 : 0);
    const bool whole_strips = (range.end - range.first + infinite_ends) % 2 == 0;
    for (std::size_t pack = 0; pack < points.packs(); ++pack) {
        const Pack offset = edges.k * points.from(source.position.x, pack);
        const Ray direct(offset, points.height[pack] - height);
        const Ray image(offset, points.height[pack] + height);
        Pack signs = simd::broadcast(infinite_ends - (range.less_wall ? 2 : 0));
        FieldPack sum{};
        for (std::size_t edge = range.first; edge < range.end; ++edge) {
            detail::checkpoint();
            const Parabolic point = Parabolic::at(
                edges.k * points.from(edges.positions[edge], pack), points.height[pack]);
            const Parabolic from = source.seen_from(edges, edge);
            const double side = edges.side(edge);
            add_wave(point, from, side, direct, -1.0, -parity, points.gradient, sum);
            signs += add_wave(point, from, side, image, 1.0, -image_weight, points.gradient, sum);
        }
        if (whole_strips) {
            add_image(image, 0.5 * image_weight * signs, points.gradient, sum);
        }
        total[pack].add(simd::broadcast(source.weight), sum);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
