// Power on imperfect strips and through their gaps, under plane waves, at a cost free of k.
//
// Between two edges the density on a strip, and the field's even part or the slope of its odd part
// in a gap, is a sum of exponentials. With g = 1/K+ on a strip and K+ in a gap, it is a multiple of
//
//     a_e g(d) exp(id(x - s_e))
//         + sum Res g (J_e(p) exp(ip(x - s_e)) + J_e+1(-p) exp(ip(s_e+1 - x)))
//
// over all the interval's modes p. Products of two such sums are integrated exactly.
#pragma once

#include <optional>

#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// The cross-section of what the strips absorb. Nothing if a lossy strip is lit by a line source,
/// is infinite, or is so short that the terms cancel.
std::optional<double> absorption_of(const Response& response);

/// The same measure of the power that passes up through the finite gaps, given both parities. One
/// that does not see the strips is null. Nothing if either is perfect or has a line source, or if
/// the terms cancel.
std::optional<double> flux_through_gaps(const Response* even, const Response* odd);

}  // namespace screenwave::SCREENWAVE_ISA::edge
