// The scattered field, as a sum over edges of the half-plane fields of the waves that arrive there:
//
//     u_s = g sum_e side_e exp(ir) / (4 sqrt 2) sum_poles b term,
//
// with g = 1 for a soft screen and i sign(y) for a hard one. It holds on the strips and at the
// tips. The edges of one strip give the field of that strip's density alone. An imperfect edge has
// the same form, with the poles of J_e(xi) H(side_e xi).
#pragma once

#include "edge/mode_tables.hpp"
#include "edge/points.hpp"
#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Without what line sources raise directly, which does not depend on the modes.
void add_field_of_poles(const Response& response, const EdgeRange& range, const Points& points,
                        FieldSums& total, const ModeTables* tables = nullptr);

/// The response's reach must cover the points.
void add_field(const Response& response, const EdgeRange& range, const Points& points,
               FieldSums& total, const ModeTables* tables = nullptr);

/// Adds a multiple of it to a block, whose x is measured from `origin`. That lets points come
/// closer to an edge than its own rounding.
void add_field(const Response& response, const EdgeRange& range, const detail::FieldBlock& block,
               const ModeTables* tables = nullptr, double factor = 1.0, double origin = 0.0);

}  // namespace screenwave::SCREENWAVE_ISA::edge
