#include "edge/block.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

// The largest tile whose sums and operands fit the 32 or 16 vector registers.
constexpr std::size_t tile_packs = simd::width == 8 ? 3 : 2;
constexpr std::size_t tile_columns = simd::width == 8 ? 4 : 2;
constexpr std::size_t vector_packs = 5;

/// Pivots that are eliminated together, by one matrix product.
constexpr std::size_t panel_width = 4;

/// out = left right, or out += left right.
struct Product {
    Block out;
    Block left;
    Block right;
    std::size_t right_row;  ///< where the part of `right` that is used begins
    std::size_t inner;
    bool adding;
};

template <std::size_t Packs, std::size_t Columns>
SCREENWAVE_INLINE void multiply_tile(const Product& product, std::size_t row, std::size_t first) {
    const Block out = product.out.column(first).below(row);
    const Block left = product.left.below(row);
    const Block right = product.right.column(first);
    std::array<ComplexPack, Packs * Columns> sums;
#pragma GCC unroll 16
    for (std::size_t n = 0; n < sums.size(); ++n) {
        sums[n] = product.adding ? out.column(n / Packs).get(n % Packs) : ComplexPack{};
    }
    for (std::size_t step = 0; step < product.inner; ++step) {
#pragma GCC unroll 16
        for (std::size_t n = 0; n < sums.size(); ++n) {
            sums[n] = multiply_add(
                left.column(step).get(n % Packs),
                simd::broadcast(right.column(n / Packs)[product.right_row + step]), sums[n]);
        }
    }
#pragma GCC unroll 16
    for (std::size_t n = 0; n < sums.size(); ++n) {
        out.column(n / Packs).set(n % Packs, sums[n]);
    }
}

/// Covers packs [row, packs) of the columns [first, end) with tiles, tallest first.
template <std::size_t Packs, std::size_t Columns>
void multiply_tiles(Product product, std::size_t row, std::size_t packs, std::size_t first,
                    std::size_t end) {
    for (; row + Packs <= packs; row += Packs) {
        for (std::size_t column = first; column < end; column += Columns) {
            multiply_tile<Packs, Columns>(product, row, column);
        }
    }
    if constexpr (Packs > 1) {
        if (row < packs) {
            multiply_tiles<Packs - 1, Columns>(product, row, packs, first, end);
        }
    }
}

void multiply_part(const Product& product, std::size_t row, std::size_t packs, std::size_t first,
                   std::size_t end) {
    const std::size_t split = end - (end - first) % tile_columns;
    if (first < split) {
        multiply_tiles<tile_packs, tile_columns>(product, row, packs, first, split);
    }
    if (split < end) {
        multiply_tiles<vector_packs, 1>(product, row, packs, split, end);
    }
}

/// Gauss-Jordan elimination among the columns [first, end) alone.
void reduce_panel(Block numerator, Block denominator, std::size_t packs, std::size_t first,
                  std::size_t end) {
    const std::size_t row = first / simd::width;  // the rows above are finished
    for (std::size_t pivot = first; pivot < end; ++pivot) {
        const ComplexPack inverse = reciprocal(simd::broadcast(denominator.column(pivot)[pivot]));
        std::array<std::complex<double>, panel_width> factors;
        for (std::size_t column = first; column < end; ++column) {
            factors[column - first] = -denominator.column(column)[pivot];
        }
        const auto eliminate = [&](Block matrix, std::size_t pack) {
            const ComplexPack scaled = inverse * matrix.column(pivot).get(pack);
            for (std::size_t column = first; column < end; ++column) {
                const Block target = matrix.column(column);
                target.set(pack, multiply_add(simd::broadcast(factors[column - first]), scaled,
                                              target.get(pack)));
            }
            matrix.column(pivot).set(pack, scaled);
        };
        for (std::size_t pack = row; pack < packs; ++pack) {
            eliminate(denominator, pack);
        }
        for (std::size_t pack = 0; pack < packs; ++pack) {
            eliminate(numerator, pack);
        }
    }
}

}  // namespace

Storage allocate(std::size_t packs) {
    Storage storage(new Pack[packs]);
#ifdef MADV_HUGEPAGE
    // Touching a large system page by page takes a quarter as long as factoring it.
    constexpr std::size_t huge_page = std::size_t{1} << 21U;
    if (const std::size_t bytes = packs * sizeof(Pack); bytes > 2 * huge_page) {
        const std::size_t skipped =
            huge_page - reinterpret_cast<std::uintptr_t>(storage.get()) % huge_page;
        madvise(storage.get() + skipped / sizeof(Pack), bytes - skipped, MADV_HUGEPAGE);
    }
#endif
    return storage;
}

void multiply(Block out, Block left, Block right, std::size_t rows, std::size_t inner,
              std::size_t columns) {
    multiply_part(
        {.out = out, .left = left, .right = right, .right_row = 0, .inner = inner, .adding = false},
        0, simd::packs_for(rows), 0, columns);
}

void divide_on_right(Block numerator, Block denominator, std::size_t size) {
    // Operations on columns turn the denominator into the identity.
    const std::size_t packs = simd::packs_for(size);
    const Matrix scratch(panel_width, size);
    for (std::size_t first = 0; first < size; first += panel_width) {
        const std::size_t end = std::min(first + panel_width, size);
        reduce_panel(numerator, denominator, packs, first, end);

        // The panel's rows of the denominator are its multipliers, and are about to be overwritten.
        const std::size_t row = first / simd::width;
        for (std::size_t column = 0; column < size; ++column) {
            for (std::size_t pack = row; pack < simd::packs_for(end); ++pack) {
                scratch.view().column(column).set(pack - row,
                                                  -denominator.column(column).get(pack));
            }
        }
        for (const auto& [matrix, top] :
             {std::pair(denominator, end / simd::width), std::pair(numerator, std::size_t{0})}) {
            const Product update{.out = matrix,
                                 .left = matrix.column(first),
                                 .right = scratch.view(),
                                 .right_row = first % simd::width,
                                 .inner = end - first,
                                 .adding = true};
            multiply_part(update, top, packs, 0, first);
            multiply_part(update, top, packs, end, size);
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
