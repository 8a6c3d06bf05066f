#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <span>

#include "quadrature/gauss_legendre.hpp"
#include "quadrature/tables.hpp"
#include "worst.hpp"

namespace detail = screenwave::detail;
namespace rules = detail::rules;

namespace {

template <class Function>
long double integrate(std::span<const double> nodes, std::span<const double> weights,
                      const Function& function) {
    long double total = 0;
    for (std::size_t index = 0; index < nodes.size(); ++index) {
        total += weights[index] * function(static_cast<long double>(nodes[index]));
    }
    return total;
}

constexpr double rounding = 4e-16;

}  // namespace

BOOST_AUTO_TEST_SUITE(gauss_rules)

BOOST_AUTO_TEST_CASE(gauss_legendre_is_exact_below_twice_its_count) {
    for (const int count : {1, 2, 3, 8, 17, 24, 64, 127, 128}) {
        const detail::Rule& rule = detail::gauss_legendre(static_cast<std::size_t>(count));
        Worst worst;
        for (int power = 0; power < 2 * count; ++power) {
            const long double exact = power % 2 == 0 ? 2.0L / (power + 1) : 0.0L;
            worst.add(std::abs(
                integrate(rule.nodes, rule.weights, [&](auto x) { return std::pow(x, power); }) -
                exact));
        }
        BOOST_CHECK_LT(worst.value(), rounding);
    }
}

BOOST_AUTO_TEST_CASE(generalised_gauss_is_exact_with_and_without_the_logarithm) {
    const auto apply = [](const auto& function) {
        return integrate(rules::logarithmic_nodes, rules::logarithmic_weights, function);
    };
    Worst worst;
    for (int power = 0; power < static_cast<int>(rules::logarithmic_nodes.size()); ++power) {
        const long double plain = 1.0L / (power + 1);
        worst.add(std::abs(apply([&](auto x) { return std::pow(x, power); }) - plain));
        worst.add(std::abs(apply([&](auto x) { return std::pow(x, power) * std::log(x); }) +
                           plain * plain));
    }
    // No polynomial: the integral of log(x) / (1 + x).
    constexpr long double pi = std::numbers::pi_v<long double>;
    worst.add(std::abs(apply([](auto x) { return std::log(x) / (1 + x); }) + pi * pi / 12));
    BOOST_CHECK_LT(worst.value(), rounding);
}

BOOST_AUTO_TEST_CASE(gauss_laguerre_gives_the_factorials) {
    const auto check = [](std::span<const double> nodes, std::span<const double> weights) {
        for (int power = 0; power < 2 * static_cast<int>(nodes.size()); ++power) {
            const long double sum =
                integrate(nodes, weights, [&](auto x) { return std::pow(x, power); });
            BOOST_CHECK_LT(std::abs(sum / std::tgamma(power + 1.0L) - 1), (power + 1) * rounding);
        }
    };
    check(rules::laguerre8_nodes, rules::laguerre8_weights);
    check(rules::laguerre16_nodes, rules::laguerre16_weights);
}

BOOST_AUTO_TEST_SUITE_END()
