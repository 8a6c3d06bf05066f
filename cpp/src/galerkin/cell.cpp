#include "galerkin/cell.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "galerkin/mesh.hpp"
#include "quadrature/filon.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "quadrature/tables.hpp"
#include "special/hankel_pack.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;
using special::odd_number;
using special::parity;

static_assert(2 * most_terms <= special::most_legendre_terms);

/// Integration by parts, on which the Filon rules rest, magnifies rounding by
/// exp(degree (degree + 1) / (2 width)). In a wide cell that is at most exp(2).
bool is_wide(double width, View out) {
    const auto terms = static_cast<double>(std::max(out.rows, out.columns));
    return width >= std::max(4.0, terms * (terms - 1) / 4);
}

/// The degree of a polynomial that matches exp(i phase x) on [-1, 1] to within rounding.
std::size_t degree_of_wave(double phase) {
    return static_cast<std::size_t>(phase + 10 * std::cbrt(phase)) + 5;
}

/// Adds up the lanes of a matrix of packs.
void add_sums(const std::vector<ComplexPack>& totals, View out) {
    for (std::size_t b = 0; b < out.columns; ++b) {
        for (std::size_t a = 0; a < out.rows; ++a) {
            out.add(a, b, sum(totals[a + b * out.rows]));
        }
    }
}

/// Sums, over separations z, a weight times the integral over y of P[a](y + z) P[b](y) c(y), where
/// c is the cosine of phase (2y + z - 1) if a + b is even and its sine if a + b is odd, or is one
/// if there is no phase. Reflecting the cell shows that nothing else survives.
class Correlations {
  public:
    Correlations(View out, double phase)
        : out_(out),
          phase_(phase),
          rule_(detail::gauss_legendre(
              (out.rows + out.columns + (phase > 0 ? degree_of_wave(phase) : 0)) / 2)),
          tests_(2 * out.rows * rule_.nodes.size()),
          trials_(out.columns * rule_.nodes.size()),
          totals_(out.rows * out.columns) {}

    /// The weights are for a + b even, and for a + b odd.
    void add(Pack z, const std::array<ComplexPack, 2>& weights) {
        const std::size_t count = rule_.nodes.size();
        const Pack overlap = 1.0 - z;
        for (std::size_t node = 0; node < count; ++node) {
            const Pack middle = overlap * rule_.nodes[node];
            const Pack weight = 0.5 * rule_.weights[node] * overlap;
            const Pack one = simd::broadcast(1.0);
            const ComplexPack wave =
                weight * (phase_ > 0 ? simd::cis(phase_ * middle) : ComplexPack{one, one});
            special::for_each_legendre(middle + z, out_.rows, [&](std::size_t a, Pack value) {
                tests_[2 * a * count + node] = value * wave.re;
                tests_[(2 * a + 1) * count + node] = value * wave.im;
            });
            special::for_each_legendre(middle - z, out_.columns, [&](std::size_t b, Pack value) {
                trials_[b * count + node] = value;
            });
        }
        for (std::size_t b = 0; b < out_.columns; ++b) {
            for (std::size_t a = 0; a < out_.rows; ++a) {
                const std::size_t odd = (a + b) % 2;
                Pack integral{};
                for (std::size_t node = 0; node < count; ++node) {
                    integral += tests_[(2 * a + odd) * count + node] * trials_[b * count + node];
                }
                totals_[a + b * out_.rows] += integral * weights[odd];
            }
        }
    }

    void write() const { add_sums(totals_, out_); }

  private:
    View out_;
    double phase_;
    const detail::Rule& rule_;
    std::vector<Pack> tests_;
    std::vector<Pack> trials_;
    std::vector<ComplexPack> totals_;
};

