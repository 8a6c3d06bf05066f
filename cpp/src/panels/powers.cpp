#include "panels/powers.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

constexpr int highest_exponent = 48;
constexpr int candidates_per_octave = 12;

// The table has a cell from 0 to first_cell, and then one for each doubling of t.
constexpr double first_cell = 0x1p-8;
constexpr int table_cells = 17;
constexpr std::size_t cell_nodes = 32;

/// exp(-tA) by squaring. While it is close to the identity, only the difference is held.
class Exponential {
  public:
    /// For t up to twice first_cell.
    Exponential(const Powers& powers, double t) : t_(t) {
        constexpr int taylor_terms = 30;
        for (std::size_t column = 0; column < Powers::size; ++column) {
            Powers::Vector term{};
            term[column] = 1.0;
            for (int n = 1; n <= taylor_terms; ++n) {
                term = powers.generate(term);
                for (std::size_t row = column; row < Powers::size; ++row) {
                    term[row] *= -t / n;
                    matrix_[row][column] += term[row];
                }
            }
        }
    }

    void square() {
        if (t_ >= 1.0 && is_difference_) {
            matrix_ = value();
            is_difference_ = false;
        }
        Powers::Square next{};
        for (std::size_t row = 0; row < Powers::size; ++row) {
            for (std::size_t inner = 0; inner <= row; ++inner) {
                const double factor = matrix_[row][inner];
                for (std::size_t column = 0; column < Powers::size; ++column) {
                    next[row][column] += factor * matrix_[inner][column];
                }
                next[row][inner] += is_difference_ ? 2 * factor : 0.0;
            }
            // Subnormal numbers would take a hundred times as long.
            std::ranges::replace_if(next[row], [](double v) { return std::abs(v) < 1e-140; }, 0.0);
        }
        matrix_ = next;
        t_ *= 2;
    }

    [[nodiscard]] Powers::Square value() const {
        Powers::Square whole = matrix_;
        for (std::size_t row = 0; is_difference_ && row < Powers::size; ++row) {
            whole[row][row] += 1.0;
        }
        return whole;
    }

    [[nodiscard]] Powers::Vector row_sums() const {
        Powers::Vector sums{};
        for (std::size_t row = 0; row < Powers::size; ++row) {
            for (const double entry : matrix_[row]) {
                sums[row] += entry;
            }
            sums[row] += is_difference_ ? 1.0 : 0.0;
        }
        return sums;
    }

  private:
    double t_;
    bool is_difference_ = true;
    Powers::Square matrix_{};
};

}  // namespace

double expected_power(double s, double length, double reach, double amplitude) {
    double of_wave = s == std::floor(s) ? 1.0 : 0.0;
    for (int n = 1; of_wave > 0.0 && n <= s; ++n) {
        of_wave *= length / n;
    }
    return std::max(amplitude * std::pow(reach, -s), of_wave);
}

Powers::Powers(double least_exponent) {
    for (int n = 0; least_exponent * std::exp2(1.0 * n / candidates_per_octave) < 12; ++n) {
        candidates_.push_back(least_exponent * std::exp2(1.0 * n / candidates_per_octave));
    }
    for (int whole = 1; whole <= highest_exponent; ++whole) {
        candidates_.push_back(whole);
    }
    std::ranges::sort(candidates_);
    std::vector<double> errors(candidates_.size());
    std::ranges::transform(candidates_, errors.begin(),
                           [](double s) { return expected_power(s, 2.0, 2.0, 1.0); });
    for (std::size_t j = 0; j < size; ++j) {
        const auto worst = std::ranges::max_element(errors) - errors.begin();
        exponents_[j] = j == 0 ? 1.0 : candidates_[static_cast<std::size_t>(worst)];
        for (std::size_t n = 0; n < errors.size(); ++n) {
            errors[n] *=
                std::abs(candidates_[n] - exponents_[j]) / (candidates_[n] + exponents_[j]);
        }
    }

    const detail::Rule& gauss = detail::gauss_legendre(cell_nodes);
    rule_.resize(table_cells * cell_nodes);
    for (std::size_t n = 0; n < cell_nodes; ++n) {
        const double x = gauss.nodes[n];
        barycentric_.push_back((n % 2 == 0 ? 1 : -1) * std::sqrt((1 - x * x) * gauss.weights[n]));
        double t = first_cell * (1 + x) / 2;
        double weight = first_cell * gauss.weights[n] / 2;
        rule_[n] = {.t = t, .weight = weight, .values = Exponential(*this, t).row_sums()};
        t += first_cell;
        Exponential exponential(*this, t);
        for (std::size_t cell = 1; cell < table_cells; ++cell, t *= 2, weight *= 2) {
            rule_[cell * cell_nodes + n] = {
                .t = t, .weight = weight, .values = exponential.row_sums()};
            exponential.square();
        }
    }
}

const Powers& Powers::of(std::size_t family) {
    // Never destroyed: another thread may still be working when the process exits.
    static const auto& all = *new std::array<detail::Lazy<Powers>, families>;
    return all.at(family).get([&] { return Powers(least_exponents.at(family)); });
}

Powers::Vector Powers::generate(const Vector& v) const {
    Vector result;
    double before = 0.0;
    for (std::size_t j = 0; j < size; ++j) {
        result[j] = exponents_[j] * v[j] + 2 * before;
        before += exponents_[j] * v[j];
    }
    return result;
}

Powers::Vector Powers::at(double t) const {
    const int cell = t < first_cell ? 0 : std::ilogb(t / first_cell) + 1;
    Vector result{};
    if (cell >= table_cells) {
        return result;
    }
    double total = 0.0;
    for (std::size_t n = 0; n < cell_nodes; ++n) {
        const Node& node = rule_[static_cast<std::size_t>(cell) * cell_nodes + n];
        if (t == node.t) {
            return node.values;
        }
        const double weight = barycentric_[n] / (t - node.t);
        total += weight;
        for (std::size_t j = 0; j < size; ++j) {
            result[j] += weight * node.values[j];
        }
    }
    std::ranges::for_each(result, [&](double& value) { value /= total; });
    return result;
}

Powers::Square Powers::dilation(double t) const {
    const int squarings = std::max(0, std::ilogb(t / first_cell));
    Exponential exponential(*this, std::ldexp(t, -squarings));
    for (int n = 0; n < squarings; ++n) {
        exponential.square();
    }
    return exponential.value();
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
