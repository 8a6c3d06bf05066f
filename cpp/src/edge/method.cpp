#include "edge/method.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/parallel.hpp"
#include "edge/density.hpp"
#include "edge/field.hpp"
#include "edge/source_power.hpp"
#include "edge/verified.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

using detail::block_size;

class Scattered final : public detail::Scattered {
  public:
    Scattered(std::shared_ptr<const Systems> systems, const detail::Incident& wave)
        : systems_(std::move(systems)), edges_(*systems_->edges()), wave_(wave) {
        if (const auto* source = std::get_if<Point>(&wave)) {
            first_zone_ = systems_->zone_for(edges_.furthest(source->x, source->y));
        }
        first_ = solve_verified(*systems_, first_zone_, wave, false);
    }

    [[nodiscard]] std::optional<Shortfall> field(const detail::FieldBlock& block) const override {
        const std::size_t count = block.x.size();
        std::array<std::size_t, block_size> zones;
        std::array<std::size_t, Systems::zones> sizes{};
        for (std::size_t n = 0; n < count; ++n) {
            zones[n] = zone_for(block.x[n], block.y[n]);
            ++sizes[zones[n]];
        }
        std::optional<Shortfall> shortfall;
        for (std::size_t zone = first_zone_; zone < Systems::zones; ++zone) {
            if (sizes[zone] == 0) {
                continue;
            }
            const Verified& solved = at_zone(zone);
            if (sizes[zone] == count) {
                evaluate_field(solved.attempt->response, edges_.all, block);
            } else {
                evaluate_some(solved.attempt->response, block,
                              [&](std::size_t n) { return zones[n] == zone; });
            }
            if (zone > first_zone_ && solved.shortfall) {
                shortfall = solved.shortfall;
            }
        }
        return shortfall;
    }

    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override {
        first_.attempt->far_field.evaluate(directions, out);
    }

    void density(std::size_t strip, std::span<const double> s,
                 std::span<Complex> out) const override {
        const auto [lowest, highest] = std::ranges::minmax(s);
        const std::size_t zone = std::max(zone_for(lowest, 0.0), zone_for(highest, 0.0));
        evaluate_density(at_zone(zone).attempt->response, edges_.of_strip(strip), s, out);
    }

    [[nodiscard]] double error_estimate() const override {
        return std::max(first_.far_field_error, first_.shortfall ? first_.shortfall->error : 0.0);
    }

    [[nodiscard]] std::size_t unknowns() const override {
        return first_.attempt->response.modes->unknowns();
    }

    [[nodiscard]] std::optional<Shortfall> shortfall() const override { return first_.shortfall; }

    [[nodiscard]] std::optional<double> source_cross_section() const override {
        return edge::source_cross_section(first_.attempt->response);
    }

  private:
    [[nodiscard]] std::size_t zone_for(double x, double y) const {
        return std::max(first_zone_, systems_->zone_for(edges_.furthest(x, y)));
    }

    /// Points beyond the reach of the first solve need one of their own.
    [[nodiscard]] const Verified& at_zone(std::size_t zone) const {
        if (zone == first_zone_) {
            return first_;
        }
        return further_[zone].get([&] { return solve_verified(*systems_, zone, wave_, true); });
    }

    template <class Chosen>
    void evaluate_some(const Response& response, const detail::FieldBlock& block,
                       const Chosen& chosen) const {
        std::array<std::size_t, block_size> indices;
        std::array<double, block_size> x;
        std::array<double, block_size> y;
        std::size_t count = 0;
        for (std::size_t n = 0; n < block.x.size(); ++n) {
            if (chosen(n)) {
                indices[count] = n;
                x[count] = block.x[n];
                y[count++] = block.y[n];
            }
        }
        std::array<std::array<Complex, block_size>, 3> values;
        const std::size_t slopes = block.du_dx.empty() ? 0 : count;
        evaluate_field(response, edges_.all,
                       {.x = {x.data(), count},
                        .y = {y.data(), count},
                        .u = {values[0].data(), count},
                        .du_dx = {values[1].data(), slopes},
                        .du_dy = {values[2].data(), slopes}});
        for (std::size_t n = 0; n < count; ++n) {
            block.u[indices[n]] = values[0][n];
            if (slopes > 0) {
                block.du_dx[indices[n]] = values[1][n];
                block.du_dy[indices[n]] = values[2][n];
            }
        }
    }

    std::shared_ptr<const Systems> systems_;
    const Edges& edges_;
    detail::Incident wave_;
    std::size_t first_zone_ = 0;
    Verified first_;
    std::array<detail::Lazy<Verified>, Systems::zones> further_;
};

/// A source on the line, off the strips, already has du/dy = 0 on them.
class Unscattered final : public detail::Scattered {
  public:
    static bool describes(const Edges& edges, const detail::Incident& wave) {
        const auto* source = std::get_if<Point>(&wave);
        if (edges.soft || source == nullptr || source->y != 0.0) {
            return false;
        }
        const auto next = std::ranges::lower_bound(edges.positions, source->x);
        return edges.side(static_cast<std::size_t>(next - edges.positions.begin())) > 0.0;
    }

    [[nodiscard]] std::optional<Shortfall> field(const detail::FieldBlock& block) const override {
        for (const std::span<Complex> values : {block.u, block.du_dx, block.du_dy}) {
            std::ranges::fill(values, 0.0);
        }
        return std::nullopt;
    }

    void far_field(std::span<const Direction>, std::span<Complex> out) const override {
        std::ranges::fill(out, 0.0);
    }

    void density(std::size_t, std::span<const double>, std::span<Complex> out) const override {
        std::ranges::fill(out, 0.0);
    }

    [[nodiscard]] double error_estimate() const override { return 0.0; }
    [[nodiscard]] std::size_t unknowns() const override { return 0; }
    [[nodiscard]] std::optional<double> source_cross_section() const override { return 0.0; }
};

class Factored final : public detail::Factored {
  public:
    Factored(const detail::Screen& screen, double tolerance)
        : systems_(std::make_shared<Systems>(screen, tolerance)) {}

    [[nodiscard]] std::shared_ptr<const detail::Scattered> solve(
        const detail::Incident& wave) const override {
        if (Unscattered::describes(*systems_->edges(), wave)) {
            return std::make_shared<Unscattered>();
        }
        return std::make_shared<Scattered>(systems_, wave);
    }

    [[nodiscard]] std::size_t unknowns() const override { return systems_->modes(0, 1).unknowns(); }

    [[nodiscard]] detail::Costs costs() const override {
        // Each edge costs about as much as ten unknowns.
        const auto work =
            static_cast<double>(unknowns() + 10 * systems_->edges()->positions.size());
        return {.solve = 5e-6 + 6e-8 * work,
                .field_point = 3e-9 * work,
                .direction = 6e-8 + 2e-10 * work};
    }

  private:
    std::shared_ptr<const Systems> systems_;
};

}  // namespace

std::shared_ptr<const detail::Factored> factor(const detail::Screen& screen,
                                               const EdgeWaves& settings) {
    return std::make_shared<Factored>(screen, settings.tol);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
