#include "quadrature/gauss_legendre.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "base/parallel.hpp"

namespace screenwave::detail {
namespace {

/// Newton's method on P_n, in extended precision so that the rounded rule is good to the last bit.
Rule compute_rule(std::size_t count) {
    constexpr int newton_steps = 6;
    const auto n = static_cast<long double>(count);
    Rule rule{.nodes = std::vector<double>(count), .weights = std::vector<double>(count)};
    for (std::size_t index = 0; 2 * index < count; ++index) {
        long double x = std::cos(std::numbers::pi_v<long double> * (index + 0.75L) / (n + 0.5L));
        long double slope = 1;
        for (int step = 0; step < newton_steps; ++step) {
            long double value = 1;
            long double previous = 0;
            for (std::size_t degree = 0; degree < count; ++degree) {
                const long double next =
                    ((2 * degree + 1) * x * value - degree * previous) / (degree + 1);
                previous = value;
                value = next;
            }
            slope = n * (previous - x * value) / (1 - x * x);
            x -= value / slope;
        }
        rule.nodes[index] = static_cast<double>(-x);
        rule.nodes[count - 1 - index] = static_cast<double>(x);
        rule.weights[index] = static_cast<double>(2 / ((1 - x * x) * slope * slope));
        rule.weights[count - 1 - index] = rule.weights[index];
    }
    return rule;
}

}  // namespace

const Rule& gauss_legendre(std::size_t count) {
    // Never destroyed: another thread may still be working when the process exits.
    static const auto& rules = *new std::array<Lazy<Rule>, most_gauss_nodes>;
    return rules.at(count - 1).get([&] { return compute_rule(count); });
}

}  // namespace screenwave::detail
