#include "algebra/fourier.hpp"

#include <bit>
#include <cstdint>
#include <numbers>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::algebra {
namespace {

/// So many packs stay in the first cache, and are taken one stage at a time.
constexpr std::size_t cached_packs = 256;

}  // namespace

Fourier::Fourier(std::size_t largest) : turns_(std::max<std::size_t>(largest / 2, 2)) {
    const std::size_t quarter = turns_.size() / 2;
    const double step = std::numbers::pi / 2 / static_cast<double>(quarter);
    for (std::size_t first = 0; first < quarter; first += simd::width) {
        const simd::ComplexPack turns = simd::cis(step * simd::count_from(first));
        for (std::size_t j = first; j < std::min(first + simd::width, quarter); ++j) {
            turns_[quarter + j] = turns[j - first];
        }
    }
    for (std::size_t entry = quarter - 1; entry > 0; --entry) {
        turns_[entry] = turns_[2 * entry];
    }
}

std::size_t Fourier::slot(std::ptrdiff_t j, std::size_t size) {
    auto bits = static_cast<std::uint32_t>(j);
    bits = ((bits & 0x55555555U) << 1U) | ((bits >> 1U) & 0x55555555U);
    bits = ((bits & 0x33333333U) << 2U) | ((bits >> 2U) & 0x33333333U);
    bits = ((bits & 0x0F0F0F0FU) << 4U) | ((bits >> 4U) & 0x0F0F0F0FU);
    return (std::uint64_t{__builtin_bswap32(bits)} * size) >> 32U;
}

void Fourier::join_quarters(simd::ComplexPack* values, std::size_t size) const {
    const std::size_t quarter = size / 4;
    for (std::size_t j = 0; j < quarter; ++j) {
        const Complex once = turns_[quarter + j];
        const Complex twice = times(once, once);
        simd::ComplexPack* const at = values + j;
        const simd::ComplexPack second = twice * at[quarter];
        const simd::ComplexPack third = once * at[2 * quarter];
        const simd::ComplexPack fourth = times(once, twice) * at[3 * quarter];
        const simd::ComplexPack sum = at[0] + second;
        const simd::ComplexPack difference = at[0] - second;
        const simd::ComplexPack across = times_i(third - fourth);
        at[0] = sum + (third + fourth);
        at[quarter] = difference + across;
        at[2 * quarter] = sum - (third + fourth);
        at[3 * quarter] = difference - across;
    }
}

void Fourier::transform(std::span<simd::ComplexPack> values) const {
    const std::size_t size = values.size();
    const bool starts_with_pairs = std::countr_zero(size) % 2 == 1;
    std::size_t run = size;
    while (run > cached_packs) {
        run /= 4;
    }
    // Depth first: a run is joined to its three neighbours as soon as the last of them is done.
    for (std::size_t first = 0; first < size; first += run) {
        simd::ComplexPack* const start = values.data() + first;
        for (std::size_t j = 0; starts_with_pairs && j < run; j += 2) {
            const simd::ComplexPack other = start[j + 1];
            start[j + 1] = start[j] - other;
            start[j] += other;
        }
        for (std::size_t part = starts_with_pairs ? 8 : 4; part <= run; part *= 4) {
            for (std::size_t j = 0; j < run; j += part) {
                join_quarters(start + j, part);
            }
        }
        const std::size_t done = first + run;
        for (std::size_t part = 4 * run; part <= size && done % part == 0; part *= 4) {
            detail::checkpoint();
            join_quarters(values.data() + (done - part), part);
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::algebra
