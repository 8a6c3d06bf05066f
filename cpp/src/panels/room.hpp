// Refuses a system that would not fit in memory, and says what would.
#pragma once

#include "base/layout.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// `bound` stands before the number of unknowns in the message, as "over " does.
void require_room(const detail::Layout& layout, double k, double unknowns, const char* bound);

}  // namespace screenwave::SCREENWAVE_ISA::panels
