// The factored systems of one screen, made as they are needed.
//
// A system belongs to a zone, which sets how far from the edges it holds, and to a refinement,
// which sets its epsilon.
#pragma once

#include <array>
#include <memory>

#include "base/cache.hpp"
#include "base/parallel.hpp"
#include "edge/system.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class Systems {
  public:
    /// Each refinement divides epsilon by this.
    static constexpr double epsilon_ratio = 8.0;
    /// Each zone reaches 64 times as far as the last, so these cover every distance accepted.
    static constexpr std::size_t zones = 10;

    /// Factors refinements 0 and 1 of zone 0.
    Systems(const detail::Screen& screen, double tolerance);

    [[nodiscard]] const std::shared_ptr<const Edges>& edges() const { return edges_; }
    [[nodiscard]] double tolerance() const { return tolerance_; }
    /// The finest refinement worth trying.
    [[nodiscard]] std::size_t last_refinement() const { return last_refinement_; }
    /// The first zone whose reach covers a distance.
    [[nodiscard]] std::size_t zone_for(double distance) const;

    [[nodiscard]] const Modes& modes(std::size_t zone, std::size_t refinement) const {
        return *slot(zone, refinement).modes;
    }
    [[nodiscard]] std::shared_ptr<const System> system(std::size_t zone,
                                                       std::size_t refinement) const;

  private:
    static constexpr std::size_t refinements = 24;

    struct Slot {
        std::shared_ptr<const Modes> modes;
        double bytes = 0.0;
        /// A small system stays for good, and is found without a lock. Others go in the cache.
        detail::Lazy<std::shared_ptr<const System>> small{};
    };

    [[nodiscard]] double reach(std::size_t zone) const;
    [[nodiscard]] const Slot& slot(std::size_t zone, std::size_t refinement) const;
    void check_limit(const Slot& chosen) const;
    void require_memory(double bytes) const;

    std::shared_ptr<const Edges> edges_;
    double tolerance_;
    double first_epsilon_;
    double first_reach_;
    std::size_t last_refinement_;
    std::array<detail::Lazy<Slot>, zones * refinements> slots_;
    mutable detail::Cache large_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
