#include "edge/points.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "base/blocks.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

Indices all_indices(std::size_t count) {
    Indices indices(count);
    std::iota(indices.begin(), indices.end(), Index{0});
    return indices;
}

std::size_t scattered_index(std::size_t n, std::size_t sample, std::size_t count) {
    const std::size_t first = n * count / sample;
    const std::size_t choices = (n + 1) * count / sample - first;
    const double turns = std::numbers::phi * static_cast<double>(n);
    return first +
           static_cast<std::size_t>(static_cast<double>(choices) * (turns - std::floor(turns)));
}

void add_at(const detail::FieldBlock& all, std::span<const Index> indices, const BlockAdder& add) {
    using detail::block_size;
    const std::size_t count = indices.size();
    if (std::ranges::adjacent_find(indices, [](Index a, Index b) { return b != a + 1; }) ==
        indices.end()) {
        add(all.part(indices.front(), count));
        return;
    }
    std::array<double, block_size> x;
    std::array<double, block_size> y;
    for (std::size_t n = 0; n < count; ++n) {
        x[n] = all.x[indices[n]];
        y[n] = all.y[indices[n]];
    }
    std::array<std::array<Complex, block_size>, 3> values{};
    const std::size_t slopes = all.du_dx.empty() ? 0 : count;
    add({.x = {x.data(), count},
         .y = {y.data(), count},
         .u = {values[0].data(), count},
         .du_dx = {values[1].data(), slopes},
         .du_dy = {values[2].data(), slopes}});
    for (std::size_t n = 0; n < count; ++n) {
        all.u[indices[n]] += values[0][n];
        if (slopes > 0) {
            all.du_dx[indices[n]] += values[1][n];
            all.du_dy[indices[n]] += values[2][n];
        }
    }
}

void add_in_blocks(const detail::FieldBlock& all, std::span<const Index> indices,
                   double seconds_each, const BlockAdder& add) {
    detail::for_each_block(indices.size(), seconds_each, [&](std::size_t first, std::size_t size) {
        add_at(all, indices.subspan(first, size), add);
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
