#include "base/progress.hpp"

#include <utility>

namespace screenwave::detail {
namespace {

const Progress*& innermost_stage() {
    thread_local const Progress* stage = nullptr;
    return stage;
}

}  // namespace

std::optional<Progress> progress() {
    const Progress* stage = innermost_stage();
    return stage != nullptr ? std::optional(*stage) : std::nullopt;
}

Stage::Stage(const char* name, double unknowns)
    : progress_{.stage = name, .unknowns = unknowns, .fraction = 0.0},
      outer_(std::exchange(innermost_stage(), &progress_)) {}

Stage::~Stage() { innermost_stage() = outer_; }

}  // namespace screenwave::detail
