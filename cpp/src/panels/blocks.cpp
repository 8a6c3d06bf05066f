#include "panels/blocks.hpp"

#include <algorithm>

namespace screenwave::SCREENWAVE_ISA::panels {

algebra::View Scratch::take(std::size_t rows, std::size_t columns) {
    constexpr std::size_t least_chunk = std::size_t{1} << 13U;
    const std::size_t doubles = algebra::doubles_for(rows, columns);
    for (; chunk_ < chunks_.size() && used_ + doubles > chunks_[chunk_].doubles; ++chunk_) {
        used_ = 0;
    }
    if (chunk_ == chunks_.size()) {
        const std::size_t size =
            std::max(doubles, chunks_.empty() ? least_chunk : 3 * chunks_.back().doubles / 2);
        chunks_.push_back({.storage = algebra::Storage(size), .doubles = size});
    }
    used_ += doubles;
    return algebra::View::over(chunks_[chunk_].storage.data() + (used_ - doubles), rows, columns);
}

algebra::View Scratch::zeros(std::size_t rows, std::size_t columns) {
    const algebra::View view = take(rows, columns);
    std::fill_n(view.data, algebra::doubles_for(rows, columns), 0.0);
    return view;
}

std::span<Terms> Scratch::terms(std::size_t count) {
    if (terms_.size() < count) {
        terms_.resize(count);
    }
    return {terms_.data(), count};
}

Blocks zero_blocks(const Panel& test, const Panel& source, Scratch& scratch) {
    Blocks blocks{};
    for (const Jump row : {sigma, mu}) {
        for (const Jump column : {sigma, mu}) {
            if (test.spaces[row].count > 0 && source.spaces[column].count > 0) {
                blocks[row][column] =
                    scratch.zeros(test.spaces[row].count, source.spaces[column].count);
            }
        }
    }
    return blocks;
}

void add_transposed(const Blocks& target, const Blocks& source) {
    for (const Jump first : {sigma, mu}) {
        for (const Jump second : {sigma, mu}) {
            const algebra::View& from = source[first][second];
            for (std::size_t column = 0; column < from.columns; ++column) {
                for (std::size_t row = 0; row < from.rows; ++row) {
                    target[second][first].add(column, row, from(row, column));
                }
            }
        }
    }
}

Integrands::Integrands(const Panel& test, const Panel& source, const Kernel& kernel, bool in_line,
                       std::size_t rows, std::size_t columns, Scratch& scratch)
    : source_spaces_(source.spaces),
      normal_(source.to_local(test.normal)),
      test_length_(test.length),
      source_length_(source.length),
      test_tie_(test.tie),
      source_tie_(source.tie),
      sign_(kernel.sign),
      is_ground_(kernel.ground.has_value()) {
    const auto has = [&](Jump row, Jump column) {
        return test.spaces[row].count > 0 && source.spaces[column].count > 0;
    };
    if (has(mu, mu) && !is_ground_) {
        maue_ = -test.handedness() * source.handedness();
    }
    for (const Jump row : {sigma, mu}) {
        for (const Jump column : {sigma, mu}) {
            if (has(row, column) || (row == sigma && column == sigma && maue_ != 0.0)) {
                matrices_[row][column] = scratch.take(rows, columns);
            }
        }
    }
    derivatives_ =
        !in_line && (has(sigma, mu) || has(mu, sigma) ||
                     (has(mu, mu) && (is_ground_ || test_tie_ != 0.0 || source_tie_ != 0.0)));
}

void Integrands::set(std::size_t pack, std::size_t first, std::span<const Terms> terms) const {
    using simd::ComplexPack;
    // A copy, which no store can change.
    const Integrands own = *this;
    const auto fill = [&](Jump row, Jump column, const auto& value) {
        if (const algebra::View matrix = own.matrices_[row][column]; matrix.rows > 0) {
            for (std::size_t n = 0; n < terms.size(); ++n) {
                matrix.column(first + n).set_pack(pack, value(terms[n]));
            }
        }
    };
    // A derivative by the source's normal is minus that across it, by the target.
    const auto at_source = [&](const Terms& of) {
        return own.source_tie_ * of.value + (own.derivatives_ ? of.across : ComplexPack{});
    };
    const auto at_test = [&](ComplexPack along, ComplexPack across) {
        return own.derivatives_ ? own.normal_.along * along + own.normal_.across * across
                                : ComplexPack{};
    };
    fill(sigma, sigma, [](const Terms& of) { return of.value; });
    fill(sigma, mu, [&](const Terms& of) { return own.source_length_ * at_source(of); });
    fill(mu, sigma, [&](const Terms& of) {
        return own.test_length_ * (own.test_tie_ * of.value - at_test(of.along, of.across));
    });
    const bool tied = test_tie_ != 0.0 || source_tie_ != 0.0;
    fill(mu, mu, [&](const Terms& of) {
        ComplexPack value = own.is_ground_ ? -at_test(of.along_across, of.across_across)
                                           : own.normal_.across * of.value;
        if (tied) {
            value += own.test_tie_ * at_source(of) - own.source_tie_ * at_test(of.along, of.across);
        }
        return own.test_length_ * own.source_length_ * value;
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
