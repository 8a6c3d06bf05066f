// The potential of phase.hpp from a station beyond the stationary zone to infinity, along the path
// of steepest descent. There the phase is that of the station plus ih, and the integral is
//     i exp(i phase) integral over h > 0 of exp(-h) H0(r) exp(-ir) A(xi) r / steep dh,
// where steep is r times the derivative of the phase. A Gauss-Laguerre rule gives it, unless the
// path has a series of ray_series.hpp that converges.
#pragma once

#include <array>
#include <span>

#include "galerkin/ray_series.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

class Descents {
  public:
    /// For amplitudes up to this degree.
    Descents(std::size_t degree, bool with_gradient);

    /// `series` may be null. If not, it is that of the same carrier and amplitude.
    void add(const LineWave& wave, const Station& from, const PathAmplitude& amplitude,
             const RaySeries* series = nullptr) {
        if (series == nullptr || !rays_.add(wave, from, *series)) {
            integrate(wave, from, amplitude);
        }
    }

    /// The sum of all that was added since the last call.
    [[nodiscard]] Potential take();

  private:
    struct Node {
        simd::ComplexPack r;
        simd::ComplexPack weight;
        simd::ComplexPack along;
        double across;
        double least_r;
    };

    /// In packs. Nodes wait in a queue, as those of line_sources.hpp do.
    static constexpr std::size_t capacity = 16;

    void integrate(const LineWave& wave, const Station& from, const PathAmplitude& amplitude);
    template <bool Gradient>
    void sum_queue();
    void flush();

    std::span<const double> heights_;
    std::span<const double> weights_;
    bool with_gradient_;
    RaySum rays_;
    Potential total_;
    std::size_t size_ = 0;
    std::array<Node, capacity> queue_;
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
