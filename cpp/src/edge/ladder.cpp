#include "edge/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/limits.hpp"
#include "core/message.hpp"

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
/// Beyond the first two, systems are kept for later waves while all together take less than this.
constexpr std::size_t kept_memory = 1'000'000'000;
constexpr double seconds_per_byte = 2e-9;

}  // namespace

Ladder::Ladder(const detail::Screen& screen, double tolerance)
    : edges_(std::make_shared<Edges>(screen)),
      tolerance_(tolerance),
      first_epsilon_(std::clamp(tolerance / margin, 1e-16, loosest_epsilon)),
      first_reach_(std::max(2 * edges_->span(), least_reach)),
      last_rung_(static_cast<std::size_t>(std::log(first_epsilon_ / tightest_epsilon) /
                                          std::log(refinement))) {
    const double bytes = System::bytes(*edges_, *modes(0, 1));
    detail::parallel_for(2, bytes * seconds_per_byte,
                         [&](std::size_t task) { static_cast<void>(system(0, 1 - task)); });
}

double Ladder::reach(std::size_t level) const {
    return first_reach_ * static_cast<double>(std::uint64_t{1} << (reach_doublings * level));
}

std::size_t Ladder::level_for(double distance) const {
    std::size_t level = 0;
    while (level + 1 < levels && reach(level) < distance) {
        ++level;
    }
    return level;
}

std::shared_ptr<const Modes> Ladder::modes(std::size_t level, std::size_t rung) const {
    auto modes =
        std::make_shared<Modes>(*edges_, first_epsilon_ / std::pow(refinement, rung), reach(level));
    if (const double bytes = System::bytes(*edges_, *modes); bytes > detail::limits::edge_memory) {
        detail::refuse("EdgeWaves would need ", detail::rough_text(bytes / 1e9), " GB for ",
                       edges_->strips, " intervals at tol = ", tolerance_, ", and the limit is ",
                       detail::limits::edge_memory / 1e9,
                       " GB; loosen tol, or use fewer intervals or nearer points and sources");
    }
    return modes;
}

std::shared_ptr<const System> Ladder::system(std::size_t level, std::size_t rung) const {
    const auto& kept = kept_[level][rung].get([&]() -> std::shared_ptr<const System> {
        const auto chosen = modes(level, rung);
        const auto bytes = static_cast<std::size_t>(System::bytes(*edges_, *chosen));
        if ((level > 0 || rung > 1) && kept_bytes_ + bytes > kept_memory) {
            return nullptr;
        }
        auto built = std::make_shared<System>(edges_, chosen);
        kept_bytes_ += bytes;
        return built;
    });
    return kept ? kept : std::make_shared<System>(edges_, modes(level, rung));
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
