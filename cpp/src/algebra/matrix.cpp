#include "algebra/matrix.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

using simd::ComplexPack;

// The largest tile whose sums and operands fit the 32 or 16 vector registers.
constexpr std::size_t tile_packs = simd::width == 8 ? 3 : 2;
constexpr std::size_t tile_columns = simd::width == 8 ? 4 : 2;
constexpr std::size_t vector_packs = 5;
/// The part of `left` that one row of tiles uses again and again stays in the first-level cache.
constexpr std::size_t longest_sum = 96;

enum class Update { set, add, subtract };

/// Updates the tile at the corner of `target`. A subtraction adds to the negated target and negates
/// the result, so that one loop serves all three.
template <std::size_t Packs, std::size_t Columns>
SCREENWAVE_INLINE void update_tile(View target, Update update, ConstView left, ConstView right) {
    std::array<ComplexPack, Packs * Columns> sums;
    const auto each_sum = [&](const auto& visit) __attribute__((always_inline)) {
#pragma GCC unroll 16
        for (std::size_t n = 0; n < sums.size(); ++n) {
            visit(sums[n], n % Packs, n / Packs);
        }
    };
    const auto negate = [](ComplexPack& sum, std::size_t, std::size_t) { sum = -sum; };
    if (update == Update::set) {
        each_sum([](ComplexPack& sum, std::size_t, std::size_t) { sum = ComplexPack{}; });
    } else {
        each_sum([&](ComplexPack& sum, std::size_t pack, std::size_t column) {
            sum = target.column(column).pack(pack);
        });
    }
    if (update == Update::subtract) {
        each_sum(negate);
    }
    for (std::size_t step = 0; step < left.columns; ++step) {
        each_sum([&](ComplexPack& sum, std::size_t pack, std::size_t column) {
            sum = multiply_add(left.column(step).pack(pack), simd::broadcast(right(step, column)),
                               sum);
        });
    }
    if (update == Update::subtract) {
        each_sum(negate);
    }
    if (target.rows >= Packs * simd::width) {
        each_sum([&](ComplexPack& sum, std::size_t pack, std::size_t column) {
            target.column(column).set_pack(pack, sum);
        });
        return;
    }
    each_sum([&](ComplexPack& sum, std::size_t pack, std::size_t column) {
        if (pack + 1 < Packs) {
            target.column(column).set_pack(pack, sum);
        } else {
            double* last = target.address(pack * simd::width, column);
            simd::store_first(last, sum.re, target.rows % simd::width);
            simd::store_first(last + target.stride, sum.im, target.rows % simd::width);
        }
    });
}

/// Covers the columns [first, end), from the pack `top` down, with tiles: the tallest first.
template <std::size_t Packs, std::size_t Columns>
void update_tiles(const View& target, Update update, const ConstView& left, const ConstView& right,
                  std::size_t top, std::size_t first, std::size_t end) {
    for (; top + Packs <= target.packs(); top += Packs) {
        // Copies, which no store of a result can change.
        const std::size_t row = top * simd::width;
        const ConstView rows{left.data + row, 0, left.columns, left.stride};
        View out{target.address(row, first), target.rows - row, Columns, target.stride};
        ConstView factors = right.column(first);
        for (std::size_t column = first; column < end; column += Columns) {
            update_tile<Packs, Columns>(out, update, rows, factors);
            if (column + Columns < end) {
                out = out.column(Columns);
                factors = factors.column(Columns);
            }
        }
    }
    if constexpr (Packs > 1) {
        if (top < target.packs()) {
            update_tiles<Packs - 1, Columns>(target, update, left, right, top, first, end);
        }
    }
}

SCREENWAVE_INLINE void update_short(const View& target, Update update, const ConstView& left,
                                    const ConstView& right) {
    const std::size_t split = target.columns - target.columns % tile_columns;
    if (split > 0) {
        update_tiles<tile_packs, tile_columns>(target, update, left, right, 0, 0, split);
    }
    if (split < target.columns) {
        update_tiles<vector_packs, 1>(target, update, left, right, 0, split, target.columns);
    }
}

