// Packs of doubles as wide as the instruction set that this file is compiled for.
//
// They are the compilers' vector extensions, so arithmetic, comparison, `mask ? a : b`, indexing
// and mixing with scalars all work as written.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <immintrin.h>
#endif

/// For the small functions of inner loops, whose arguments must stay in registers. A build for
/// debugging or sanitizers does without, and compiles several times sooner.
#ifdef NDEBUG
#define SCREENWAVE_INLINE inline __attribute__((always_inline))
#else
#define SCREENWAVE_INLINE inline
#endif

namespace screenwave::SCREENWAVE_ISA::simd {

#ifdef __AVX512F__
constexpr std::size_t width = 8;
#elif defined(__AVX2__)
constexpr std::size_t width = 4;
#else
constexpr std::size_t width = 2;
#endif

using Pack = double __attribute__((vector_size(width * sizeof(double))));
/// All ones or all zeros in each lane.
using Mask = decltype(Pack{} < Pack{});
using Bits = std::uint64_t __attribute__((vector_size(width * sizeof(double))));

constexpr std::size_t packs_for(std::size_t count) { return (count + width - 1) / width; }

/// Subtraction keeps the sign of a zero, which addition would lose.
SCREENWAVE_INLINE Pack broadcast(double value) { return value - Pack{}; }

SCREENWAVE_INLINE Pack load(const double* source) {
    Pack pack;
    std::memcpy(&pack, source, sizeof(Pack));
    return pack;
}

SCREENWAVE_INLINE void store(double* target, Pack pack) {
    std::memcpy(target, &pack, sizeof(Pack));
}

/// Stores the first `count` lanes, which are fewer than all.
SCREENWAVE_INLINE void store_first(double* target, Pack pack, std::size_t count) {
#ifdef __AVX512F__
    _mm512_mask_storeu_pd(target, static_cast<__mmask8>((1U << count) - 1), pack);
#else
    for (std::size_t lane = 0; lane + 1 < width; ++lane) {
        if (lane < count) {
            target[lane] = pack[lane];
        }
    }
#endif
}

/// The pack of value(first), value(first + 1), ..., repeating value(end - 1) in any spare lanes.
template <class Function>
SCREENWAVE_INLINE Pack gather(std::size_t first, std::size_t end, const Function& value) {
    Pack pack{};
    for (std::size_t lane = 0; lane < width; ++lane) {
        pack[lane] = value(std::min(first + lane, end - 1));
    }
    return pack;
}

/// first, first + 1, ...
template <class Number>
SCREENWAVE_INLINE Pack count_from(Number first) {
    return static_cast<double>(first) +
           gather(0, width, [](std::size_t n) { return static_cast<double>(n); });
}

/// Adds by halves, which the compiler keeps in registers.
SCREENWAVE_INLINE double sum(Pack pack) {
#ifdef __AVX512F__
    using Four = double __attribute__((vector_size(4 * sizeof(double))));
    const Four part =
        Four{pack[0], pack[1], pack[2], pack[3]} + Four{pack[4], pack[5], pack[6], pack[7]};
#else
    const Pack part = pack;
#endif
#ifdef __AVX2__
    return (part[0] + part[2]) + (part[1] + part[3]);
#else
    return part[0] + part[1];
#endif
}

SCREENWAVE_INLINE Bits to_bits(Pack pack) { return __builtin_bit_cast(Bits, pack); }
SCREENWAVE_INLINE Pack from_bits(Bits bits) { return __builtin_bit_cast(Pack, bits); }

SCREENWAVE_INLINE bool any(Mask mask) {
#ifdef __AVX512F__
    return _mm512_movepi64_mask(__builtin_bit_cast(__m512i, mask)) != 0;
#elif defined(__AVX2__)
    return _mm256_movemask_pd(__builtin_bit_cast(Pack, mask)) != 0;
#else
    return (mask[0] | mask[1]) != 0;
#endif
}

SCREENWAVE_INLINE bool all(Mask mask) { return !any(~mask); }

constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;

SCREENWAVE_INLINE Pack abs(Pack pack) { return from_bits(to_bits(pack) & ~sign_bit); }

SCREENWAVE_INLINE Pack copysign(Pack magnitude, Pack sign) {
    return from_bits((to_bits(magnitude) & ~sign_bit) | (to_bits(sign) & sign_bit));
}

SCREENWAVE_INLINE Pack min(Pack a, Pack b) { return a < b ? a : b; }
SCREENWAVE_INLINE Pack max(Pack a, Pack b) { return a > b ? a : b; }

SCREENWAVE_INLINE Pack select(Mask mask, Pack a, Pack b) { return mask ? a : b; }

SCREENWAVE_INLINE double largest(Pack pack) {
    double result = pack[0];
    for (std::size_t lane = 1; lane < width; ++lane) {
        result = std::max(result, pack[lane]);
    }
    return result;
}

SCREENWAVE_INLINE Pack sqrt(Pack pack) {
#ifdef __AVX512F__
    // The masked forms avoid a false "uninitialized" warning in GCC 12's headers.
    return _mm512_maskz_sqrt_pd(0xFF, pack);
#elif defined(__AVX2__)
    return _mm256_sqrt_pd(pack);
#elif defined(__SSE2__)
    return _mm_sqrt_pd(pack);
#else
    return Pack{std::sqrt(pack[0]), std::sqrt(pack[1])};
#endif
}

/// 1/x to within two units in the last place, for finite x that is not zero or subnormal.
SCREENWAVE_INLINE Pack reciprocal(Pack x) {
#ifdef __AVX512F__
    // Two Newton steps on the 14-bit estimate have four times the throughput of a division.
    const Pack estimate = _mm512_maskz_rcp14_pd(0xFF, x);
    const Pack error = 1.0 - x * estimate;
    const Pack better = estimate + estimate * error;
    return better + better * (error * error);
#else
    return 1.0 / x;
#endif
}

/// 1/sqrt(x) to within two units in the last place, for positive normal x.
SCREENWAVE_INLINE Pack inverse_sqrt(Pack x) {
#ifdef __AVX512F__
    // The binomial series of (1 - error)^(-1/2) corrects the 14-bit estimate.
    const Pack estimate = _mm512_maskz_rsqrt14_pd(0xFF, x);
    const Pack error = 1.0 - x * estimate * estimate;
    return estimate + estimate * error * (0.5 + error * (0.375 + error * 0.3125));
#else
    return 1.0 / sqrt(x);
#endif
}

}  // namespace screenwave::SCREENWAVE_ISA::simd
