// The scattered field, as a sum over edges of the half-plane fields of the waves that arrive there:
//
//     u_s = g sum_e side_e exp(ir) / (4 sqrt 2) sum_poles b term,
//
// with g = 1 for a soft screen and i sign(y) for a hard one. It holds on the strips and at the
// tips. The edges of one strip give the field of that strip's density alone.
#pragma once

#include "base/method.hpp"
#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The response's reach must cover the points. Their x is measured from `origin`, which lets
/// them come closer to an edge than its own rounding.
void evaluate_field(const Response& response, const EdgeRange& range,
                    const detail::FieldBlock& block, double origin = 0.0);

}  // namespace screenwave::SCREENWAVE_ISA::edge
