// The factored systems of one screen, ever finer and ever further reaching, made as they are
// needed.
#pragma once

#include <array>
#include <atomic>
#include <memory>

#include "core/parallel.hpp"
#include "edge/system.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class Ladder {
  public:
    /// Each rung divides epsilon by this.
    static constexpr double refinement = 8.0;
    /// Each level multiplies the reach by 64, so these cover every distance that is accepted.
    static constexpr std::size_t levels = 10;

    /// Factors the first two rungs of level 0.
    Ladder(const detail::Screen& screen, double tolerance);

    [[nodiscard]] const std::shared_ptr<const Edges>& edges() const { return edges_; }
    [[nodiscard]] double tolerance() const { return tolerance_; }
    /// The finest rung worth trying.
    [[nodiscard]] std::size_t last_rung() const { return last_rung_; }
    /// The lowest level whose reach covers a distance.
    [[nodiscard]] std::size_t level_for(double distance) const;

    [[nodiscard]] std::shared_ptr<const System> system(std::size_t level, std::size_t rung) const;

  private:
    static constexpr std::size_t rungs = 24;

    [[nodiscard]] double reach(std::size_t level) const;
    [[nodiscard]] std::shared_ptr<const Modes> modes(std::size_t level, std::size_t rung) const;

    std::shared_ptr<const Edges> edges_;
    double tolerance_;
    double first_epsilon_;
    double first_reach_;
    std::size_t last_rung_;
    /// Null where a system was too large to keep.
    std::array<std::array<detail::Lazy<std::shared_ptr<const System>>, rungs>, levels> kept_;
    mutable std::atomic<std::size_t> kept_bytes_{0};
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
