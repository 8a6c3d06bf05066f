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
    evaluate_field(response, range, block, origin);
    for (Complex& value : out) {
        value *= 2.0;
    }
}

void evaluate_density(const Response& response, const EdgeRange& strip, std::span<const double> s,
                      std::span<Complex> out) {
    const Edges& edges = *response.edges;
    evaluate_jump(response, strip, s, out);
    if (edges.soft) {
        return;
    }
    // A hard strip's density vanishes at its tips. Taking away the small error that is left there
    // keeps the relative accuracy close to them.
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

}  // namespace screenwave::SCREENWAVE_ISA::edge
