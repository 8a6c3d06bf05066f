#include "panels/ground.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using simd::ComplexPack;
using simd::Mask;
using simd::Pack;
using std::numbers::pi;

constexpr std::array ground_decays{12.0, 18.0, 24.0, 30.0, 36.0};
/// The integrand is bounded up to |Im v| = pi/4. Poles beyond this, which is a hyperbola in s, are
/// left to the rule.
constexpr double widest_pole = 0.7;
/// P is continuous, and its derivatives matter in no integral this close to the image.
constexpr double nearest_image = 1e-20;
/// 1/a^2 is a power of two, at least r + 10. k r stays below 2^52.
constexpr std::size_t ground_scales = 56;

double ground_step(std::size_t precision) { return 4 / ground_decays.at(precision); }

/// The node at s, which stands for that at -s too. phi is theta - alpha.
struct PathNode {
    double square;
    Complex cosine;
    Complex sine;
    Complex weight;
};

const std::vector<PathNode>& path_nodes(std::size_t precision, int scale, bool shifted) {
    // Never destroyed: another thread may still be working when the process exits.
    static const auto& tables = *new std::array<detail::Lazy<std::vector<PathNode>>,
                                                2 * ground_scales * ground_decays.size()>;
    const std::size_t index =
        2 * (precision * ground_scales + static_cast<std::size_t>(scale)) + (shifted ? 1 : 0);
    return tables.at(index).get([&] {
        const double step = ground_step(precision);
        const double a = std::exp2(-scale / 2.0);
        const Complex turn(1.0, -1.0);
        std::vector<PathNode> nodes;
        while (nodes.empty() || nodes.back().square * nearest_image < 2 * ground_decays.back()) {
            const double v = step * (static_cast<double>(nodes.size()) + (shifted ? 0.0 : 0.5));
            const double s = a * std::sinh(v);
            const Complex half_cosine = std::sqrt(Complex(1.0, s * s / 2));
            nodes.push_back(
                {.square = s * s,
                 .cosine = {1.0, s * s},
                 .sine = turn * s * half_cosine,
                 .weight = (v == 0.0 ? 0.5 : 1.0) * step * a * std::cosh(v) * turn / half_cosine});
        }
        return nodes;
    });
}

ComplexPack inverse_sinh(ComplexPack z) {
    const Mask left = z.re < 0.0;
    const ComplexPack w = select(left, -z, z);
    const ComplexPack sum = w + sqrt(w * w + 1.0);
    const ComplexPack result{0.5 * simd::log(norm(sum)), simd::atan2(sum.im, sum.re)};
    return select(left, -result, result);
}

}  // namespace

struct Ground::Direction {
    Pack r;
    Pack cosine;
    Pack sine;
};

/// The integral, and those with the factors cos, sin, sin cos and sin^2 of theta.
struct Ground::Sums {
    std::array<ComplexPack, 5> of{};

    template <bool Derivatives>
    SCREENWAVE_INLINE void add(ComplexPack term, ComplexPack cosine, ComplexPack sine) {
        of[0] += term;
        if constexpr (Derivatives) {
            const ComplexPack upwards = term * sine;
            of[1] = multiply_add(term, cosine, of[1]);
            of[2] += upwards;
            of[3] = multiply_add(upwards, cosine, of[3]);
            of[4] = multiply_add(upwards, sine, of[4]);
        }
    }
};

Ground::Ground(Complex admittance, double decay)
    : admittance_(admittance),
      precision_(static_cast<std::size_t>(
          std::ranges::lower_bound(ground_decays, std::min(decay, ground_decays.back())) -
          ground_decays.begin())),
      poles_{} {
    const Complex first = -std::asin(admittance);
    const std::array angles{first, -pi - first, pi - first};
    // The cosine of the rounded angle would have few digits where it is small.
    const Complex root = std::sqrt(1.0 - admittance) * std::sqrt(1.0 + admittance);
    const Complex cosine = (root * std::conj(std::cos(first))).real() < 0 ? -root : root;
    for (std::size_t n = 0; n < poles_.size(); ++n) {
        poles_.at(n) = {.angle = angles.at(n).real(),
                        .half_sine = std::sin(angles.at(n) / 2.0),
                        .half_cosine = std::cos(angles.at(n) / 2.0),
                        .cosine = n == 0 ? cosine : -cosine,
                        .side = n < 2 ? -1.0 : 1.0};
    }
}

