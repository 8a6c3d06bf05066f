// The field of one band, at points in a range of heights.
//
// Its beam is of finite width, so the trapezoidal rule in xi is exact if its period is as wide. In
// the sheared coordinate s = x + tilt y, the waves are then
//
//     exp(i (xi_0 x + base y))  sum_j c_j exp(i j delta s) exp(i rest_j y).
//
// The last factor varies slowly, and is interpolated between Chebyshev's heights. At each of those
// the sum is a Fourier transform, read through a window. A few points take the waves one by one. So
// does a band that holds a branch point, by Gauss-Legendre rules in theta and in acosh |xi|.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "edge/bands.hpp"
#include "edge/spectrum.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// A point, from the middle of the screen and multiplied by k.
struct Target {
    double x;
    double y;
    /// Its place among the sums.
    std::size_t index;
};

class Slab {
  public:
    /// The greatest height of one.
    static double thickness(const Band& band);

    /// Of points that the band reaches, in order of their heights. There is at least one.
    Slab(const Band& band, std::span<const Target> targets, std::size_t components);

    /// A rough time for so many points where these are.
    [[nodiscard]] double seconds(double points) const;
    /// Adds u, or with three components also its derivatives by kx and ky, for each point in turn.
    void add(const Spectrum& spectrum, bool soft, std::span<Complex> sums) const;

  private:
    /// Filled up to whole packs with waves of no amplitude.
    struct Waves {
        std::vector<Pack> xi;
        std::vector<ComplexPack> gamma;
        std::vector<ComplexPack> amplitudes;
    };
    /// For each component, for each pack of heights, the values along s.
    struct Grid {
        std::size_t stride;
        std::vector<ComplexPack> values;
    };

    [[nodiscard]] double seconds_one_by_one(double points) const;
    [[nodiscard]] double seconds_by_grid(double points) const;

    [[nodiscard]] Waves even_waves(const Spectrum& spectrum, bool soft) const;
    [[nodiscard]] Waves waves_round_branch_point(const Spectrum& spectrum, bool soft) const;
    void add_one_by_one(const Waves& waves, std::span<const Target> some,
                        std::span<Complex> sums) const;

    [[nodiscard]] std::size_t grid_size() const;
    [[nodiscard]] Pack chebyshev_angles(std::size_t pack) const;
    [[nodiscard]] Grid make_grid(const Waves& waves, const special::KaiserWindow& window) const;
    void add_from_grid(const Grid& grid, const special::KaiserWindow& window,
                       std::span<const Target> some, std::span<Complex> sums) const;

    const Band& band_;
    std::span<const Target> targets_;
    std::size_t components_;
    double digits_;
    /// The least s of a point, and the period.
    double start_ = 0.0;
    double period_ = 0.0;
    /// Their number. Round a branch point, it is that on each side of it.
    std::array<double, 2> waves_{};
    /// Chebyshev's heights, which are whole packs, lie between the lowest point's and this much
    /// more.
    std::size_t heights_ = 0;
    double thickness_ = 0.0;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
