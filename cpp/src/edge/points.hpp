// A block of field points, and the sums that are built up at them.
#pragma once

#include <algorithm>
#include <array>

#include "edge/edges.hpp"
#include "edge/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

constexpr std::size_t block_packs = detail::block_size / simd::width;

/// A field and, if it is wanted, its derivatives by kx and by k|y|.
struct FieldPack {
    ComplexPack u;
    ComplexPack along;
    ComplexPack across;

    void add(ComplexPack factor, const FieldPack& other) {
        u = multiply_add(factor, other.u, u);
        along = multiply_add(factor, other.along, along);
        across = multiply_add(factor, other.across, across);
    }
};

/// The field of one parity is even or odd in y, so only y >= +0 is computed.
using FieldSums = std::array<FieldPack, block_packs>;

/// The last point is repeated to fill its pack.
struct Points {
    Points(const detail::FieldBlock& block, double k, double measured_from)
        : count(block.x.size()), gradient(!block.du_dx.empty()), origin(measured_from) {
        for (std::size_t pack = 0; pack < packs(); ++pack) {
            const std::size_t first = pack * simd::width;
            x[pack] = simd::gather(first, count, [&](std::size_t n) { return block.x[n]; });
            height[pack] =
                k * simd::gather(first, count, [&](std::size_t n) { return std::abs(block.y[n]); });
        }
    }

    /// The offset along the line from a position.
    [[nodiscard]] Pack from(double position, std::size_t pack) const {
        return x[pack] - (position - origin);
    }

    [[nodiscard]] std::size_t packs() const { return simd::packs_for(count); }

    void clear(FieldSums& sums) const { std::fill_n(sums.begin(), packs(), FieldPack{}); }

    std::size_t count;
    bool gradient;
    double origin;
    std::array<Pack, block_packs> x;       ///< from the origin, in the user's unit
    std::array<Pack, block_packs> height;  ///< k|y|
};

inline void clear(const detail::FieldBlock& block) {
    for (const std::span<Complex> values : {block.u, block.du_dx, block.du_dy}) {
        std::ranges::fill(values, 0.0);
    }
}

/// Adds weight(n) times the sums to the block, with the signs that their parity has below the line.
template <class Weight>
void add_sums(const Edges& edges, const FieldSums& sums, const detail::FieldBlock& block,
              const Weight& weight) {
    using algebra::times;
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        const FieldPack& values = sums[n / simd::width];
        const std::size_t lane = n % simd::width;
        const double sign = std::copysign(1.0, block.y[n]);
        const Complex factor = (edges.soft ? 1.0 : sign) * weight(n);
        block.u[n] += times(factor, values.u[lane]);
        if (!block.du_dx.empty()) {
            block.du_dx[n] += times(edges.k * factor, values.along[lane]);
            block.du_dy[n] += times(edges.k * sign * factor, values.across[lane]);
        }
    }
}

/// Calls add(part, indices) for a block of the chosen points, if there are any, and adds its values
/// to those of the whole block.
template <class Chosen, class Add>
void add_at_some(const detail::FieldBlock& block, const Chosen& chosen, const Add& add) {
    using detail::block_size;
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
    if (count == 0) {
        return;
    }
    std::array<std::array<Complex, block_size>, 3> values{};
    const std::size_t slopes = block.du_dx.empty() ? 0 : count;
    add(detail::FieldBlock{.x = {x.data(), count},
                           .y = {y.data(), count},
                           .u = {values[0].data(), count},
                           .du_dx = {values[1].data(), slopes},
                           .du_dy = {values[2].data(), slopes}},
        indices);
    for (std::size_t n = 0; n < count; ++n) {
        block.u[indices[n]] += values[0][n];
        if (slopes > 0) {
            block.du_dx[indices[n]] += values[1][n];
            block.du_dy[indices[n]] += values[2][n];
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
