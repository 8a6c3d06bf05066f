// The sum of exponentials and a cell's interaction with itself, against Boost's Hankel function.
#include <boost/math/special_functions/legendre.hpp>
#include <boost/test/unit_test.hpp>
#include <vector>

#include "galerkin/cell.hpp"
#include "galerkin/mesh.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "special/hankel.hpp"
#include "worst.hpp"

namespace detail = screenwave::detail;
namespace galerkin = screenwave::SCREENWAVE_ISA::galerkin;
namespace simd = screenwave::SCREENWAVE_ISA::simd;
using screenwave::Complex;

namespace {

Complex kernel_at(double r) { return Complex(0.0, 0.25) * detail::hankel0(r); }

std::vector<double> polynomials(double x, std::size_t terms) {
    std::vector<double> values{1.0, 2 * x - 1};
    for (unsigned n = 1; n + 1 < terms; ++n) {
        values.push_back(boost::math::legendre_next(n, 2 * x - 1, values[n], values[n - 1]));
    }
    return values;
}

/// `along` and `against` from their definitions, on panels that resolve every wave and close in
/// on the diagonal.
std::array<galerkin::Matrix, 2> brute_force(double width, std::size_t terms) {
    const detail::Rule& outer = detail::gauss_legendre(24);
    const detail::Rule& inner =
        detail::gauss_legendre(14 + terms + static_cast<std::size_t>(0.7 * width));
    std::array totals{galerkin::Matrix(terms, terms), galerkin::Matrix(terms, terms)};
    const double widest = 1 / (0.1 * width + 0.25 * static_cast<double>(terms));
    for (double start = 1e-19; start < 1;) {
        const double end = std::min({1.0, 4 * start, start + widest});
        std::array panel{galerkin::Matrix(terms, terms), galerkin::Matrix(terms, terms)};
        for (std::size_t i = 0; i < outer.nodes.size(); ++i) {
            const double z = start + 0.5 * (end - start) * (1 + outer.nodes[i]);
            const Complex factor =
                0.25 * (end - start) * (1 - z) * outer.weights[i] * kernel_at(width * z);
            const Complex ahead = factor * std::polar(1.0, -width * z);
            const Complex behind = factor * std::polar(1.0, width * z);
            for (std::size_t j = 0; j < inner.nodes.size(); ++j) {
                const double y = 0.5 * (1 - z) * (1 + inner.nodes[j]);
                const Complex opposed = factor * std::polar(1.0, -width * (2 * y + z));
                const std::vector<double> upper = polynomials(y + z, terms);
                const std::vector<double> lower = polynomials(y, terms);
                for (std::size_t a = 0; a < terms; ++a) {
                    for (std::size_t b = 0; b < terms; ++b) {
                        const double below = inner.weights[j] * upper[a] * lower[b];
                        const double above = inner.weights[j] * lower[a] * upper[b];
                        panel[0].add(a, b, below * ahead + above * behind);
                        panel[1].add(a, b, (below + above) * opposed);
                    }
                }
            }
        }
        add(totals[0].view(), 1.0, panel[0].view());
        add(totals[1].view(), 1.0, panel[1].view());
        start = end;
    }
    return totals;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(galerkin_kernel)

BOOST_AUTO_TEST_CASE(the_sum_of_exponentials_is_the_hankel_function) {
    for (const double longest : {1e-3, 1.0, 16.0, 300.0, 1e9}) {
        const galerkin::ExponentialSum kernel(longest, 1e-12 * longest);
        Worst worst;
        for (int step = 0; step < 100; ++step) {
            const double r = longest * std::pow(0.75, step);
            simd::ComplexPack total{};
            for (std::size_t pack = 0; pack < simd::packs_for(kernel.terms_across(r)); ++pack) {
                total += kernel.decay(pack, r) * kernel.weight(pack);
            }
            worst.add(std::abs(sum(total) * std::polar(1.0, r) / kernel_at(r) - 1.0));
        }
        BOOST_CHECK_LT(worst.value(), 3e-15);
    }
}

BOOST_AUTO_TEST_CASE(a_cell_matches_brute_force_on_both_sides_of_each_change_of_method) {
    const std::vector<std::pair<std::size_t, std::vector<double>>> cases{
        {1, {1e-30, 2.9, 3.9, 4.1, 100}},
        {3, {0.1, 3.9, 4.1}},
        {7, {1e-9, 1, 2.9, 3.1, 10.4, 10.6, 60}},
        {13, {0.5, 11, 38.9, 39.1}},
        {galerkin::most_terms, {1e-3, 126, 127}}};
    for (const auto& [terms, widths] : cases) {
        for (const double width : widths) {
            const galerkin::ExponentialSum kernel(7 * width, width);
            const std::size_t fewer = terms / 2 + 1;
            std::array ours{galerkin::Matrix(terms, terms), galerkin::Matrix(fewer, terms)};
            cell_along(kernel, width, ours[0].view());
            cell_against(kernel, width, ours[1].view());
            const std::array<galerkin::Matrix, 2> exact = brute_force(width, terms);
            Worst worst;
            for (std::size_t kind = 0; kind < 2; ++kind) {
                for (std::size_t a = 0; a < ours[kind].rows(); ++a) {
                    for (std::size_t b = 0; b < terms; ++b) {
                        worst.add(
                            std::abs((ours[kind](a, b) - exact[kind](a, b)) / exact[0](0, 0)));
                    }
                }
            }
            BOOST_TEST(worst.value() < 5e-15,
                       terms << " terms, width " << width << ": " << worst.value());
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
