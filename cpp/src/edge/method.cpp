#include "edge/method.hpp"

#include <utility>

#include "edge/costs.hpp"
#include "edge/grating.hpp"
#include "edge/grating_field.hpp"
#include "edge/screen.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

class Factored final : public detail::EdgeFactored {
  public:
    Factored(const detail::Screen& screen, double tolerance)
        : systems_(std::make_shared<Systems>(screen, tolerance)), repeats_(screen.period > 0.0) {}

    [[nodiscard]] std::shared_ptr<const detail::EdgeScattered> solve_sum(
        detail::Lighting lighting) const override {
        return repeats_ ? solve_grating(*systems_, lighting.terms)
                        : solve_screen(systems_, std::move(lighting));
    }

    [[nodiscard]] std::size_t unknowns() const override {
        std::size_t total = 0;
        for (std::size_t part = 0; part < systems_->parts(); ++part) {
            total += systems_->modes(part, 0, 1).unknowns();
        }
        return total;
    }

    [[nodiscard]] detail::Costs costs() const override {
        detail::Costs total{.solve = 5e-6, .field_point = 2e-8, .direction = 6e-8};
        for (std::size_t part = 0; part < systems_->parts(); ++part) {
            const Edges& edges = systems_->edges(part);
            const Modes& modes = systems_->modes(part, 0, 1);
            const auto count = static_cast<double>(edges.positions.size());
            const Work work(edges, modes);
            // In a solve, each edge costs about as much as ten unknowns.
            total.solve += 6e-8 * (static_cast<double>(modes.unknowns()) + 10 * count) +
                           (repeats_ ? 6e-5 : 0.0);
            total.field_point += count * work.edge_seconds(false) +
                                 (repeats_ ? GratingField::seconds(edges, modes) : 0.0);
            total.direction += static_cast<double>(edges.strips) * work.piece_seconds() +
                               1e-9 * work.complex_modes * static_cast<double>(edges.families());
        }
        return total;
    }

  private:
    std::shared_ptr<const Systems> systems_;
    bool repeats_;
};

}  // namespace

std::shared_ptr<const detail::EdgeFactored> factor(const detail::Screen& screen,
                                                   const EdgeWaves& settings) {
    return std::make_shared<Factored>(screen, settings.tol);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
