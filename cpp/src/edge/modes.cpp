#include "edge/modes.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace screenwave::SCREENWAVE_ISA::edge {

using std::numbers::pi;

namespace {

/// exp(i pi/4)
constexpr Complex eighth_turn(std::numbers::sqrt2 / 2, std::numbers::sqrt2 / 2);

/// The cut must resolve the shortest interval, and the distance 1/|b| from a tip within which a
/// strip is far from perfect, unless the field cannot tell.
double highest_rate(const Edges& edges, double epsilon) {
    double highest = 1.0;
    for (std::size_t interval = 0; interval < edges.intervals(); ++interval) {
        highest = std::max(highest, 1 / edges.length(interval));
    }
    for (const Complex b : edges.admittances) {
        highest = std::max(highest, std::abs(b) * epsilon * epsilon < 1.0 ? std::abs(b) : 0.0);
    }
    return highest / epsilon;
}

/// Given the rates. Either sign of S serves, and that with Im (1 + i) S >= 0 is taken.
void fill_angles(Family& modes) {
    modes.half_sine = column_of(modes.size(), [&](std::size_t pack) {
        const ComplexPack root = sqrt(modes.rate(pack));
        return Complex(0.5, -0.5) * select(root.im < 0.0, -root, root);
    });
    modes.half_cosine = column_of(
        modes.size(), [&](std::size_t pack) { return sqrt(0.5 * against_mode(modes.rate(pack))); });
    modes.half_secant = column_of(modes.size(), [&](std::size_t pack) {
        return reciprocal(modes.half_cosine.view().pack(pack));
    });
}

}  // namespace

Modes::Modes(const Edges& edges, double epsilon, double reach)
    : soft_(edges.soft),
      epsilon_(epsilon),
      step_(-pi * pi / (2 * std::log(epsilon))),
      scale_(std::sqrt(2 / reach)),
      counts_(edges.intervals()),
      families_(edges.families()) {
    if (!edges.is_perfect()) {
        find_roots(edges);
    }
    count_modes(edges);
    for (std::size_t index = 0; index < families_.size(); ++index) {
        edges.is_perfect() ? fill_perfect(index) : fill_imperfect(index);
    }
}

void Modes::find_roots(const Edges& edges) {
    const double highest = highest_rate(edges, epsilon_);
    // Moving the cut's nodes parts two roots that have merged. With many materials some always
    // come close, so each further attempt asks for less.
    constexpr int attempts = 8;
    double separation = 0.3 * step_;
    for (int attempt = 1;; ++attempt) {
        const auto cut = std::make_shared<const Cut>(step_, scale_, highest);
        bool merged = false;
        for (std::size_t index = 1; index < families_.size() && !merged; ++index) {
            detail::checkpoint();
            const Complex b = edges.admittances[index - 1];
            Family& family = families_[index];
            family.rates = roots_for(*cut, b, epsilon_);
            family.surface_wave = surface_wave_among(family.rates, b);
            family.kernel = std::make_unique<const Kernel>(cut, soft_, b, family.rates);
            merged = attempt < attempts && least_separation(family.rates) < separation;
        }
        if (!merged) {
            families_[Edges::gap_family].rates = soft_ ? cut->zeros : cut->poles;
            return;
        }
        scale_ *= std::exp(-0.4 * step_);
        separation *= 0.7;
    }
}

void Modes::count_modes(const Edges& edges) {
    const double decay = -std::log(epsilon_);
    for (std::size_t interval = 0; interval < counts_.size(); ++interval) {
        Family& family = families_[edges.family(interval)];
        const double last = decay / edges.length(interval);
        std::size_t& count = counts_[interval];
        if (edges.is_perfect()) {
            count = static_cast<std::size_t>(std::asinh(std::sqrt(last) / scale_) / step_) + 1;
        } else {
            count = 1;
            while (count < family.size() && family.rates(count - 1).real() < last) {
                ++count;
            }
        }
        family.count = std::max(family.count, count);
        most_ = std::max(most_, count);
    }
}

void Modes::fill_perfect(std::size_t index) {
    Family& modes = families_[index];
    const bool at_poles = (index != Edges::gap_family) == soft_;
    const std::size_t size = simd::packs_for(modes.count) * simd::width;
    for (Matrix* column :
         {&modes.rates, &modes.half_sine, &modes.half_cosine, &modes.half_secant, &modes.weight}) {
        *column = Matrix(size, 1);
    }
    for (std::size_t first = 0; first < size; first += simd::width) {
        const Pack v = step_ * simd::gather(first, size, [&](std::size_t m) {
                           return static_cast<double>(m) + (at_poles ? 1.0 : 0.5);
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
        modes.rates.view().set_pack(pack, {t, Pack{}});
        modes.half_sine.view().set_pack(pack, {0.5 * root_t, -0.5 * root_t});
        modes.half_cosine.view().set_pack(pack, half_cosine);
        modes.half_secant.view().set_pack(pack, reciprocal(half_cosine));
        modes.weight.view().set_pack(pack, spacing * (at_poles ? reciprocal(ratio) : ratio));
    }
}

void Modes::fill_imperfect(std::size_t index) {
    Family& modes = families_[index];
    fill_angles(modes);
    if (index == Edges::gap_family) {
        return;
    }
    const Kernel& kernel = *modes.kernel;
    const Family& gaps = families_[Edges::gap_family];
    modes.weight = column_of(modes.count, [&](std::size_t pack) {
        return kernel.strip_residues(pack) / kernel.factor(against_mode(modes.rate(pack)));
    });
    modes.sends = column_of(gaps.count, [&](auto pack) { return kernel.gap_residues(pack); });
    modes.receives = column_of(
        gaps.count, [&](std::size_t pack) { return kernel.factor(against_mode(gaps.rate(pack))); });
}

ComplexPack Modes::perfect_factor(ComplexPack one_minus_xi) const {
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

double Modes::clearance(std::size_t family, double one_minus_xi) const {
    const double lowest = lowest_rate();
    double least = one_minus_xi * one_minus_xi + lowest * lowest;
    const Family& modes = families_[family];
    for (std::size_t m = 0; modes.kernel && m < modes.size(); ++m) {
        least = std::min(least, std::norm(Complex(0.0, one_minus_xi) - modes.rates(m)));
    }
    return std::sqrt(least);
}

std::size_t Modes::unknowns() const {
    return 2 * std::accumulate(counts_.begin(), counts_.end(), std::size_t{0});
}

ModeVectors::ModeVectors(const Modes& modes, std::size_t intervals, std::size_t columns)
    : columns_(columns), offsets_(intervals + 1) {
    for (std::size_t interval = 0; interval < intervals; ++interval) {
        offsets_[interval + 1] =
            offsets_[interval] + simd::packs_for(modes.count(interval)) * simd::width;
    }
    storage_ = algebra::Storage(2 * columns_ * offsets_.back());
}

void ModeVectors::clear() const {
    std::fill_n(storage_.data(), 2 * columns_ * offsets_.back(), 0.0);
}

void ModeVectors::add(Complex factor, const ModeVectors& other) const {
    for (std::size_t interval = 0; interval + 1 < offsets_.size(); ++interval) {
        const View own = (*this)[interval];
        fill_packs(own, [&](auto n) { return own.pack(n) + factor * other[interval].pack(n); });
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