template <bool Derivatives>
Ground::Sums Ground::integrate(const Direction& to, bool shifted, Mask& spoilt) const {
    const int scale = std::ilogb(simd::largest(to.r) + 10) + 1;
    const double last_square = (ground_decays.at(precision_) + 7) / -simd::largest(-to.r);
    const ComplexPack admittance = simd::broadcast(admittance_);
    Sums sums;
    for (const PathNode& node : path_nodes(precision_, scale, shifted)) {
        if (node.square > last_square) {
            break;
        }
        const ComplexPack weight = simd::exp(-node.square * to.r) * simd::broadcast(node.weight);
        const ComplexPack even = simd::broadcast(node.cosine);
        for (const ComplexPack& odd : {simd::broadcast(node.sine), simd::broadcast(-node.sine)}) {
            const ComplexPack sine = to.sine * even + to.cosine * odd;
            sums.add<Derivatives>(weight / (sine + admittance), to.cosine * even - to.sine * odd,
                                  sine);
        }
    }

    const Pack half_cosine = simd::sqrt(0.5 + 0.5 * to.cosine);
    const Pack half_sine = 0.5 * to.sine / half_cosine;
    const Pack alpha = simd::atan2(to.sine, to.cosine);
    for (const Pole& pole : poles_) {
        const ComplexPack s = Complex(1.0, 1.0) * (half_cosine * simd::broadcast(pole.half_sine) -
                                                   half_sine * simd::broadcast(pole.half_cosine));
        const ComplexPack z = std::exp2(scale / 2.0) * s;
        const Pack edge = std::sin(widest_pole) *
                          simd::sqrt(1.0 + z.re * z.re / std::pow(std::cos(widest_pole), 2));
        const Mask kept = (simd::abs(pole.angle - alpha) < pi) & (pole.side * z.im < edge);
        if (!simd::any(kept)) {
            continue;
        }
        const ComplexPack v = inverse_sinh(z);
        const ComplexPack zero{};
        const ComplexPack alias = exp(Complex(0.0, -2 * pi * pole.side / ground_step(precision_)) *
                                      select(kept, v, zero));
        const ComplexPack denominator = (shifted ? -alias : alias) + 1.0;
        spoilt |= kept & (norm(denominator) < 1e-3);
        const ComplexPack residue = (Complex(0.0, 2 * pi * pole.side) / pole.cosine) *
                                    exp(select(kept, -to.r * (s * s), zero));
        sums.add<Derivatives>(select(kept, residue / denominator, zero),
                              simd::broadcast(pole.cosine), -admittance);
    }
    return sums;
}

GroundWave Ground::wave(Pack x, Pack y, bool derivatives) const {
    const Mask at_image = x * x + y * y < nearest_image * nearest_image;
    const Pack height = at_image ? simd::broadcast(nearest_image) : y;
    const Pack r = simd::sqrt(x * x + height * height);
    const Direction to{.r = r, .cosine = simd::abs(x) / r, .sine = height / r};
    const auto rule = derivatives ? &Ground::integrate<true> : &Ground::integrate<false>;
    Mask spoilt{};
    Sums sums = (this->*rule)(to, false, spoilt);
    if (simd::any(spoilt)) {
        Mask unused{};
        const Sums other = (this->*rule)(to, true, unused);
        for (std::size_t n = 0; n < sums.of.size(); ++n) {
            sums.of.at(n) = select(spoilt, other.of.at(n), sums.of.at(n));
        }
    }
    const ComplexPack factor = (Complex(0.0, -0.5 / pi) * admittance_) * simd::cis(r);
    const Pack sign = simd::copysign(simd::broadcast(1.0), x);
    return {.value = factor * sums.of[0],
            .x = sign * times_i(factor * sums.of[1]),
            .y = times_i(factor * sums.of[2]),
            .xy = -sign * (factor * sums.of[3]),
            .yy = -(factor * sums.of[4])};
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
