#include "edge/systems.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/resources.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

constexpr double loosest_epsilon = 1e-4;
/// Strongly cancelling problems still gain from an epsilon below the rounding error, down to this.
constexpr double tightest_epsilon = 1e-19;
/// With a shorter reach, c nears 1 and the error falls only like epsilon^(3/4).
constexpr double least_reach = 32.0;
/// At this reach only one order can be too near to grazing on each side.
constexpr double periods_reached = 6.0;
constexpr double least_grating_reach = 20.0;
constexpr std::size_t reach_doublings = 6;
constexpr double small_system = 1e7;
/// This many bytes of larger systems are kept for later waves, however small each is.
constexpr double least_cached = 1e9;
constexpr const char* less_memory =
    "loosen tol, or use fewer intervals or nearer points and sources";
constexpr double seconds_per_byte = 2e-9;

Interval extent_of(const std::vector<Interval>& strips) {
    const Interval first = strips.front();
    const Interval last = strips.back();
    return {.start = std::isfinite(first.start) ? first.start : first.end,
            .end = std::isfinite(last.end) ? last.end : last.start};
}

}  // namespace

Systems::Systems(const detail::Screen& screen, double tolerance)
    : k_(screen.k),
      extent_(extent_of(screen.strips)),
      strips_(screen.strips.size()),
      tolerance_(tolerance),
      span_(k_ * std::max(screen.period, extent_.end - extent_.start)),
      // A grating's amplitudes are transforms over its period, and so are their errors.
      first_epsilon_(
          std::clamp(tolerance / epsilons_in_tol * (screen.period > 0 ? std::min(span_, 1.0) : 1.0),
                     1e-16, loosest_epsilon)),
      first_reach_(screen.period > 0 ? std::max(periods_reached * span_, least_grating_reach)
                                     : std::max(2 * span_, least_reach)),
      last_refinement_(static_cast<std::size_t>(std::log(first_epsilon_ / tightest_epsilon) /
                                                std::log(epsilon_ratio))),
      large_(least_cached) {
    double bytes = 0.0;
    for (const bool even : {true, false}) {
        if (auto edges = std::make_shared<const Edges>(screen, even); edges->strips > 0) {
            parts_.emplace_back().edges = std::move(edges);
            check_limit(slot(parts() - 1, 0, 1));
            bytes += slot(parts() - 1, 0, 0).bytes + slot(parts() - 1, 0, 1).bytes;
        }
    }
    require_memory(bytes);
    const auto tasks = static_cast<double>(std::max<std::size_t>(2 * parts(), 1));
    detail::parallel_for(2 * parts(), bytes / tasks * seconds_per_byte, [&](std::size_t task) {
        static_cast<void>(system(task / 2, 0, 1 - task % 2));
    });
}

double Systems::epsilon(std::size_t refinement) const {
    return first_epsilon_ / std::pow(epsilon_ratio, refinement);
}

double Systems::reach(std::size_t zone) const {
    return first_reach_ * static_cast<double>(std::uint64_t{1} << (reach_doublings * zone));
}

double Systems::furthest(Point point) const {
    const double along = k_ * std::max(point.x - extent_.start, extent_.end - point.x);
    return std::sqrt(along * along + (k_ * point.y) * (k_ * point.y));
}

std::size_t Systems::zone_for(Point point) const {
    const double distance = furthest(point);
    std::size_t zone = 0;
    while (zone + 1 < zones && reach(zone) < distance) {
        ++zone;
    }
    return zone;
}

const Systems::Slot& Systems::slot(std::size_t part, std::size_t zone,
                                   std::size_t refinement) const {
    return parts_[part].slots[zone * refinements + refinement].get([&] {
        const auto chosen = std::make_shared<Modes>(edges(part), epsilon(refinement), reach(zone));
        return Slot{.modes = chosen, .bytes = System::bytes(edges(part), *chosen)};
    });
}

void Systems::require_memory(double bytes) const {
    if (bytes >= detail::least_checked_bytes) {
        detail::require_memory(
            bytes, detail::message("EdgeWaves for ", strips_, " intervals at tol = ", tolerance_),
            less_memory);
    }
}

void Systems::check_limit(const Slot& chosen) const {
    if (chosen.bytes > detail::limits::factorisation_bytes) {
        detail::refuse("EdgeWaves would need ", detail::gigabytes(chosen.bytes), " for ", strips_,
                       " intervals at tol = ", tolerance_, ", and the limit is ",
                       detail::gigabytes(detail::limits::factorisation_bytes), "; ", less_memory);
    }
}

std::shared_ptr<const System> Systems::system(std::size_t part, std::size_t zone,
                                              std::size_t refinement) const {
    const Slot& chosen = slot(part, zone, refinement);
    const auto factor = [&] {
        check_limit(chosen);
        require_memory(chosen.bytes);
        return std::make_shared<const System>(parts_[part].edges, chosen.modes);
    };
    if (chosen.bytes < small_system) {
        return chosen.small.get(factor);
    }
    return std::static_pointer_cast<const System>(
        large_.get((part * zones + zone) * refinements + refinement, chosen.bytes, factor));
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