/// Calls visit(z, weight K(width z) exp(-i width z)) for the packs of a rule on 0 < z < 1 that
/// integrates K times a polynomial of the given degree times a wave.
template <class Visit>
void for_each_separation(double width, std::size_t degree, const Visit& visit) {
    // The generalised Gauss rule resolves this many radians, and this degree over a whole cell.
    constexpr double singular_phase = 3.0;
    constexpr double singular_degree = 13.0;
    // A panel that ends this many times as far from the singularity as it starts needs this many
    // nodes for the kernel alone.
    constexpr double panel_ratio = 4.0;
    constexpr std::size_t kernel_nodes = 17;
    constexpr std::size_t widest_pack = 8;

    const auto emit = [&](Pack z, Pack weight) {
        visit(z, 0.25 * weight * times_i(special::hankel_envelopes<false>(width * z).order0));
    };
    const double resolved = singular_degree / static_cast<double>(degree);
    double end = std::min({1.0, singular_phase / width, resolved * resolved});
    for (std::size_t node = 0; node < detail::rules::logarithmic_nodes.size();
         node += simd::width) {
        emit(end * simd::load(&detail::rules::logarithmic_nodes[node]),
             end * simd::load(&detail::rules::logarithmic_weights[node]));
    }
    while (end < 1.0) {
        const double start = end;
        end = std::min(1.0, panel_ratio * start);
        const double radius = 0.5 * (end - start);
        const std::size_t least = std::max(kernel_nodes + degree / 2,
                                           (degree + degree_of_wave(2 * width * radius)) / 2 + 4);
        const detail::Rule& rule =
            detail::gauss_legendre((least + widest_pack - 1) / widest_pack * widest_pack);
        for (std::size_t node = 0; node < rule.nodes.size(); node += simd::width) {
            emit(start + radius * (1.0 + simd::load(&rule.nodes[node])),
                 radius * simd::load(&rule.weights[node]));
        }
    }
}

/// The Filon weights for the sum over the kernel's terms of weight exp(-rate(pack) width z).
template <class Rate>
std::vector<Complex> kernel_weights(const ExponentialSum& kernel, double width, std::size_t count,
                                    const Rate& rate) {
    std::vector<decltype(rate(0))> moments(count);
    std::vector<ComplexPack> totals(count);
    for (std::size_t pack = 0; pack < kernel.packs(); ++pack) {
        quadrature::filon_moments(width * rate(pack), count, moments.data());
        for (std::size_t n = 0; n < count; ++n) {
            totals[n] = multiply_add(moments[n], kernel.weight(pack), totals[n]);
        }
    }
    const double tail = kernel.tail() / width;
    std::vector<Complex> sums(count);
    for (std::size_t n = 0; n < count; ++n) {
        sums[n] = sum(totals[n]) + parity(n) * tail;
    }
    return quadrature::filon_weights(sums);
}

// In a wide cell, the half y < x of `against` is the sum over the kernel's terms of
//     integral of P[a](x) (Q[b](x) exp(-2i width x) - Q[b](0) exp(-rate width x)),
// where Q[b] is the polynomial with Q' + width (rate - 2i) Q = P[b]. The other half is its
// transpose. The next two functions add its two parts to a square matrix.

/// Summed over the terms, Q[b] is a series in the derivatives of P[b]. Its coefficients have closed
/// forms, but only the kernel's own sums make its errors at rate = 2i cancel between the two parts.
void add_oscillating_part(const ExponentialSum& kernel, double width, View half) {
    const std::size_t terms = half.rows;
    const std::size_t count = 2 * terms - 1;
    std::array<Pack, special::most_legendre_terms> bessel{};
    quadrature::spherical_bessel(simd::broadcast(width), count, bessel.data());
    std::vector<Complex> moments(count);
    Complex phase = std::polar(1.0, -width);
    for (std::size_t n = 0; n < count; ++n) {
        moments[n] = phase * bessel[n][0];
        phase = {phase.imag(), -phase.real()};
    }
    const std::vector<Complex> weights = quadrature::filon_weights(moments);
    const detail::Rule& rule = detail::gauss_legendre(count);
    std::vector<Pack> values(terms);
    std::vector<ComplexPack> series(terms);
    std::vector<ComplexPack> totals(terms * terms);
    for (std::size_t first = 0; first < count; first += simd::width) {
        Pack x{};
        ComplexPack weight{};
        for (std::size_t node = first; node < std::min(first + simd::width, count); ++node) {
            x[node - first] = rule.nodes[node];
            weight.set(node - first, weights[node]);
        }
        special::for_each_legendre(x, terms, [&](std::size_t n, Pack value) { values[n] = value; });
        std::ranges::fill(series, ComplexPack{});
        // At each order, derivatives[n] is that of P[n + order], over (-width)^order.
        std::vector<Pack> derivatives = values;
        for (std::size_t order = 0; order < terms; ++order) {
            const ComplexPack coefficient = kernel.inverse_power_sum(order) / width * weight;
            for (std::size_t n = 0; n + order < terms; ++n) {
                series[n + order] += derivatives[n] * coefficient;
                derivatives[n] = (n > 1 ? derivatives[n - 2] : Pack{}) -
                                 2 * odd_number(n + order) / width * derivatives[n];
            }
        }
        for (std::size_t b = 0; b < terms; ++b) {
            for (std::size_t a = 0; a < terms; ++a) {
                totals[a + b * terms] += values[a] * series[b];
            }
        }
    }
    add_sums(totals, half);
}

