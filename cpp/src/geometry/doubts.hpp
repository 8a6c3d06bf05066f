// Parts that are gone from a scene in a way that nobody would mean.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "geometry/cutting.hpp"
#include "geometry/plan.hpp"
#include "geometry/surfaces.hpp"

namespace screenwave::detail {

/// At most one message for each kind of slip. The plan is that of these pieces and surfaces.
std::vector<std::string> find_doubts(const Plan& plan, std::span<const Part> parts,
                                     const Cutting& cutting, std::span<const Surface> surfaces);

}  // namespace screenwave::detail
