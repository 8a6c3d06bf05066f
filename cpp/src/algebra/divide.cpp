#include "algebra/divide.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

using simd::ComplexPack;

/// Pivots that are eliminated together, by one matrix product.
constexpr std::size_t panel_width = 4;

/// Gauss-Jordan elimination among the columns [first, end) alone.
void reduce_panel(View numerator, View denominator, std::size_t first, std::size_t end) {
    const std::size_t row = first / simd::width;  // the rows above are finished
    for (std::size_t pivot = first; pivot < end; ++pivot) {
        const ComplexPack inverse = reciprocal(simd::broadcast(denominator(pivot, pivot)));
        std::array<Complex, panel_width> factors;
        for (std::size_t column = first; column < end; ++column) {
            factors[column - first] = -denominator(pivot, column);
        }
        const auto eliminate = [&](View matrix, std::size_t pack) {
            const ComplexPack scaled = inverse * matrix.column(pivot).pack(pack);
            for (std::size_t column = first; column < end; ++column) {
                const View target = matrix.column(column);
                target.set_pack(pack, multiply_add(simd::broadcast(factors[column - first]), scaled,
                                                   target.pack(pack)));
            }
            matrix.column(pivot).set_pack(pack, scaled);
        };
        for (std::size_t pack = row; pack < denominator.packs(); ++pack) {
            eliminate(denominator, pack);
        }
        for (std::size_t pack = 0; pack < numerator.packs(); ++pack) {
            eliminate(numerator, pack);
        }
    }
}

}  // namespace

void divide_on_right(View numerator, View denominator) {
    // Operations on columns turn the denominator into the identity.
    const std::size_t size = numerator.columns;
    const Storage memory(doubles_for(panel_width, size));
    const View scratch = View::over(memory.data(), panel_width, size);
    for (std::size_t first = 0; first < size; first += panel_width) {
        const std::size_t end = std::min(first + panel_width, size);
        reduce_panel(numerator, denominator, first, end);

        // The panel's rows of the denominator are its multipliers, and are about to be overwritten.
        const std::size_t row = first / simd::width;
        for (std::size_t column = 0; column < size; ++column) {
            for (std::size_t pack = row; pack < simd::packs_for(end); ++pack) {
                scratch.column(column).set_pack(pack - row, -denominator.column(column).pack(pack));
            }
        }
        for (const auto& [matrix, top] : {std::pair(denominator, end - end % simd::width),
                                          std::pair(numerator, std::size_t{0})}) {
            const std::size_t rows = matrix.filled_up().rows;
            const ConstView panel = matrix.block(top, first, rows - top, end - first);
            for (const auto& [start, count] :
                 {std::pair(std::size_t{0}, first), std::pair(end, size - end)}) {
                if (count > 0) {
                    add_product(matrix.block(top, start, rows - top, count), 1.0, panel,
                                scratch.block(first % simd::width, start, end - first, count));
                }
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
