#include "edge/block.hpp"

#include <algorithm>
#include <array>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

// The largest tile whose sums and operands fit the 32 or 16 vector registers.
constexpr std::size_t tile_packs = simd::width == 8 ? 3 : 2;
constexpr std::size_t tile_columns = simd::width == 8 ? 4 : 2;
constexpr std::size_t vector_packs = 5;

template <std::size_t Packs, std::size_t Columns>
void multiply_tile(Block out, Block left, Block right, std::size_t inner) {
    std::array<std::array<ComplexPack, Packs>, Columns> sums{};
    for (std::size_t n = 0; n < inner; ++n) {
#pragma GCC unroll 8
        for (std::size_t column = 0; column < Columns; ++column) {
            const ComplexPack factor = simd::broadcast(right.column(column)[n]);
#pragma GCC unroll 8
            for (std::size_t pack = 0; pack < Packs; ++pack) {
                sums[column][pack] =
                    multiply_add(left.column(n).get(pack), factor, sums[column][pack]);
            }
        }
    }
#pragma GCC unroll 8
    for (std::size_t column = 0; column < Columns; ++column) {
#pragma GCC unroll 8
        for (std::size_t pack = 0; pack < Packs; ++pack) {
            out.column(column).set(pack, sums[column][pack]);
        }
    }
}

/// Covers the packs of some columns with tiles, tallest first.
template <std::size_t Packs, std::size_t Columns>
void multiply_columns(Block out, Block left, Block right, std::size_t packs, std::size_t inner) {
    std::size_t done = 0;
    for (; done + Packs <= packs; done += Packs) {
        multiply_tile<Packs, Columns>(out.below(done), left.below(done), right, inner);
    }
    if constexpr (Packs > 1) {
        multiply_columns<Packs - 1, Columns>(out.below(done), left.below(done), right, packs - done,
                                             inner);
    }
}

}  // namespace

void multiply(Block out, Block left, Block right, std::size_t rows, std::size_t inner,
              std::size_t columns) {
    const std::size_t packs = simd::packs_for(rows);
    std::size_t done = 0;
    for (; done + tile_columns <= columns; done += tile_columns) {
        multiply_columns<tile_packs, tile_columns>(out.column(done), left, right.column(done),
                                                   packs, inner);
    }
    for (; done < columns; ++done) {
        multiply_columns<vector_packs, 1>(out.column(done), left, right.column(done), packs, inner);
    }
}

void divide_on_right(Block numerator, Block denominator, std::size_t size) {
    // Gauss-Jordan elimination by columns turns the denominator into the identity.
    const std::size_t packs = simd::packs_for(size);
    for (std::size_t pivot = 0; pivot < size; ++pivot) {
        const std::size_t first = (pivot + 1) / simd::width;  // the rows above are finished
        const Block top = denominator.column(pivot);
        const Block bottom = numerator.column(pivot);
        const ComplexPack inverse = reciprocal(simd::broadcast(top[pivot]));
        for (std::size_t pack = first; pack < packs; ++pack) {
            top.set(pack, inverse * top.get(pack));
        }
        for (std::size_t pack = 0; pack < packs; ++pack) {
            bottom.set(pack, inverse * bottom.get(pack));
        }
        for (std::size_t column = 0; column < size; ++column) {
            if (column == pivot) {
                continue;
            }
            const Block upper = denominator.column(column);
            const Block lower = numerator.column(column);
            const ComplexPack factor = -simd::broadcast(upper[pivot]);
            for (std::size_t pack = first; pack < packs; ++pack) {
                upper.set(pack, multiply_add(factor, top.get(pack), upper.get(pack)));
            }
            for (std::size_t pack = 0; pack < packs; ++pack) {
                lower.set(pack, multiply_add(factor, bottom.get(pack), lower.get(pack)));
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
