// The orders of a grating.
#include <array>
#include <cmath>
#include <numeric>
#include <screenwave/solver.hpp>

#include "base/blocks.hpp"
#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/orders.hpp"
#include "base/resources.hpp"
#include "solver/line_solution.hpp"
#include "solver/terms.hpp"

namespace screenwave {
namespace {

using detail::block_size;

/// A grating's solution for one plane wave.
class Diffraction {
  public:
    Diffraction(const detail::SolutionState& state, const char* name)
        : solution_(checked(state, name)),
          screen_(solution_.setup().screen),
          wave_(std::get<Direction>(solution_.wave().first())),
          orders_(wave_, screen_.k, screen_.period) {}

    [[nodiscard]] const detail::Orders& orders() const { return orders_; }

    void fill(std::span<const std::int64_t> indices, Order* out) const {
        for (const std::int64_t index : indices) {
            const double phase = std::abs(orders_.shift(index)) * screen_.k * screen_.period;
            if (phase > 2 * detail::limits::largest_phase) {
                detail::refuse("order ", index,
                               " is too high for its phase to have a correct digit");
            }
        }
        std::array<Complex, block_size> above;
        std::array<Complex, block_size> below;
        static_cast<const detail::GratingScattered&>(solution_.scattered())
            .amplitudes(indices, {above.data(), indices.size()}, {below.data(), indices.size()});
        const bool from_above = detail::lights(wave_, 0.0);
        for (std::size_t n = 0; n < indices.size(); ++n) {
            const double incident = indices[n] == 0 ? 1.0 : 0.0;
            out[n] = describe(indices[n], from_above ? above[n] : below[n],
                              incident + (from_above ? below[n] : above[n]));
        }
    }

    /// Its limit at grazing is zero.
    [[nodiscard]] double absorptance() const {
        const double power =
            std::norm(solution_.wave().weight) * screen_.period * std::abs(wave_.y);
        return power > 0.0 ? solution_.absorption() / power : 0.0;
    }

  private:
    static const detail::LineSolution& checked(const detail::SolutionState& state,
                                               const char* name) {
        const detail::LineSolution* solution = state.on_line();
        if (solution == nullptr || !solution->setup().is_grating()) {
            detail::refuse(name,
                           " belongs to a Grating, which repeats for ever; anything else has ",
                           "far_field");
        }
        if (!solution->wave().lone) {
            detail::refuse_sum(name);
        }
        return *solution;
    }

    [[nodiscard]] Order describe(std::int64_t index, Complex reflection,
                                 Complex transmission) const {
        const detail::Frame frame = solution_.setup().frame();
        const Complex sine = orders_.sine(index);
        const double cosine = orders_.cosine(index).xi;
        const double heading = std::copysign(1.0, wave_.y);
        const auto angle = [&](double way) {
            const Direction d = frame.from_local({.x = cosine, .y = way * sine.real()});
            return sine.imag() > 0.0 ? detail::not_a_number.real() : std::atan2(d.y, d.x);
        };
        // The grating's own origin, in its frame, as seen from the user's.
        const Direction offset =
            frame.to_local(Direction{.x = frame.origin.x, .y = frame.origin.y});
        const auto factor = [&](double way) {
            const Complex phase =
                -orders_.shift(index) * offset.x + (wave_.y - way * sine) * offset.y;
            return phase == 0.0
                       ? solution_.wave().weight
                       : solution_.wave().weight * std::exp(Complex(0.0, screen_.k) * phase);
        };
        // A grazing wave's limit is that order 0 has all the power.
        const double share = index == 0       ? 1.0
                             : wave_.y == 0.0 ? 0.0
                                              : sine.real() / std::abs(wave_.y);
        return {.index = index,
                .reflection = factor(-heading) * reflection,
                .transmission = factor(heading) * transmission,
                .reflection_angle = angle(-heading),
                .transmission_angle = angle(heading),
                .reflectance = share * std::norm(reflection),
                .transmittance = share * std::norm(transmission)};
    }

    const detail::LineSolution& solution_;
    const detail::Screen& screen_;
    Direction wave_;
    detail::Orders orders_;
};

}  // namespace

std::array<std::int64_t, 2> Solution::order_range() const {
    return Diffraction(*state_, "orders").orders().travelling();
}

void Solution::order(std::size_t count, const std::int64_t* index, Order* out) const {
    const Diffraction diffraction(*state_, "order");
    detail::for_each_block(count, state_->problem().costs.direction + 1e-7,
                           [&](std::size_t first, std::size_t size) {
                               diffraction.fill({index + first, size}, out + first);
                           });
}

Order Solution::order(std::int64_t index) const {
    Order one{};
    order(1, &index, &one);
    return one;
}

std::vector<Order> Solution::orders() const {
    const auto [first, last] = order_range();
    const auto count = static_cast<std::size_t>(last - first + 1);
    detail::require_memory(static_cast<double>(count) * (sizeof(Order) + sizeof(std::int64_t)),
                           detail::message("a list of ", count, " orders"),
                           "ask for those that you need with order()");
    std::vector<std::int64_t> indices(count);
    std::iota(indices.begin(), indices.end(), first);
    std::vector<Order> all(count);
    order(count, indices.data(), all.data());
    return all;
}

double Solution::absorptance() const { return Diffraction(*state_, "absorptance").absorptance(); }

}  // namespace screenwave
