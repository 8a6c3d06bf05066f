#include "geometry/lining.hpp"

#include <algorithm>
#include <cmath>

namespace screenwave::detail {
namespace {

/// Passive layers make a passive whole, so a negative real part is rounding.
Material opaque(Complex admittance) {
    if (!std::isfinite(std::abs(admittance))) {
        return Boundary::soft;
    }
    return Material::impedance({std::max(admittance.real(), 0.0), admittance.imag()});
}

}  // namespace

Material lined(const Material& backing, const Material& lining) {
    if (!lining.is_sheet()) {
        return lining;
    }
    const Complex g = lining.conductance();
    const std::optional<Complex> permeability = lining.permeability();
    const std::optional<Complex> b = backing.admittance();
    if (!permeability) {
        return b ? opaque(*b + g) : backing;
    }
    const Complex on_soft = *permeability + g / 4.0;
    // With G = g/4 the sheet lets nothing through, whatever is behind it.
    if (!b || *permeability == g / 4.0) {
        return opaque(on_soft);
    }
    if (on_soft + *b == 0.0) {
        return Boundary::soft;
    }
    return opaque((*b * on_soft + g * *permeability) / (on_soft + *b));
}

}  // namespace screenwave::detail
