#include "edge/method.hpp"

#include "core/message.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

std::shared_ptr<const detail::Factored> factor(const detail::Screen&, const EdgeWaves&) {
    detail::refuse("EdgeWaves is not implemented");
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
