// The integral of descents.hpp is a wave that leaves the station, and has the asymptotic series
//     exp(i phase) sum over m of F[m](z) / r^(m + 1/2),    z = 1 / (kappa + xi / r).
// F[0] is sqrt(2 / (pi i)) times the sum of (iz)^(n + 1) times the nth derivative of A. The
// Helmholtz equation gives the rest, with theta the point's angle about the station:
//     2im F[m] = (m - 1/2)^2 F[m - 1] + d^2 F[m - 1] / dtheta^2,
//     d^2 z^n / dtheta^2 = n (n + 1) (1 - kappa^2) z^(n + 2) + n (2n + 1) kappa z^(n + 1)
//                           - n^2 z^n.
// So each F[m] is a polynomial, the same for every point.
//
// If the phase at the station is d above its minimum, the part of term m that comes from z^n in
// F[0] is about (n)_m (n + 1/2)_m / (m! d^m) of it. That decides how many terms a point takes.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "galerkin/phase.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// A power series in scale (xi - station.xi).
struct PathAmplitude {
    std::span<const std::complex<double>> series;
    double scale = 0.0;
};

class RaySeries {
  public:
    /// More would reach little nearer to the stationary zone than these, which reach d = 60 or so.
    static constexpr std::size_t most_orders = 16;

    RaySeries(Carrier carrier, const PathAmplitude& amplitude);

    /// Of the series of an edge's wave whose amplitude has so many terms.
    [[nodiscard]] static double bytes(std::size_t terms);

  private:
    friend class RaySum;

    /// How many packs of orders are enough, or zero if all are not.
    [[nodiscard]] std::size_t packs_needed(double z, double inverse_distance) const;
    /// Of the polynomials in a pack of orders.
    [[nodiscard]] std::size_t length(std::size_t pack) const {
        return terms_ + rise_ * ((pack + 1) * simd::width - 1);
    }

    std::size_t terms_;
    /// In degree, from one order to the next.
    std::size_t rise_;
    double least_phase_per_height_;
    /// Of F[m] / z, with an order in each lane: pack by pack, and from the highest power down.
    std::vector<simd::ComplexPack> coefficients_;
    /// For each pack, and each power of z in F[0] downwards, the first term left out, times d^m.
    std::vector<double> errors_;
};

/// A sum of such waves at one point.
class RaySum {
  public:
    explicit RaySum(bool with_gradient) : with_gradient_(with_gradient) {}

    /// It adds nothing, and returns false, if the series does not converge well enough.
    [[nodiscard]] bool add(const LineWave& wave, const Station& from, const RaySeries& series);

    /// The sum of all that was added since the last call.
    [[nodiscard]] Potential take();

  private:
    /// Waves wait here, so that their phases can be taken a pack at a time.
    static constexpr std::size_t capacity = 32;
    using Reals = std::array<double, capacity>;

    struct Complexes {
        Reals re;
        Reals im;

        void set(std::size_t index, std::complex<double> value) {
            re[index] = value.real();
            im[index] = value.imag();
        }
        [[nodiscard]] simd::ComplexPack pack(std::size_t first) const {
            return {simd::load(&re[first]), simd::load(&im[first])};
        }
    };

    template <bool Gradient>
    bool add_series(const LineWave& wave, const Station& from, const RaySeries& series);
    void flush();

    bool with_gradient_;
    Potential total_;
    std::size_t size_ = 0;
    Reals phases_{};
    Reals inverse_r_{};
    Complexes factors_{};
    Complexes values_{};
    Complexes along_{};
    Complexes across_{};
};

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
