#include "edge/systems.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/resources.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// Errors are usually between 1 and 20 epsilon, so most solves pass their check at once.
constexpr double margin = 60.0;
constexpr double loosest_epsilon = 1e-4;
/// Strongly cancelling problems still gain from an epsilon below the rounding error, down to this.
constexpr double tightest_epsilon = 1e-19;
/// With a shorter reach, c nears 1 and the error falls only like epsilon^(3/4).
constexpr double least_reach = 32.0;
constexpr std::size_t reach_doublings = 6;
constexpr double small_system = 1e7;
/// This many bytes of larger systems are kept for later waves, however small each is.
constexpr double least_cached = 1e9;
constexpr const char* less_memory =
    "loosen tol, or use fewer intervals or nearer points and sources";
constexpr double seconds_per_byte = 2e-9;

}  // namespace

Systems::Systems(const detail::Screen& screen, double tolerance)
    : edges_(std::make_shared<Edges>(screen)),
      tolerance_(tolerance),
      first_epsilon_(std::clamp(tolerance / margin, 1e-16, loosest_epsilon)),
      first_reach_(std::max(2 * edges_->span(), least_reach)),
      last_refinement_(static_cast<std::size_t>(std::log(first_epsilon_ / tightest_epsilon) /
                                                std::log(epsilon_ratio))),
      large_(least_cached) {
    const double bytes = slot(0, 1).bytes;
    check_limit(slot(0, 1));
    require_memory(slot(0, 0).bytes + bytes);
    detail::parallel_for(2, bytes * seconds_per_byte,
                         [&](std::size_t task) { static_cast<void>(system(0, 1 - task)); });
}

double Systems::reach(std::size_t zone) const {
    return first_reach_ * static_cast<double>(std::uint64_t{1} << (reach_doublings * zone));
}

std::size_t Systems::zone_for(double distance) const {
    std::size_t zone = 0;
    while (zone + 1 < zones && reach(zone) < distance) {
        ++zone;
    }
    return zone;
}

const Systems::Slot& Systems::slot(std::size_t zone, std::size_t refinement) const {
    return slots_[zone * refinements + refinement].get([&] {
        const auto chosen = std::make_shared<Modes>(
            *edges_, first_epsilon_ / std::pow(epsilon_ratio, refinement), reach(zone));
        return Slot{.modes = chosen, .bytes = System::bytes(*edges_, *chosen)};
    });
}

void Systems::require_memory(double bytes) const {
    if (bytes >= detail::least_checked_bytes) {
        detail::require_memory(
            bytes,
            detail::message("EdgeWaves for ", edges_->strips, " intervals at tol = ", tolerance_),
            less_memory);
    }
}

void Systems::check_limit(const Slot& chosen) const {
    if (chosen.bytes > detail::limits::factorisation_bytes) {
        detail::refuse("EdgeWaves would need ", detail::gigabytes(chosen.bytes), " for ",
                       edges_->strips, " intervals at tol = ", tolerance_, ", and the limit is ",
                       detail::gigabytes(detail::limits::factorisation_bytes), "; ", less_memory);
    }
}

std::shared_ptr<const System> Systems::system(std::size_t zone, std::size_t refinement) const {
    const Slot& chosen = slot(zone, refinement);
    const auto factor = [&] {
        check_limit(chosen);
        require_memory(chosen.bytes);
        return std::make_shared<const System>(edges_, chosen.modes);
    };
    if (chosen.bytes < small_system) {
        return chosen.small.get(factor);
    }
    return std::static_pointer_cast<const System>(
        large_.get(zone * refinements + refinement, chosen.bytes, factor));
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
