// The terms of a sum of waves, as they are solved.
#pragma once

#include <screenwave/superposition.hpp>
#include <vector>

namespace screenwave::detail {

using Terms = std::vector<Superposition::Term>;

/// Equal waves are joined, and those of weight zero left out unless there is no other.
Terms distinct_terms(const Superposition& wave);

/// For a quantity that only one wave has.
[[noreturn]] void refuse_sum(const char* name);

}  // namespace screenwave::detail
