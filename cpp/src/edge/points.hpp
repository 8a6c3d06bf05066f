// A block of field points, and the sums that are built up at them.
#pragma once

#include <array>

#include "base/method.hpp"
#include "edge/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

constexpr std::size_t block_packs = detail::block_size / simd::width;

/// A field and, if it is wanted, its derivatives by kx and by k|y|.
struct FieldPack {
    ComplexPack u;
    ComplexPack along;
    ComplexPack across;
};

/// The last point is repeated to fill its pack.
struct Points {
    std::size_t count;
    bool gradient;
    double origin;
    std::array<Pack, block_packs> x;       ///< from the origin, in the user's unit
    std::array<Pack, block_packs> height;  ///< k|y|

    /// The offset along the line from a position.
    [[nodiscard]] Pack from(double position, std::size_t pack) const {
        return x[pack] - (position - origin);
    }

    [[nodiscard]] std::size_t packs() const { return simd::packs_for(count); }
};

/// A soft screen's field is even in y and a hard screen's is odd, so only y >= +0 is computed.
using FieldSums = std::array<FieldPack, block_packs>;

}  // namespace screenwave::SCREENWAVE_ISA::edge