void update_long(const View& target, Update update, const ConstView& left, const ConstView& right) {
    for (std::size_t first = 0; first < left.columns; first += longest_sum) {
        if (first > 0) {
            detail::checkpoint();
        }
        const std::size_t count = std::min(longest_sum, left.columns - first);
        update_short(target, first > 0 && update == Update::set ? Update::add : update,
                     left.block(0, first, left.rows, count), right.row_range(first, count));
    }
}

}  // namespace

// Aligned by hand, since an aligned allocation takes several times as long as a plain one.
Storage::Storage(std::size_t doubles) {
    if (doubles == 0) {
        return;
    }
    memory_.reset(new double[doubles + 2 * simd::width]);  // NOLINT(modernize-make-unique): unset
    const auto to_boundary = [&](std::size_t bytes) {
        return (bytes - reinterpret_cast<std::uintptr_t>(memory_.get()) % bytes) % bytes;
    };
    first_ = memory_.get() + to_boundary(sizeof(simd::Pack)) / sizeof(double);
    simd::store(first_ + doubles, simd::Pack{});
#ifdef MADV_HUGEPAGE
    // Touching a large system page by page takes a quarter as long as factoring it.
    constexpr std::size_t huge_page = std::size_t{1} << 21U;
    if (const std::size_t bytes = doubles * sizeof(double); bytes > 2 * huge_page) {
        const std::size_t skipped = to_boundary(huge_page);
        madvise(memory_.get() + skipped / sizeof(double), bytes - skipped, MADV_HUGEPAGE);
    }
#endif
}

Matrix::Matrix(std::size_t rows, std::size_t columns)
    : storage_(doubles_for(rows, columns)), view_(View::over(storage_.data(), rows, columns)) {
    std::fill_n(storage_.data(), doubles_for(rows, columns), 0.0);
}

Matrix::Matrix(ConstView source)
    : storage_(doubles_for(source.rows, source.columns)),
      view_(View::over(storage_.data(), source.rows, source.columns)) {
    for (std::size_t column = 0; column < source.columns; ++column) {
        for (std::size_t pack = 0; pack < source.packs(); ++pack) {
            view_.column(column).set_pack(pack, source.column(column).pack(pack));
        }
    }
}

Matrix Matrix::adjoint() const {
    Matrix result(columns(), rows());
    for (std::size_t column = 0; column < columns(); ++column) {
        for (std::size_t row = 0; row < rows(); ++row) {
            result.set(column, row, std::conj(view_(row, column)));
        }
    }
    return result;
}

void add(View target, double factor, ConstView source) {
    for (std::size_t column = 0; column < source.columns; ++column) {
        const std::size_t whole = source.rows / simd::width;
        for (std::size_t pack = 0; pack < whole; ++pack) {
            const View out = target.column(column);
            out.set_pack(pack, out.pack(pack) + factor * source.column(column).pack(pack));
        }
        for (std::size_t row = whole * simd::width; row < source.rows; ++row) {
            target.add(row, column, factor * source(row, column));
        }
    }
}

void set_product(const View& target, const ConstView& left, const ConstView& right) {
    if (left.columns > longest_sum) {
        update_long(target, Update::set, left, right);
    } else {
        update_short(target, Update::set, left, right);
    }
}

void add_product(const View& target, double sign, const ConstView& left, const ConstView& right) {
    const Update update = sign > 0 ? Update::add : Update::subtract;
    if (left.columns > longest_sum) {
        update_long(target, update, left, right);
    } else if (left.columns > 0) {
        update_short(target, update, left, right);
    }
}

void scale_rows(View target, ConstView factors) {
    for (std::size_t column = 0; column < target.columns; ++column) {
        for (std::size_t row = 0; row < target.rows; ++row) {
            target.set(row, column, times(target(row, column), factors(row, 0)));
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
