// A block of field points, and the sums that are built up at them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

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

/// Adds a multiple of a field and its derivatives at point n, with the signs that their parity has
/// below the line.
inline void add_point(const Edges& edges, const detail::FieldBlock& block, std::size_t n,
                      Complex weight, Complex u, Complex along, Complex across) {
    using algebra::times;
    const double sign = std::copysign(1.0, block.y[n]);
    const Complex factor = (edges.soft ? 1.0 : sign) * weight;
    block.u[n] += times(factor, u);
    if (!block.du_dx.empty()) {
        block.du_dx[n] += times(edges.k * factor, along);
        block.du_dy[n] += times(edges.k * sign * factor, across);
    }
}

/// Adds weight(n) times the sums to the block.
template <class Weight>
void add_sums(const Edges& edges, const FieldSums& sums, const detail::FieldBlock& block,
              const Weight& weight) {
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        const FieldPack& values = sums[n / simd::width];
        const std::size_t lane = n % simd::width;
        add_point(edges, block, n, weight(n), values.u[lane], values.along[lane],
                  values.across[lane]);
    }
}

/// Places in a block of any size.
using Index = std::uint32_t;
using Indices = std::vector<Index>;
using BlockAdder = std::function<void(const detail::FieldBlock&)>;

Indices all_indices(std::size_t count);
/// The place of number n in a sample of a count, spread evenly but in step with no grid.
std::size_t scattered_index(std::size_t n, std::size_t sample, std::size_t count);

/// Calls add() for a block of just these points, at most block_size, and adds its values to theirs.
void add_at(const detail::FieldBlock& all, std::span<const Index> indices, const BlockAdder& add);
/// The same for any number of points that each take so long, shared among threads.
void add_in_blocks(const detail::FieldBlock& all, std::span<const Index> indices,
                   double seconds_each, const BlockAdder& add);

/// Calls add(part, indices) for a block of the chosen points, if there are any, and adds its values
/// to those of the whole block.
template <class Chosen, class Add>
void add_at_some(const detail::FieldBlock& block, const Chosen& chosen, const Add& add) {
    std::array<Index, detail::block_size> indices;
    std::size_t count = 0;
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        if (chosen(n)) {
            indices[count++] = static_cast<Index>(n);
        }
    }
    if (count > 0) {
        add_at(block, {indices.data(), count},
               [&](const detail::FieldBlock& some) { add(some, indices); });
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
