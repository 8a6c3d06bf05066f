#include "algebra/tile_product.hpp"

#include <array>

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

constexpr std::size_t tile_area = tile_side * tile_side;
// A strip of the left factor times one of the right fills the vector registers.
constexpr std::size_t strip_packs = simd::width == 8 ? 4 : simd::width == 4 ? 3 : 2;
constexpr std::size_t strip_rows = strip_packs * simd::width;
constexpr std::size_t strip_columns = simd::width == 8 ? 6 : 4;
static_assert(tile_side % strip_rows == 0 && tile_side % strip_columns == 0);

enum class Component { real, imaginary, sum };

/// Copies strips of so many rows, each with its columns one after another.
template <Component Of, std::size_t Rows>
void arrange_strips(double* __restrict out, const ConstView& source) {
    for (std::size_t column = 0; column < tile_side; ++column) {
        const double* real = source.address(0, column);
        const double* imaginary = real + tile_side;
        for (std::size_t top = 0; top < source.rows; top += Rows) {
            for (std::size_t row = top; row < top + Rows; ++row) {
                out[top * tile_side + column * Rows + row - top] = Of == Component::real ? real[row]
                                                                   : Of == Component::imaginary
                                                                       ? imaginary[row]
                                                                       : real[row] + imaginary[row];
            }
        }
    }
}

template <Component Of>
SCREENWAVE_INLINE void subtract_strips(double* target, const double* left, const double* right) {
    std::array<simd::Pack, strip_packs * strip_columns> sums{};
#pragma GCC unroll 2
    for (std::size_t step = 0; step < tile_side; ++step) {
#pragma GCC unroll 24
        for (std::size_t n = 0; n < sums.size(); ++n) {
            sums[n] += simd::load(left + step * strip_rows + n % strip_packs * simd::width) *
                       right[step * strip_columns + n / strip_packs];
        }
    }
#pragma GCC unroll 24
    for (std::size_t n = 0; n < sums.size(); ++n) {
        double* real = target + n / strip_packs * 2 * tile_side + n % strip_packs * simd::width;
        double* imaginary = real + tile_side;
        if constexpr (Of != Component::sum) {
            simd::store(real, simd::load(real) + (Of == Component::real ? -sums[n] : sums[n]));
        }
        simd::store(imaginary, simd::load(imaginary) + (Of == Component::sum ? -sums[n] : sums[n]));
    }
}

template <Component Of>
void subtract_component(const View& target, const ConstView& left, const double* right,
                        double* room) {
    arrange_strips<Of, strip_rows>(room, left);
    // The next tile is fetched meanwhile, a cache line at a time.
    const double* next = left.data + 2 * tile_area;
    for (std::size_t top = 0; top < target.rows; top += strip_rows) {
        for (std::size_t first = 0; first < target.columns; first += strip_columns) {
            for (std::size_t n = 0; Of == Component::sum && n < strip_rows * strip_columns / 4;
                 ++n) {
                __builtin_prefetch(next, 0, 2);
                next += 8;
            }
            subtract_strips<Of>(target.address(top, first), room + top * tile_side,
                                right + first * tile_side);
        }
    }
}

}  // namespace

void arrange_right(double* arranged, const ConstView& right) {
    arrange_strips<Component::real, strip_columns>(arranged, right);
    arrange_strips<Component::imaginary, strip_columns>(arranged + tile_area, right);
    arrange_strips<Component::sum, strip_columns>(arranged + 2 * tile_area, right);
}

void subtract_tile_product(const View& target, const ConstView& left, const double* arranged,
                           double* room) {
    subtract_component<Component::real>(target, left, arranged, room);
    subtract_component<Component::imaginary>(target, left, arranged + tile_area, room);
    subtract_component<Component::sum>(target, left, arranged + 2 * tile_area, room);
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