void add_decaying_part(const ExponentialSum& kernel, double width, View half) {
    const std::size_t terms = half.rows;
    std::vector<Pack> moments(terms);
    std::vector<ComplexPack> totals(terms * terms);
    for (std::size_t pack = 0; pack < kernel.packs(); ++pack) {
        quadrature::filon_moments(width * kernel.rate(pack), terms, moments.data());
        const ComplexPack inverse = reciprocal(width * kernel.rate_against(pack));
        ComplexPack at_zero = kernel.weight(pack) * inverse;
        ComplexPack previous = -at_zero;
        for (std::size_t b = 0; b < terms; ++b) {
            for (std::size_t a = 0; a < terms; ++a) {
                totals[a + b * terms] -= moments[a] * at_zero;
            }
            const ComplexPack next = previous - 2 * odd_number(b) * inverse * at_zero;
            previous = at_zero;
            at_zero = next;
        }
    }
    add_sums(totals, half);
}

}  // namespace

void cell_along(const ExponentialSum& kernel, double width, View out) {
    Correlations correlations(out, 0.0);
    const std::size_t count = 2 * out.rows;
    if (is_wide(width, out)) {
        const std::vector<Complex> ahead = kernel_weights(
            kernel, width, count, [&](std::size_t pack) { return kernel.rate(pack); });
        const std::vector<Complex> behind = kernel_weights(
            kernel, width, count, [&](std::size_t pack) { return kernel.rate_against(pack); });
        const detail::Rule& rule = detail::gauss_legendre(count);
        for (std::size_t first = 0; first < count; first += simd::width) {
            Pack z{};
            std::array<ComplexPack, 2> weights{};
            for (std::size_t node = first; node < std::min(first + simd::width, count); ++node) {
                z[node - first] = 0.5 * (1 + rule.nodes[node]);
                weights[0].set(node - first, ahead[node] + behind[node]);
                weights[1].set(node - first, ahead[node] - behind[node]);
            }
            correlations.add(z, weights);
        }
    } else {
        for_each_separation(width, count - 1, [&](Pack z, ComplexPack ahead) {
            const ComplexPack behind = ahead * simd::cis(2 * width * z);
            correlations.add(z, {ahead + behind, ahead - behind});
        });
    }
    correlations.write();
}

void cell_against(const ExponentialSum& kernel, double width, View out) {
    if (is_wide(width, out)) {
        const std::size_t terms = std::max(out.rows, out.columns);
        Matrix half(terms, terms);
        add_oscillating_part(kernel, width, half.view());
        add_decaying_part(kernel, width, half.view());
        for (std::size_t b = 0; b < out.columns; ++b) {
            for (std::size_t a = 0; a < out.rows; ++a) {
                out.add(a, b, half(a, b) + half(b, a));
            }
        }
        return;
    }
    Correlations correlations(out, width);
    for_each_separation(width, out.rows + out.columns - 1, [&](Pack z, ComplexPack envelope) {
        const ComplexPack weight = 2.0 * envelope * simd::cis(width * (z - 1.0));
        correlations.add(z, {weight, -times_i(weight)});
    });
    correlations.write();
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
