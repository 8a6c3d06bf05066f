// A composite Gauss rule that shrinks towards the singularities of its integrand.
#pragma once

#include <span>
#include <vector>

#include "panels/panel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// Polynomials of this degree between two points of the line, which may lie in either order.
struct PolynomialSpan {
    double start;
    double end;
    std::size_t degree;
};

struct Integrand {
    /// The rule runs from 0 to here.
    double length;
    std::span<const Local> singularities;
    /// The integrand has the detail of any one of these, times a wave of this wavenumber.
    std::span<const PolynomialSpan> polynomials;
    double rate;
    /// A cell of width w at a singularity holds (w / scale)^power of the integral.
    double scale;
    double power;
    /// The error is exp(-decay).
    double decay;
};

struct Nodes {
    std::vector<double> positions;
    std::vector<double> weights;
};

Nodes graded_rule(const Integrand& integrand);

}  // namespace screenwave::SCREENWAVE_ISA::panels
