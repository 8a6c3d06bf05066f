// The wave scattered from a sum, by a method that solves one wave at a time.
#pragma once

#include <memory>

#include "base/edge_method.hpp"

namespace screenwave::detail {

/// The waves are plane.
std::shared_ptr<const Scattered> solve_term_by_term(const Factored& factored, Lighting lighting);

}  // namespace screenwave::detail
