// The error of a solution, from its difference with a coarser one.
//
// The two are compared in every corner's spectrum, on the shadow boundaries of what arrives there,
// where errors are greatest, and between them. That covers every point and direction at once.
#pragma once

#include "corner/far_field.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

struct Errors {
    /// Relative to the peak of F.
    double far_field;
    /// Relative to the incident amplitude.
    double field;

    [[nodiscard]] double worse() const { return std::max(far_field, field); }
};

/// A lower bound on the peak of F.
double peak_of(const Spectra& spectra);

Errors difference(const Spectra& coarse, const Spectra& fine, double peak);

}  // namespace screenwave::SCREENWAVE_ISA::corner
