// A complex column is two real ones in a row, so one real product serves both sides.
#include "algebra/real_matrix.hpp"

#include <algorithm>
#include <array>

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

/// target = factor left right, plus target itself if `keep`. A step is the distance between
/// neighbours in memory.
struct RealProduct {
    double* target;
    std::size_t target_step;
    const double* left;
    std::size_t left_step;
    const double* right;
    std::size_t inner_step;
    std::size_t column_step;
    std::size_t inner;
    double factor;
    bool keep;
};

template <std::size_t Packs, std::size_t Columns>
SCREENWAVE_INLINE void real_tile(const RealProduct& job, std::size_t top, std::size_t first) {
    std::array<simd::Pack, Packs * Columns> sums{};
    const double* left = job.left + top * simd::width;
    const double* right = job.right + first * job.column_step;
    for (std::size_t step = 0; step < job.inner; ++step) {
#pragma GCC unroll 16
        for (std::size_t n = 0; n < sums.size(); ++n) {
            sums[n] += simd::load(left + step * job.left_step + n % Packs * simd::width) *
                       right[step * job.inner_step + n / Packs * job.column_step];
        }
    }
    const RealProduct copy = job;  // which no store can change
#pragma GCC unroll 16
    for (std::size_t n = 0; n < sums.size(); ++n) {
        double* out =
            copy.target + (first + n / Packs) * copy.target_step + (top + n % Packs) * simd::width;
        simd::store(out, (copy.keep ? simd::load(out) : simd::Pack{}) + copy.factor * sums[n]);
    }
}

template <std::size_t Packs>
void real_tiles(const RealProduct& job, std::size_t top, std::size_t packs, std::size_t columns) {
    for (; top + Packs <= packs; top += Packs) {
        std::size_t first = 0;
        for (; first + 4 <= columns; first += 4) {
            real_tile<Packs, 4>(job, top, first);
        }
        if (first + 2 <= columns) {
            real_tile<Packs, 2>(job, top, first);
            first += 2;
        }
        if (first < columns) {
            real_tile<Packs, 1>(job, top, first);
        }
    }
    if constexpr (Packs > 1) {
        real_tiles<std::min<std::size_t>(Packs - 1, 2)>(job, top, packs, columns);
    }
}

/// With four columns, these fill the vector registers.
constexpr std::size_t real_tile_packs = simd::width == 8 ? 4 : simd::width == 4 ? 3 : 2;

}  // namespace

RealMatrix::RealMatrix(std::size_t rows, std::size_t columns)
    : stride_(simd::packs_for(rows) * simd::width), storage_(stride_ * columns) {
    std::fill_n(storage_.data(), stride_ * columns, 0.0);
}

void add_product(const View& target, double factor, const RealMatrix& left,
                 const ConstView& right) {
    real_tiles<real_tile_packs>({.target = target.data,
                                 .target_step = target.stride,
                                 .left = left.column(0),
                                 .left_step = left.stride(),
                                 .right = right.data,
                                 .inner_step = 1,
                                 .column_step = right.stride,
                                 .inner = right.rows,
                                 .factor = factor,
                                 .keep = true},
                                0, target.packs(), 2 * target.columns);
}

void set_product_with_transpose(const View& target, const ConstView& left,
                                const RealMatrix& right) {
    real_tiles<real_tile_packs>({.target = target.data,
                                 .target_step = 2 * target.stride,
                                 .left = left.data,
                                 .left_step = 2 * left.stride,
                                 .right = right.column(0),
                                 .inner_step = right.stride(),
                                 .column_step = 1,
                                 .inner = left.columns,
                                 .factor = 1.0,
                                 .keep = false},
                                0, 2 * target.packs(), target.columns);
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
