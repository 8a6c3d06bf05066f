#include "panels/shapes.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "panels/legendre.hpp"
#include "panels/powers.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using algebra::RealMatrix;

/// From the functions e and a constant, or from their slopes and zero.
void combine_powers(const Powers::Vector& e, double constant, double factor, std::size_t count,
                    double* shapes) {
    shapes[0] = constant - factor * e[0];
    shapes[1] = factor * e[0];
    for (std::size_t j = 2; j < count; ++j) {
        shapes[j] = factor * (e[j - 1] - e[j - 2]);
    }
}

/// Polynomials of degree `kept` and above count as zero.
void combine_polynomials(double x, std::size_t kept, std::size_t count, double* values,
                         double* slopes) {
    std::array<double, most_polynomials> p{};
    legendre_values(2 * x - 1, std::min(kept, count), p.data());
    values[0] = 1 - x;
    values[1] = x;
    slopes[0] = -1.0;
    slopes[1] = 1.0;
    for (std::size_t j = 2; j < count; ++j) {
        values[j] = (p[j] - p[j - 2]) / 2;
        slopes[j] = static_cast<double>(2 * j - 1) * p[j - 1];
    }
}

/// Every shape at the nodes of a rule that integrates their products.
struct Tabulated {
    std::vector<double> x;
    std::vector<double> weights;
    Sampled shapes;
};

Tabulated tabulate(std::size_t family) {
    Tabulated table;
    if (family == polynomials) {
        const detail::Rule& gauss = detail::gauss_legendre(most_polynomials);
        for (std::size_t n = 0; n < most_polynomials; ++n) {
            table.x.push_back((1 + gauss.nodes[n]) / 2);
            table.weights.push_back(gauss.weights[n] / 2);
        }
    } else {
        for (const Powers::Node& node : Powers::of(family).rule()) {
            table.x.push_back(std::exp(-node.t));
            table.weights.push_back(node.weight * table.x.back());
        }
    }
    const Space all{.family = family, .count = most_shapes(family)};
    table.shapes = {.values = {all.count, table.x.size()}, .slopes = {all.count, table.x.size()}};
    for (std::size_t n = 0; n < table.x.size(); ++n) {
        double* values = table.shapes.values.column(n);
        double* slopes = table.shapes.slopes.column(n);
        if (family == polynomials) {
            evaluate_shapes(all, table.x[n], values, slopes);
        } else {
            const Powers& powers = Powers::of(family);
            const Powers::Vector& e = powers.rule()[n].values;
            combine_powers(e, 1.0, 1.0, all.count, values);
            combine_powers(powers.generate(e), 0.0, 1 / table.x[n], all.count, slopes);
        }
    }
    return table;
}

/// Tables are never destroyed: another thread may still be working when the process exits.
template <class Value, std::size_t Size, class Compute>
const Value& kept_table(std::size_t index, const Compute& compute) {
    static const auto& tables = *new std::array<detail::Lazy<Value>, Size>;
    return tables.at(index).get(compute);
}

const Tabulated& tabulated(std::size_t family) {
    return kept_table<Tabulated, families>(family, [&] { return tabulate(family); });
}

void add_multiple(double* target, double factor, const double* source, std::size_t count) {
    for (std::size_t n = 0; n < count; ++n) {
        target[n] += factor * source[n];
    }
}

/// The coefficients of the powers' shapes in Legendre polynomials, with a column for each.
const Sampled& legendre_coefficients(std::size_t family) {
    return kept_table<Sampled, families>(family, [&] {
        const auto& [x, weights, shapes] = tabulated(family);
        Sampled result{.values = {most_powers, most_vertex_nodes},
                       .slopes = {most_powers, most_vertex_nodes}};
        std::array<double, most_vertex_nodes> p{};
        for (std::size_t n = 0; n < x.size(); ++n) {
            legendre_values(2 * x[n] - 1, p.size(), p.data());
            for (std::size_t l = 0; l < p.size(); ++l) {
                const double factor = weights[n] * p[l] * static_cast<double>(2 * l + 1);
                add_multiple(result.values.column(l), factor, shapes.values.column(n), most_powers);
                add_multiple(result.slopes.column(l), factor, shapes.slopes.column(n), most_powers);
            }
        }
        return result;
    });
}

Sampled compute_weights(std::size_t family, std::size_t nodes) {
    const std::size_t count = most_shapes(family);
    const detail::Rule& gauss = detail::gauss_legendre(nodes);
    Sampled result{.values = {count, nodes}, .slopes = {count, nodes}};
    for (std::size_t n = 0; n < nodes; ++n) {
        double* values = result.values.column(n);
        double* slopes = result.slopes.column(n);
        if (family == polynomials) {
            combine_polynomials((1 + gauss.nodes[n]) / 2, nodes, count, values, slopes);
        } else {
            const Sampled& series = legendre_coefficients(family);
            std::array<double, most_vertex_nodes> p{};
            legendre_values(gauss.nodes[n], nodes, p.data());
            for (std::size_t l = 0; l < nodes; ++l) {
                add_multiple(values, p.at(l), series.values.column(l), count);
                add_multiple(slopes, p.at(l), series.slopes.column(l), count);
            }
        }
        for (std::size_t j = 0; j < count; ++j) {
            values[j] *= gauss.weights[n] / 2;
            slopes[j] *= gauss.weights[n] / 2;
        }
    }
    return result;
}

