// Threads, interruption, and what this build of the library is.
#pragma once

#include <functional>
#include <screenwave/problem.hpp>
#include <string>
#include <vector>

namespace screenwave {

/// The most threads that one call may use. Results have the same bits with any number. The default
/// is SCREENWAVE_THREADS, or else the number of processors that the process may use: those of
/// its affinity mask, within the CPU quota of its control group.
SCREENWAVE_API void set_threads(int count);
SCREENWAVE_API int get_threads();

struct BuildInfo {
    std::string version;
    /// "generic", "avx2" or "avx512". Setting SCREENWAVE_ISA to one of these caps it.
    std::string instruction_set;
    /// Those that are built in and that this processor runs, lowest first.
    std::vector<std::string> available_instruction_sets;
    std::string compiler;
    std::string eigen;
    std::string boost;
};

SCREENWAVE_API BuildInfo build_info();

/// While one of these lives, long calls on its thread run `check` there about twenty times a
/// second. An exception from `check` ends the call, and leaves solvers and solutions usable.
/// `check` may itself use them, even those that the interrupted call is working on.
class SCREENWAVE_API InterruptScope {
  public:
    explicit InterruptScope(std::function<void()> check);
    InterruptScope(const InterruptScope&) = delete;
    InterruptScope& operator=(const InterruptScope&) = delete;
    ~InterruptScope();

  private:
    std::function<void()> check_;
    const std::function<void()>* outer_;
};

}  // namespace screenwave
