#include "algebra/matrix.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "simd/pack.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

using simd::Pack;

/// Here a pack holds whole complex numbers, as they lie in a column.
constexpr std::size_t rows_per_pack = simd::width / 2;
/// A tile of the product fills three quarters of the registers with its sums.
constexpr std::size_t tile_packs = 3;
constexpr std::size_t tile_columns = simd::width == 8 ? 4 : 2;
/// The part of `left` that one row of tiles uses again and again stays in the first-level cache.
constexpr std::size_t longest_sum = 128;

SCREENWAVE_INLINE const double* parts(const Complex& first) {
    return reinterpret_cast<const double*>(&first);
}

SCREENWAVE_INLINE Pack times_i(Pack pairs) {
    Pack turned{};
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < simd::width; ++lane) {
        turned[lane] = pairs[lane ^ 1U];
    }
    return turned *
           simd::gather(0, simd::width, [](auto lane) { return lane % 2 == 0 ? -1.0 : 1.0; });
}

/// Adds the tile whose first entry is at (row, column). If its last pack would overhang, that pack
/// moves back, and leaves alone the rows that it then shares with the one before.
template <std::size_t Packs, std::size_t Columns>
SCREENWAVE_INLINE void add_tile(View target, double factor, ConstView left, ConstView right,
                                std::size_t row, std::size_t column) {
    const std::size_t last_row = row + (Packs - 1) * rows_per_pack;
    const std::size_t moved_row = std::min(last_row, target.rows - rows_per_pack);
    const auto row_of = [&](std::size_t pack) {
        return pack + 1 < Packs ? row + pack * rows_per_pack : moved_row;
    };
    std::array<Pack, Packs * Columns> by_real{};
    std::array<Pack, Packs * Columns> by_imaginary{};
    for (std::size_t inner = 0; inner < left.columns; ++inner) {
#pragma GCC unroll 4
        for (std::size_t offset = 0; offset < Columns; ++offset) {
            const double* scalar = parts(right(inner, column + offset));
#pragma GCC unroll 4
            for (std::size_t pack = 0; pack < Packs; ++pack) {
                const Pack entries = simd::load(parts(left(row_of(pack), inner)));
                by_real[offset * Packs + pack] += entries * scalar[0];
                by_imaginary[offset * Packs + pack] += entries * scalar[1];
            }
        }
    }
    const Pack lanes =
        simd::gather(0, simd::width, [](auto lane) { return static_cast<double>(lane); });
    const simd::Mask fresh = lanes >= static_cast<double>(2 * (last_row - moved_row));
#pragma GCC unroll 4
    for (std::size_t pack = 0; pack < Packs; ++pack) {
#pragma GCC unroll 4
        for (std::size_t offset = 0; offset < Columns; ++offset) {
            auto* entries = reinterpret_cast<double*>(&target(row_of(pack), column + offset));
            const Pack sum =
                by_real[offset * Packs + pack] + times_i(by_imaginary[offset * Packs + pack]);
            const Pack kept = pack + 1 < Packs ? sum : (fresh ? sum : Pack{});
            simd::store(entries, simd::load(entries) + factor * kept);
        }
    }
}

template <std::size_t Packs>
void add_row_of_tiles(View target, double factor, ConstView left, ConstView right,
                      std::size_t row) {
    std::size_t column = 0;
    for (; column + tile_columns <= target.columns; column += tile_columns) {
        add_tile<Packs, tile_columns>(target, factor, left, right, row, column);
    }
    for (; column < target.columns; ++column) {
        add_tile<Packs, 1>(target, factor, left, right, row, column);
    }
}

void add_short_product(View target, double factor, ConstView left, ConstView right) {
    if (target.rows < rows_per_pack) {
        for (std::size_t column = 0; column < target.columns; ++column) {
            for (std::size_t row = 0; row < target.rows; ++row) {
                Complex sum = 0.0;
                for (std::size_t inner = 0; inner < left.columns; ++inner) {
                    sum += times(left(row, inner), right(inner, column));
                }
                target(row, column) += factor * sum;
            }
        }
        return;
    }
    for (std::size_t row = 0; row < target.rows; row += tile_packs * rows_per_pack) {
        const std::size_t remaining = target.rows - row;
        if (remaining > 2 * rows_per_pack) {
            add_row_of_tiles<tile_packs>(target, factor, left, right, row);
        } else if (remaining > rows_per_pack) {
            add_row_of_tiles<2>(target, factor, left, right, row);
        } else {
            add_row_of_tiles<1>(target, factor, left, right, row);
        }
    }
}

}  // namespace

Matrix::Matrix(ConstView source) : rows_(source.rows), columns_(source.columns) {
    entries_.reserve(rows_ * columns_);
    for (std::size_t column = 0; rows_ > 0 && column < columns_; ++column) {
        entries_.insert(entries_.end(), &source(0, column), &source(0, column) + rows_);
    }
}

Matrix Matrix::adjoint() const {
    Matrix result(columns_, rows_);
    for (std::size_t column = 0; column < columns_; ++column) {
        for (std::size_t row = 0; row < rows_; ++row) {
            result(column, row) = std::conj((*this)(row, column));
        }
    }
    return result;
}

void add(View target, double factor, ConstView source) {
    for (std::size_t column = 0; column < source.columns; ++column) {
        for (std::size_t row = 0; row < source.rows; ++row) {
            target(row, column) += factor * source(row, column);
        }
    }
}

void add_product(View target, double factor, ConstView left, ConstView right) {
    for (std::size_t first = 0; first < left.columns; first += longest_sum) {
        if (first > 0) {
            detail::checkpoint();
        }
        const std::size_t count = std::min(longest_sum, left.columns - first);
        add_short_product(target, factor, left.block(0, first, left.rows, count),
                          right.row_range(first, count));
    }
}

void scale_rows(View target, ConstView factors) {
    for (std::size_t column = 0; column < target.columns; ++column) {
        for (std::size_t row = 0; row < target.rows; ++row) {
            target(row, column) = times(target(row, column), factors(row, 0));
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
