// What the Galerkin method refuses, and where its mesh is too coarse to be trusted.
#pragma once

#include <optional>

#include "galerkin/layout.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

/// Throws std::invalid_argument if the system would be too large, or an element too small.
Layout checked_layout(const detail::Screen& screen, const Galerkin& settings);

/// Throws unless the process may have the memory to factor this, for the purpose that `what` names.
void require_memory(const Layout& layout, const char* what);

/// Throws unless the matrix can be held in full.
void check_full_matrix(const Layout& layout);

/// Set if the element at a tip is too large a part of a wavelength. The waves that the tip
/// diffracts are then wrong, which an error relative to the far field's peak does not show.
std::optional<Shortfall> unresolved_tip(const Layout& layout, const Galerkin& settings);

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
