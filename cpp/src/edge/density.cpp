#include "edge/density.hpp"

#include <array>

#include "edge/field.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

void evaluate_jump(const Response& response, const EdgeRange& range, std::span<const double> s,
                   std::span<Complex> out, double origin) {
    const std::array<double, detail::block_size> zeros{};
    std::array<Complex, detail::block_size> u;
    std::array<Complex, detail::block_size> du_dx;
    detail::FieldBlock block{
        .x = s, .y = {zeros.data(), s.size()}, .u = out, .du_dx = {}, .du_dy = {}};
    if (response.edges->soft) {
        block.u = {u.data(), s.size()};
        block.du_dx = {du_dx.data(), s.size()};
        block.du_dy = out;
    }
    clear(block);
    add_field(response, range, block, nullptr, 2.0, origin);
}

namespace {

/// [u] vanishes at the tips. Taking away the small error that is left there keeps the relative
/// accuracy close to them.
void level_tips(const Response& response, const EdgeRange& strip, std::span<const double> s,
                std::span<Complex> out) {
    const Edges& edges = *response.edges;
    const auto tips = std::span(edges.positions).subspan(strip.first, strip.end - strip.first);
    std::array<Complex, 2> errors;
    evaluate_jump(response, strip, tips, {errors.data(), tips.size()});
    const double fade = strip.is_finite() ? std::min(edges.length(strip.first), 1.0) : 1.0;
    for (std::size_t n = 0; n < s.size(); ++n) {
        for (std::size_t tip = 0; tip < tips.size(); ++tip) {
            out[n] -=
                errors[tip] * std::max(0.0, 1.0 - edges.k * std::abs(s[n] - tips[tip]) / fade);
        }
    }
}

}  // namespace

void add_density(const Response& response, std::size_t strip, std::span<const double> s,
                 Complex weight, std::span<Complex> out) {
    const std::optional<EdgeRange> range = response.edges->of_given_strip(strip);
    if (!range) {
        return;
    }
    std::array<Complex, detail::block_size> room;
    const std::span values(room.data(), s.size());
    evaluate_jump(response, *range, s, values);
    if (!response.edges->soft) {
        level_tips(response, *range, s, values);
    }
    for (std::size_t n = 0; n < s.size(); ++n) {
        out[n] += algebra::times(weight, values[n]);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
