#include "galerkin/equivalent_sources.hpp"

#include <algorithm>
#include <array>

#include "quadrature/gauss_legendre.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// One recurrence would keep the processor waiting, and more than these would not fit in registers.
constexpr std::size_t side_by_side = 3;
using Packs = std::array<Pack, side_by_side>;

static_assert(most_equivalent_sources <= special::legendre_steps.size());

/// Calls visit(n, P[n](x)) for each n below the count.
template <class Visit>
void sweep_degrees(const Packs& x, std::size_t count, const Visit& visit) {
    Packs previous{};
    Packs current{};
    current.fill(simd::broadcast(1.0));
    for (std::size_t n = 0; n < count; ++n) {
        visit(n, current);
        const double fall = special::legendre_steps[n].fall;
        for (std::size_t side = 0; side < side_by_side; ++side) {
            const Pack next = (1 + fall) * x[side] * current[side] - fall * previous[side];
            previous[side] = current[side];
            current[side] = next;
        }
    }
}

}  // namespace

void find_moments(std::span<const Pack> x, std::span<const ComplexPack> strengths,
                  std::span<std::complex<double>> moments) {
    std::array<ComplexPack, most_equivalent_sources> totals;
    std::fill_n(totals.begin(), moments.size(), ComplexPack{});
    for (std::size_t first = 0; first < x.size(); first += side_by_side) {
        Packs places{};
        Packs re{};
        Packs im{};
        for (std::size_t side = 0; side < side_by_side; ++side) {
            if (first + side < x.size()) {
                places[side] = x[first + side];
                re[side] = strengths[first + side].re;
                im[side] = strengths[first + side].im;
            }
        }
        sweep_degrees(places, moments.size(), [&](std::size_t n, const Packs& polynomials) {
            for (std::size_t side = 0; side < side_by_side; ++side) {
                totals[n].re += polynomials[side] * re[side];
                totals[n].im += polynomials[side] * im[side];
            }
        });
    }
    for (std::size_t n = 0; n < moments.size(); ++n) {
        moments[n] = sum(totals[n]);
    }
}

void append_equivalent_sources(std::span<const std::complex<double>> moments,
                               std::vector<ComplexPack>& strengths) {
    const detail::Rule& rule = detail::gauss_legendre(moments.size());
    const std::size_t packs = moments.size() / simd::width;
    for (std::size_t first = 0; first < packs; first += side_by_side) {
        Packs places{};
        for (std::size_t side = 0; side < side_by_side; ++side) {
            places[side] = simd::load(&rule.nodes[std::min(first + side, packs - 1) * simd::width]);
        }
        Packs re{};
        Packs im{};
        double norm = 0.5;
        sweep_degrees(places, moments.size(), [&](std::size_t n, const Packs& polynomials) {
            for (std::size_t side = 0; side < side_by_side; ++side) {
                re[side] += polynomials[side] * (norm * moments[n].real());
                im[side] += polynomials[side] * (norm * moments[n].imag());
            }
            norm += 1.0;
        });
        for (std::size_t side = 0; side < side_by_side && first + side < packs; ++side) {
            strengths.push_back(simd::load(&rule.weights[(first + side) * simd::width]) *
                                ComplexPack{re[side], im[side]});
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
