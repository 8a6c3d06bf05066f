// The potential of phase.hpp as a sum over sources on the line,
//     sum of strength H0(r) exp(i kappa xi),
// which are given, or are the nodes of Gauss-Legendre panels graded towards the point.
//
// One source is a long chain of dependent operations. So sources wait in a queue, which is summed
// in several short loops whose turns the processor can overlap.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "galerkin/phase.hpp"
#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// A stretch of the line, in a coordinate s that is zero where the stretch is nearest to the point.
/// Neither a tiny stretch far away nor a long one close by then loses digits.
struct Stretch {
    double low;
    double high;
    double xi_at_zero;

    Stretch(double start_xi, double end_xi, double width)
        : low(start_xi >= 0 ? 0.0 : (end_xi <= 0 ? -width : start_xi)),
          high(start_xi >= 0 ? width : std::max(end_xi, 0.0)),
          xi_at_zero(start_xi >= 0 ? start_xi : std::min(end_xi, 0.0)) {}
};

/// A Legendre series in scale (s + offset).
struct PanelAmplitude {
    std::span<const std::complex<double>> series;
    double scale = 0.0;
    double offset = 0.0;
};

/// How many terms a polynomial needs to follow, to 1e-13, a wave that turns by up to so many
/// radians. They suffice even if its frequency passes through zero.
constexpr double terms_of_wave(double radians) { return 20.0 + 0.75 * radians; }

/// The same for the kernel on a stretch, seen from a height y. The point's distances from its ends
/// add up to `clearance` times its width.
inline double terms_of_kernel(double radians, double clearance, double y) {
    // Minus the logarithm of the error.
    constexpr double decay = 30.0;
    // Beside the stretch, rounding can bring the clearance below one.
    constexpr double least_excess = 1e-16;
    // The zeros of r ask for decay / acosh(clearance). This is a little more, without a logarithm.
    const double singular = 6.0 + 18.5 / std::sqrt(std::max(clearance - 1, least_excess));
    // At those zeros the wave has grown, but by no more than exp(y).
    const double growth =
        std::min(terms_of_wave(radians) - terms_of_wave(0), y * (1 / decay) * singular);
    return std::max(terms_of_wave(radians), singular + growth);
}

/// The least number of sources that fills whole packs, and is no less than `count`.
inline std::size_t whole_packs(double count) {
    return simd::packs_for(static_cast<std::size_t>(std::ceil(count))) * simd::width;
}

class LineSources {
  public:
    explicit LineSources(bool with_gradient) : with_gradient_(with_gradient) {}

    /// Sources at Gauss-Legendre nodes, laid over `width` from `start_xi` on.
    void add(const LineWave& wave, double start_xi, double width,
             std::span<const simd::ComplexPack> strengths);
    void add_panels(const LineWave& wave, const Stretch& stretch, const PanelAmplitude& amplitude);

    /// The sum of all that was added since the last call.
    [[nodiscard]] Potential take();

  private:
    struct Source {
        simd::Pack r;
        simd::Pack phase;
        simd::ComplexPack strength;
        simd::Pack along;
        simd::Pack across;
    };

    /// In packs: room for the longest rule, and little enough for the nearest cache.
    static constexpr std::size_t capacity = 192 / simd::width;

    /// The next places in the queue, for a source at each node of the rule.
    std::span<Source> places(const detail::Rule& rule);
    template <bool Gradient>
    void sum_queue();
    void flush();

    bool with_gradient_;
    Potential total_;
    std::size_t size_ = 0;
    std::array<Source, capacity> queue_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
