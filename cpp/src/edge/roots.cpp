#include "edge/roots.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// Less than rounding: it stands for a difference of zero.
constexpr double sliver = 1e-17;
/// Convergence is at least quadratic, so a relative step below this is the last that counts.
constexpr double last_step = 1e-9;
/// Relative to its size. Each of some hundred factors adds to it.
constexpr double rounding_of_a_root = 5e-13;
constexpr int most_sweeps = 100;

ComplexPack lambda_of(ComplexPack t) { return t * ComplexPack{t.re, t.im - 2.0}; }

template <class Value>
Matrix filled_column(std::size_t rows, const Value& value) {
    Matrix column(rows, 1);
    for (std::size_t row = 0; row < simd::packs_for(rows) * simd::width; ++row) {
        column.set(row, 0, value(std::min(row, rows - 1)));
    }
    return column;
}

class Aberth {
  public:
    Aberth(const Cut& cut, Complex admittance)
        : size_(cut.zeros.rows()),
          zeros_(column_of(size_, [&](auto n) { return lambda_of(cut.zeros.view().pack(n)); })),
          poles_(column_of(size_, [&](auto n) { return lambda_of(cut.poles.view().pack(n)); })),
          limit_(cut.limit * cut.limit),
          b_(admittance) {
        roots_ = column_of(size_, [&](std::size_t pack) {
            const Mask low = simd::sqrt(norm(zeros_.view().pack(pack))) < std::norm(b_);
            return lambda_of(Complex(1.0, 1e-3) *
                             select(low, cut.poles.view().pack(pack), cut.zeros.view().pack(pack)));
        });
    }

    Matrix run() {
        std::vector<std::size_t> moving(roots_.view().packs());
        for (std::size_t pack = 0; pack < moving.size(); ++pack) {
            moving[pack] = pack;
        }
        for (int sweep = 0; sweep < most_sweeps && !moving.empty(); ++sweep) {
            std::erase_if(moving, [&](std::size_t pack) { return improve(pack); });
        }
        return std::move(roots_);
    }

  private:
    /// Returns whether the pack's roots have settled.
    bool improve(std::size_t pack) {
        const ComplexPack lambda = roots_.view().pack(pack);
        const auto from = [&](Complex node) {
            ComplexPack difference = lambda - simd::broadcast(node);
            difference.im -= sliver * node.imag();
            return difference;
        };
        ComplexPack gamma = simd::broadcast(limit_);
        ComplexPack by_zeros{};
        ComplexPack by_poles{};
        ComplexPack by_others{};
        for (std::size_t n = 0; n < size_; ++n) {
            const ComplexPack above = from(zeros_(n));
            const ComplexPack below = reciprocal(from(poles_(n)));
            const ComplexPack other = lambda - simd::broadcast(roots_(n));
            const Pack distance = norm(other);
            gamma = gamma * (above * below);
            by_zeros += reciprocal(above);
            by_poles += below;
            by_others += (distance > 0.0 ? simd::reciprocal(distance) : Pack{}) * conj(other);
        }
        const ComplexPack value = gamma + simd::broadcast(b_);
        const ComplexPack step =
            select(rows_below(size_, pack),
                   value / (gamma * by_zeros + b_ * by_poles - value * by_others), ComplexPack{});
        roots_.view().set_pack(pack, lambda - step);
        return simd::all(norm(step) <= (last_step * last_step) * norm(lambda));
    }

    std::size_t size_;
    Matrix zeros_;
    Matrix poles_;
    Complex limit_;
    Complex b_;
    Matrix roots_;
};

}  // namespace

Cut::Cut(double step, double scale, double highest) {
    const auto size = static_cast<std::size_t>(std::asinh(std::sqrt(highest) / scale) / step) + 1;
    const auto nodes = [&](double offset) {
        return column_of(size, [&](std::size_t pack) {
            const Pack v = step * simd::gather(pack * simd::width, size, [&](std::size_t m) {
                               return static_cast<double>(m) + offset;
                           });
            const Pack excess = simd::expm1(v);
            const Pack root = 0.5 * scale * (excess + excess / (1.0 + excess));
            return ComplexPack{root * root, Pack{}};
        });
    };
    zeros = nodes(0.5);
    poles = nodes(1.0);
    double product = scale * step / std::numbers::pi;
    for (std::size_t m = 0; m < size; ++m) {
        product *= poles(m).real() / zeros(m).real();
    }
    limit = product / std::numbers::sqrt2 * Complex(1.0, 1.0);
}

Matrix roots_for(const Cut& cut, Complex admittance, double epsilon) {
    Matrix lambdas = Aberth(cut, admittance).run();
    const std::size_t size = lambdas.rows();
    // The phase of a surface wave would drift by epsilon for each radian that it runs.
    const Complex exact = admittance * admittance;
    const double close = (30 * epsilon + rounding_of_a_root) * std::abs(exact);
    for (std::size_t m = 0; m < size && admittance.imag() < 0.0; ++m) {
        if (std::norm(lambdas(m) - exact) < close * close) {
            lambdas.set(m, 0, exact);
        }
    }
    const Matrix rates = column_of(size, [&](std::size_t pack) {
        // xi = sqrt(1 - lambda), with the cut of the root along arg = -pi/2
        const ComplexPack lambda = lambdas.view().pack(pack);
        const ComplexPack root = sqrt(ComplexPack{1.0 - lambda.re, -lambda.im});
        return times_i(lambda) / (select(root.re + root.im < 0.0, -root, root) + 1.0);
    });
    std::vector<Complex> sorted(size);
    for (std::size_t m = 0; m < size; ++m) {
        const Complex t = rates(m);
        const double least = sliver * std::max(std::abs(t.real()), std::abs(t.imag()));
        sorted[m] = {std::abs(t.real()) < least ? least : t.real(),
                     std::abs(t.imag()) < least ? least : t.imag()};
    }
    std::ranges::sort(sorted, {}, [](Complex t) { return t.real(); });
    return filled_column(size, [&](std::size_t m) { return sorted[m]; });
}

std::optional<std::size_t> surface_wave_among(const Matrix& roots, Complex admittance) {
    const Complex exact = admittance * admittance;
    for (std::size_t m = 0; m < roots.rows() && admittance.imag() < 0.0; ++m) {
        const Complex t = roots(m);
        if (std::norm(t * (t - Complex(0.0, 2.0)) - exact) < 1e-28 * std::norm(exact)) {
            return m;
        }
    }
    return std::nullopt;
}

double least_separation(const Matrix& roots) {
    double least = 1.0;
    for (std::size_t m = 1; m < roots.rows(); ++m) {
        for (std::size_t n = std::max<std::size_t>(m, 2) - 2; n < m; ++n) {
            least = std::min(least, std::norm(roots(m) - roots(n)) / std::norm(roots(m)));
        }
    }
    return std::sqrt(least);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
