#include "edge/modes.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace screenwave::SCREENWAVE_ISA::edge {

using std::numbers::pi;

namespace {

/// exp(i pi/4)
constexpr Complex eighth_turn(std::numbers::sqrt2 / 2, std::numbers::sqrt2 / 2);

}  // namespace

Modes::Modes(const Edges& edges, double epsilon, double reach)
    : soft_(edges.soft),
      epsilon_(epsilon),
      step_(-pi * pi / (2 * std::log(epsilon))),
      scale_(std::sqrt(2 / reach)),
      counts_(edges.intervals()) {
    const double decay = -std::log(epsilon);
    for (std::size_t interval = 0; interval < counts_.size(); ++interval) {
        const double last = std::asinh(std::sqrt(decay / edges.length(interval)) / scale_);
        counts_[interval] = static_cast<std::size_t>(last / step_) + 1;
        std::size_t& count = families_[edges.family(interval)].count;
        count = std::max(count, counts_[interval]);
    }
    fill(0);
    fill(1);
}

void Modes::fill(std::size_t index) {
    Family& modes = families_[index];
    const std::size_t size = simd::packs_for(modes.count) * simd::width;
    modes.t.resize(size);
    modes.root_t.resize(size);
    modes.half_cosine = Matrix(size, 1);
    modes.half_secant = Matrix(size, 1);
    modes.weight = Matrix(size, 1);
    for (std::size_t first = 0; first < size; first += simd::width) {
        const Pack v = step_ * simd::gather(first, size, [&](std::size_t m) {
                           return static_cast<double>(m) + (index == 0 ? 1.0 : 0.5);
                       });
        const Pack excess = simd::expm1(v);
        const Pack sinh = 0.5 * (excess + excess / (1.0 + excess));
        const Pack cosh = 1.0 + excess - sinh;
        const Pack root_t = scale_ * sinh;
        const Pack t = root_t * root_t;
        const ComplexPack half_cosine = sqrt(ComplexPack{simd::broadcast(1.0), 0.5 * t});
        // sqrt(1 + p) / sqrt(1 - p) at the pole p = 1 + it
        const ComplexPack ratio = Complex(1.0, 1.0) * ((1.0 / root_t) * half_cosine);
        const Pack spacing = (-2 * step_ / pi * scale_) * root_t * cosh;

        const std::size_t pack = first / simd::width;
        simd::store(&modes.t[first], t);
        simd::store(&modes.root_t[first], root_t);
        modes.half_cosine.view().set_pack(pack, half_cosine);
        modes.half_secant.view().set_pack(pack, reciprocal(half_cosine));
        modes.weight.view().set_pack(pack, spacing * (index == 0 ? reciprocal(ratio) : ratio));
    }
}

ComplexPack Modes::factor(ComplexPack one_minus_xi) const {
    // With z^2 = i (1 - xi) / c^2 the discrete root is -(c z / omega) coth(pi i asinh(z) / h). It
    // is even in z, so either root serves, and smooth at z = 0, so a tiny z may stand for zero.
    constexpr double tiny = 1e-60;
    ComplexPack square = (1 / (scale_ * scale_)) * times_i(one_minus_xi);
    square.im = norm(square) < tiny * tiny ? simd::broadcast(tiny) : square.im;
    const ComplexPack z = sqrt(square);
    const ComplexPack asinh = log1p(z + square / (sqrt(square + 1.0) + 1.0));
    const ComplexPack excess = expm1((2 * pi / step_) * times_i(asinh));
    const ComplexPack numerator = (-scale_ * std::conj(eighth_turn)) * (z * (excess + 2.0));
    return soft_ ? numerator / excess : excess / numerator;
}

double Modes::lowest_rate() const {
    const double root = scale_ * std::sinh(step_ / 2);
    return root * root;
}

std::size_t Modes::unknowns() const {
    return 2 * std::accumulate(counts_.begin(), counts_.end(), std::size_t{0});
}

ModeVectors::ModeVectors(const Modes& modes, std::size_t intervals) : offsets_(intervals + 1) {
    for (std::size_t interval = 0; interval < intervals; ++interval) {
        offsets_[interval + 1] =
            offsets_[interval] + simd::packs_for(modes.count(interval)) * simd::width;
    }
    storage_ = algebra::Storage(2 * offsets_.back());
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
