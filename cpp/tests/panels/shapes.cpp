#include "panels/shapes.hpp"

#include <boost/test/unit_test.hpp>

#include "panels/powers.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "worst.hpp"

namespace panels = screenwave::SCREENWAVE_ISA::panels;

BOOST_AUTO_TEST_SUITE(panel_shapes)

namespace {

struct Shapes {
    std::array<double, panels::most_polynomials> values{};
    std::array<double, panels::most_polynomials> slopes{};

    Shapes(std::size_t family, double x) {
        panels::evaluate_shapes({.family = family, .count = panels::most_shapes(family)}, x,
                                values.data(), slopes.data());
    }
};

}  // namespace

BOOST_AUTO_TEST_CASE(the_first_functions_are_the_sums_of_powers_that_define_them) {
    for (std::size_t family = 1; family < panels::families; ++family) {
        const panels::Powers& powers = panels::Powers::of(family);
        const auto& s = powers.exponents();
        Worst worst;
        for (const double x : {1.0, 0.999, 0.7, 0.1, 1e-3, 1e-9, 1e-40}) {
            for (std::size_t j = 0; j < 5; ++j) {
                long double exact = 0.0;
                for (std::size_t l = 0; l <= j; ++l) {
                    long double term = std::pow(static_cast<long double>(x), s[l]);
                    for (std::size_t m = 0; m <= j; ++m) {
                        term *= (m < j ? s[l] + s[m] : 1.0) / (m == l ? 1.0L : s[l] - s[m]);
                    }
                    exact += term;
                }
                worst.add(std::abs(powers.at(-std::log(x))[j] - exact));
            }
        }
        BOOST_CHECK_LT(worst.value(), 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(every_function_is_orthogonal_to_the_others) {
    for (std::size_t family = 1; family < panels::families; ++family) {
        const panels::Powers& powers = panels::Powers::of(family);
        const auto& s = powers.exponents();
        Worst worst;
        for (std::size_t i = 0; i < s.size(); ++i) {
            for (std::size_t j = 0; j <= i; ++j) {
                double product = 0.0;
                for (const auto& node : powers.rule()) {
                    product += node.weight * node.values[i] * node.values[j];
                }
                worst.add(std::abs(2 * std::sqrt(s[i] * s[j]) * product - (i == j ? 1 : 0)));
            }
        }
        BOOST_CHECK_LT(worst.value(), 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(slopes_integrate_to_their_shapes) {
    const auto& gauss = screenwave::detail::gauss_legendre(64);
    for (std::size_t family = 0; family < panels::families; ++family) {
        Shapes sums(family, 0.3);
        for (std::size_t n = 0; n < gauss.nodes.size(); ++n) {
            const Shapes at(family, 0.6 + 0.3 * gauss.nodes[n]);
            for (std::size_t j = 0; j < sums.values.size(); ++j) {
                sums.values[j] += 0.3 * gauss.weights[n] * at.slopes[j];
            }
        }
        const Shapes end(family, 0.9);
        Worst worst;
        for (std::size_t j = 0; j < sums.values.size(); ++j) {
            worst.add(std::abs(sums.values[j] - end.values[j]));
        }
        BOOST_CHECK_LT(worst.value(), 1e-13);
    }
}

BOOST_AUTO_TEST_CASE(a_cut_leaves_the_shapes_as_they_were) {
    using panels::inner_share;
    for (std::size_t family = 1; family < panels::families; ++family) {
        const panels::Cut& cut = panels::cut_shapes(family);
        Worst worst;
        for (const double x : {1e-30, 0.01, 0.5, 0.93}) {
            const Shapes inner(family, x);
            const Shapes outer(panels::polynomials, x);
            Shapes of_inner(family, inner_share * x);
            Shapes of_outer(family, inner_share + (1 - inner_share) * x);
            for (std::size_t j = 0; j < panels::most_powers; ++j) {
                for (std::size_t l = 0; l < panels::most_powers; ++l) {
                    of_inner.values[j] -= cut.inner(j, l) * inner.values[l];
                }
                for (std::size_t l = 0; l < panels::most_outer_polynomials; ++l) {
                    of_outer.values[j] -= cut.outer(j, l) * outer.values[l];
                }
                worst.add(std::abs(of_inner.values[j]) + std::abs(of_outer.values[j]));
            }
        }
        BOOST_CHECK_LT(worst.value(), 1e-12);
    }
}

BOOST_AUTO_TEST_SUITE_END()
