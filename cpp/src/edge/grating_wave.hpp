// One parity of the field of one plane wave on a grating, for one set of modes.
//
// With phi_n = (i / 2 period) Phi(xi_n), order n above the line is -phi_n / gamma_n in the even
// part and i phi_n in the odd one. The discrete kernel S is wrong for an order that nearly grazes.
// That is cancelled exactly by one more incident wave of that order, which has the same matrix. If
// f_l are the traces of these special orders, and phi_jl is order j of the response to order l,
//
//     even:   gamma_j f_j + (1 - gamma_j S_j) sum_l phi_jl f_l = gamma_0 f delta_j0
//     odd:            f_j + (gamma_j - S_j)   sum_l phi_jl f_l =         f delta_j0
//
// and the even order j is f_j - f delta_j0 - S_j sum_l phi_jl f_l. Nothing divides by a small
// gamma, so this holds exactly on a Rayleigh-Wood anomaly.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "edge/far_field.hpp"
#include "edge/system.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class GratingWave {
  public:
    /// The incident one, the two nearest to grazing, and a neighbour of the first.
    static constexpr std::size_t probes = 4;

    GratingWave(const System& system, Direction direction);

    /// Its plane waves are the special orders, the incident one first, with f as their weights.
    [[nodiscard]] const Response& response() const { return *response_; }
    [[nodiscard]] const detail::Orders& orders() const { return orders_; }
    /// The incident wave's own trace.
    [[nodiscard]] Complex trace() const { return trace_; }

    /// Above the line, for at most a block of orders.
    void amplitudes(std::span<const std::int64_t> indices, std::span<Complex> out) const;
    [[nodiscard]] const std::array<Complex, probes>& probed() const { return probed_; }

  private:
    struct Special {
        std::size_t probe;
        Complex kernel;  ///< S
        bool is_wrong;
        Complex trace{};
    };

    void find_special_orders(const Modes& modes, bool even);
    void find_traces(const std::vector<std::array<Complex, probes>>& spectra);
    /// Given Phi(xi_n).
    [[nodiscard]] Complex amplitude(std::int64_t order, Complex transform) const;

    const Edges& edges_;
    detail::Orders orders_;
    Complex trace_;
    std::array<std::int64_t, probes> indices_{};
    std::vector<Special> specials_;
    std::unique_ptr<Response> response_;
    std::array<Complex, probes> probed_{};
    detail::Lazy<FarField> spectrum_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
