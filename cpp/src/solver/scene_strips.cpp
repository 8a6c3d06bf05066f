#include "solver/scene_strips.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "solver/scene_checks.hpp"
#include "solver/scene_methods.hpp"

namespace screenwave::detail {
namespace {

Layout layout_of(const Screen& screen) {
    Layout layout;
    for (const auto [start, end] : screen.strips) {
        layout.segments.push_back({.start = layout.vertices.size(),
                                   .end = layout.vertices.size() + 1,
                                   .left = screen.boundary,
                                   .right = screen.boundary,
                                   .backing = Backing::fluid,
                                   .part = layout.segments.size(),
                                   .tangent = {.x = 1.0, .y = 0.0},
                                   .length = end - start});
        layout.vertices.push_back({.x = start, .y = 0.0});
        layout.vertices.push_back({.x = end, .y = 0.0});
    }
    return layout;
}

class StripsScattered final : public Scattered {
  public:
    StripsScattered(std::shared_ptr<const Layout> layout,
                    std::shared_ptr<const SceneScattered> scattered)
        : layout_(std::move(layout)), scattered_(std::move(scattered)) {}

    /// To a method for scenes y = -0.0 is on the wall, and so on its upper side.
    [[nodiscard]] std::optional<Shortfall> field(const FieldBlock& block) const override {
        std::array<double, block_size> y;
        std::ranges::transform(block.y, y.begin(), [](double given) {
            return given == 0.0 && std::signbit(given) ? -1e-300 : given;
        });
        FieldBlock sided = block;
        sided.y = {y.data(), block.y.size()};
        scattered_->field(sided);
        return std::nullopt;
    }

    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override {
        scattered_->far_field(directions, out);
    }

    void density(std::size_t strip, std::span<const double> s,
                 std::span<Complex> out) const override {
        const Segment& segment = layout_->segments[strip];
        for (std::size_t n = 0; n < s.size(); ++n) {
            const Jumps jumps = scattered_->jumps(strip, s[n] - layout_->vertices[segment.start].x,
                                                  layout_->vertices[segment.end].x - s[n]);
            out[n] = segment.left == Boundary::soft ? jumps.of_normal_derivative : jumps.of_field;
        }
    }

    [[nodiscard]] double error_estimate() const override { return scattered_->error_estimate(); }
    [[nodiscard]] std::size_t unknowns() const override { return scattered_->unknowns(); }
    [[nodiscard]] std::optional<Shortfall> shortfall() const override {
        return scattered_->shortfall();
    }
    [[nodiscard]] std::optional<double> source_cross_section() const override {
        return scattered_->cross_section();
    }

  private:
    std::shared_ptr<const Layout> layout_;
    std::shared_ptr<const SceneScattered> scattered_;
};

}  // namespace

SceneStrips::SceneStrips(const Screen& screen, const AnyMethod& method)
    : layout_(std::make_shared<const Layout>(layout_of(screen))),
      factored_(factor_layout(layout_, screen.k, method)) {}

std::vector<std::shared_ptr<const Scattered>> SceneStrips::solve_together(
    std::span<const IncidentSum> waves, double least_peak) const {
    // A source in an opening lies on a strip of the complementary screen, and counts as above it.
    std::vector<IncidentSum> placed(waves.begin(), waves.end());
    for (IncidentSum& terms : placed) {
        for (IncidentTerm& term : terms) {
            if (auto* source = std::get_if<Point>(&term.wave)) {
                *source = clear_of_walls(*layout_, *source);
            }
        }
    }
    std::vector<std::shared_ptr<const Scattered>> results;
    for (auto& scattered : factored_->solve(placed, least_peak)) {
        results.push_back(std::make_shared<StripsScattered>(layout_, std::move(scattered)));
    }
    return results;
}

}  // namespace screenwave::detail
