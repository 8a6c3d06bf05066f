// The factored systems of one screen, made as they are needed.
//
// The even and the odd part of the field are problems of their own, and perfect strips have only
// one. A system belongs to a part; to a zone, which sets how far from the edges it holds; and to a
// refinement, which sets its epsilon.
#pragma once

#include <array>
#include <deque>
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

    [[nodiscard]] std::size_t parts() const { return parts_.size(); }
    [[nodiscard]] const Edges& edges(std::size_t part) const { return *parts_[part].edges; }
    [[nodiscard]] std::size_t strips() const { return strips_; }
    [[nodiscard]] bool is_perfect() const {
        return std::ranges::all_of(parts_,
                                   [](const Part& part) { return part.edges->is_perfect(); });
    }
    [[nodiscard]] bool is_reactive() const {
        return std::ranges::any_of(parts_,
                                   [](const Part& part) { return part.edges->is_reactive(); });
    }
    [[nodiscard]] double tolerance() const { return tolerance_; }
    [[nodiscard]] double epsilon(std::size_t refinement) const;
    /// The finest refinement worth trying.
    [[nodiscard]] std::size_t last_refinement() const { return last_refinement_; }

    /// k times the distance between the outermost edges, or the period.
    [[nodiscard]] double span() const { return span_; }
    /// k times the distance from a point to the furthest edge.
    [[nodiscard]] double furthest(Point point) const;
    /// The largest such distance in a zone.
    [[nodiscard]] double reach(std::size_t zone) const;
    /// The first zone whose reach covers a point.
    [[nodiscard]] std::size_t zone_for(Point point) const;

    [[nodiscard]] const Modes& modes(std::size_t part, std::size_t zone,
                                     std::size_t refinement) const {
        return *slot(part, zone, refinement).modes;
    }
    [[nodiscard]] std::shared_ptr<const System> system(std::size_t part, std::size_t zone,
                                                       std::size_t refinement) const;

  private:
    static constexpr std::size_t refinements = 24;

    struct Slot {
        std::shared_ptr<const Modes> modes;
        double bytes = 0.0;
        /// A small system stays for good, and is found without a lock. Others go in the cache.
        detail::Lazy<std::shared_ptr<const System>> small{};
    };

    struct Part {
        std::shared_ptr<const Edges> edges;
        std::array<detail::Lazy<Slot>, zones * refinements> slots;
    };

    [[nodiscard]] const Slot& slot(std::size_t part, std::size_t zone,
                                   std::size_t refinement) const;
    void check_limit(const Slot& chosen) const;
    void require_memory(double bytes) const;

    std::deque<Part> parts_;
    double k_;
    Interval extent_;
    std::size_t strips_;
    double tolerance_;
    double span_;
    double first_epsilon_;
    double first_reach_;
    std::size_t last_refinement_;
    mutable detail::Cache large_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
