// Chooses among the builds of the methods, by what the processor runs.
#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <boost/version.hpp>
#include <cstdlib>
#include <screenwave/runtime.hpp>
#include <string_view>
#include <vector>

#include "base/message.hpp"
#include "base/method.hpp"

namespace screenwave {

namespace generic {
extern const detail::Methods methods;
}
namespace avx2 {
extern const detail::Methods methods;
}
namespace avx512 {
extern const detail::Methods methods;
}

namespace {

/// Lowest first.
std::vector<const detail::Methods*> available_methods() {
    std::vector<const detail::Methods*> available;
#ifdef SCREENWAVE_HAS_generic
    available.push_back(&generic::methods);
#endif
#ifdef SCREENWAVE_HAS_avx2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        available.push_back(&avx2::methods);
    }
#endif
#ifdef SCREENWAVE_HAS_avx512
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl")) {
        available.push_back(&avx512::methods);
    }
#endif
    return available;
}

const detail::Methods& choose_methods() {
    constexpr std::array<std::string_view, 3> levels{"generic", "avx2", "avx512"};
    const auto rank = [&](std::string_view level) { return std::ranges::find(levels, level); };
    const char* setting = std::getenv("SCREENWAVE_ISA");
    const std::string_view cap = setting == nullptr || *setting == '\0' ? levels.back() : setting;
    if (rank(cap) == levels.end()) {
        detail::refuse("SCREENWAVE_ISA must be generic, avx2 or avx512, not '", cap, "'");
    }
    const detail::Methods* best = nullptr;
    for (const detail::Methods* candidate : available_methods()) {
        if (rank(candidate->instruction_set) <= rank(cap)) {
            best = candidate;
        }
    }
    if (best == nullptr) {
        detail::refuse("this build has no instruction set up to ", cap,
                       " that the processor runs; build with generic in SCREENWAVE_LEVELS");
    }
    return *best;
}

/// From release 5, Eigen numbers its releases major.minor.patch, and its "world" stays at 3.
std::string eigen_version() {
#ifdef EIGEN_PATCH_VERSION
    return detail::message(EIGEN_MAJOR_VERSION, ".", EIGEN_MINOR_VERSION, ".", EIGEN_PATCH_VERSION);
#else
    return detail::message(EIGEN_WORLD_VERSION, ".", EIGEN_MAJOR_VERSION, ".", EIGEN_MINOR_VERSION);
#endif
}

}  // namespace

const detail::Methods& detail::methods() {
    static const Methods& chosen = choose_methods();
    return chosen;
}

BuildInfo build_info() {
    using detail::message;
    std::vector<std::string> available;
    for (const detail::Methods* level : available_methods()) {
        available.emplace_back(level->instruction_set);
    }
    return {.version = SCREENWAVE_VERSION,
            .instruction_set = detail::methods().instruction_set,
            .available_instruction_sets = available,
            .compiler = SCREENWAVE_COMPILER,
            .eigen = eigen_version(),
            .boost = message(BOOST_VERSION / 100000, ".", BOOST_VERSION / 100 % 1000, ".",
                             BOOST_VERSION % 100)};
}

}  // namespace screenwave