Cut compute_cut(std::size_t family) {
    Cut cut{.inner = {most_powers, most_powers}, .outer = {most_powers, most_outer_polynomials}};
    // A constant is the sum of shapes 0 and 1, and e[l] is that of shapes 1 to l + 1.
    const Powers::Square dilation = Powers::of(family).dilation(-std::log(inner_share));
    Powers::Vector shares{};
    cut.inner(0, 0) = 1.0;
    for (std::size_t shape = most_powers - 1; shape > 0; --shape) {
        for (std::size_t j = 0; j < Powers::size; ++j) {
            shares[j] += dilation[j][shape - 1];
        }
        combine_powers(shares, shape == 1 ? 1.0 : 0.0, 1.0, most_powers, cut.inner.column(shape));
    }

    const Space all{.family = family, .count = most_powers};
    std::array<double, most_powers> values{};
    std::array<double, most_powers> slopes{};
    evaluate_shapes(all, inner_share, cut.outer.column(0), slopes.data());
    cut.outer(1, 1) = 1.0;
    const detail::Rule& gauss = detail::gauss_legendre(most_outer_polynomials + 8);
    std::array<double, most_outer_polynomials> p{};
    constexpr double half = (1 - inner_share) / 2;
    for (std::size_t n = 0; n < gauss.nodes.size(); ++n) {
        evaluate_shapes(all, inner_share + half * (1 + gauss.nodes[n]), values.data(),
                        slopes.data());
        legendre_values(gauss.nodes[n], p.size(), p.data());
        for (std::size_t shape = 2; shape < p.size(); ++shape) {
            add_multiple(cut.outer.column(shape), half * gauss.weights[n] * p[shape - 1],
                         slopes.data(), most_powers);
        }
    }
    return cut;
}

}  // namespace

std::size_t family_for(double exponent) {
    constexpr double rounding = 1e-9;
    std::size_t family = mildest_family;
    while (family > 1 && least_exponents.at(family) > exponent + rounding) {
        --family;
    }
    return family;
}

std::size_t powers_needed(std::size_t family, double length, double reach, double amplitude,
                          double error) {
    const Powers& powers = Powers::of(family);
    std::size_t needed = 0;
    for (const double s : powers.candidates()) {
        double left = expected_power(s, length, reach, amplitude);
        std::size_t used = 0;
        for (; left > error && used < Powers::size; ++used) {
            left *= std::abs(s - powers.exponents()[used]) / (s + powers.exponents()[used]);
        }
        needed = std::max(needed, used);
    }
    return needed + 1;
}

void evaluate_shapes(Space space, double x, double* values, double* slopes) {
    if (space.family == polynomials) {
        combine_polynomials(x, space.count, space.count, values, slopes);
        return;
    }
    const Powers& powers = Powers::of(space.family);
    const Powers::Vector e = powers.at(std::max(0.0, -std::log(x)));
    combine_powers(e, 1.0, 1.0, space.count, values);
    combine_powers(powers.generate(e), 0.0, 1 / x, space.count, slopes);
}

const Sampled& shape_weights(std::size_t family, std::size_t nodes) {
    return kept_table<Sampled, families * detail::most_gauss_nodes>(
        family * detail::most_gauss_nodes + nodes - 1,
        [&] { return compute_weights(family, nodes); });
}

const RealMatrix& mass_matrix(std::size_t row_family, Derivative of_rows, std::size_t column_family,
                              Derivative of_columns) {
    const auto code = [](std::size_t family, Derivative derivative) {
        return 2 * family + static_cast<std::size_t>(derivative);
    };
    const auto pick = [](std::size_t family, Derivative derivative) -> const RealMatrix& {
        const Sampled& shapes = tabulated(family).shapes;
        return derivative == Derivative::none ? shapes.values : shapes.slopes;
    };
    const std::size_t index =
        code(row_family, of_rows) * 2 * families + code(column_family, of_columns);
    return kept_table<RealMatrix, 4 * families * families>(index, [&] {
        const std::size_t count = most_shapes(row_family);
        const RealMatrix& rows = pick(row_family, of_rows);
        const RealMatrix& columns = pick(column_family, of_columns);
        const std::vector<double>& weights = tabulated(row_family).weights;
        RealMatrix mass(count, count);
        for (std::size_t n = 0; n < weights.size(); ++n) {
            for (std::size_t j = 0; j < count; ++j) {
                add_multiple(mass.column(j), weights[n] * columns(j, n), rows.column(n), count);
            }
        }
        return mass;
    });
}

const Cut& cut_shapes(std::size_t family) {
    return kept_table<Cut, families>(family, [&] { return compute_cut(family); });
}

double shape_size(std::size_t family, std::size_t shape) {
    if (family == polynomials) {
        return shape < 2 ? 1.0 : 1 / std::sqrt(static_cast<double>(shape));
    }
    using Sizes = std::array<double, most_powers>;
    return kept_table<Sizes, families>(family, [&] {
        const Tabulated& table = tabulated(family);
        Sizes sizes{};
        for (std::size_t n = 0; n < table.x.size(); ++n) {
            for (std::size_t j = 0; j < most_powers; ++j) {
                sizes[j] = std::max(sizes[j], std::abs(table.shapes.values(j, n)));
            }
        }
        return sizes;
    })[shape];
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
