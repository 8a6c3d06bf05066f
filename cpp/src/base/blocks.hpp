// Cutting an array into the blocks that a method takes.
#pragma once

#include <algorithm>
#include <cstddef>

#include "base/method.hpp"
#include "base/parallel.hpp"

namespace screenwave::detail {

/// Runs task(first, size) over blocks that do not depend on the number of threads.
template <class Task>
void for_each_block(std::size_t count, double seconds_each, const Task& task) {
    // Blocks of costly items are made short, so that a few of them can still be shared out.
    constexpr double longest_block_seconds = 0.02;
    std::size_t size = block_size;
    while (size > 8 && static_cast<double>(size) * seconds_each > longest_block_seconds) {
        size /= 2;
    }
    parallel_for(
        (count + size - 1) / size, seconds_each * static_cast<double>(size),
        [&](std::size_t block) { task(block * size, std::min(size, count - block * size)); });
}

}  // namespace screenwave::detail
