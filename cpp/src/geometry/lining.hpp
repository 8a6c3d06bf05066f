// What a thin wall makes of the opaque surface that it lies on.
//
// A sheet (g, G) on a backing of admittance b is opaque, with the admittance
//     (b (G + g/4) + g G) / (G + g/4 + b).
#pragma once

#include <screenwave/scene.hpp>

namespace screenwave::detail {

/// `lining` is the side of the wall that faces the fluid.
Material lined(const Material& backing, const Material& lining);

/// A sheet that no wave notices.
inline bool is_transparent(const Material& material) {
    return material.is_sheet() && material.conductance() == 0.0 && !material.permeability();
}

}  // namespace screenwave::detail
