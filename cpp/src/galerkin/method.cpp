#include "galerkin/method.hpp"

#include "core/message.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {

std::shared_ptr<const detail::Factored> factor(const detail::Screen&, const Galerkin&) {
    detail::refuse("Galerkin is not implemented");
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
