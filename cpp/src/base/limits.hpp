// The largest problems that the library accepts. docs/accuracy.md repeats them for users.
#pragma once

#include <cstddef>

namespace screenwave::detail::limits {

constexpr std::size_t intervals = 100'000;
/// Of a scene, once they are cut where they meet.
constexpr std::size_t scene_segments = 200'000;
constexpr std::size_t infinite_ends = 1000;
constexpr double largest_coordinate = 1e150;
/// The plane waves that stand for one beam.
constexpr int beam_waves = 200'000;
constexpr int threads = 1024;

constexpr std::size_t galerkin_unknowns = 1'000'000;
constexpr int galerkin_degree = 20;
constexpr int galerkin_layers = 100;

/// For CornerWaves.
constexpr std::size_t traced_segments = 10'000;
/// A ray that is reflected more often counts as trapped.
constexpr int reflections = 200;
/// Traced from all the corners together, or from one source.
constexpr std::size_t beams = 500'000;
/// Of a leg that reaches a corner with one that leaves it.
constexpr std::size_t leg_pairs = 2'000'000;

/// Of one factorisation, by either method, and of the Galerkin matrix in full.
constexpr double factorisation_bytes = 8e9;
/// Rounding alone leaves errors of about this size.
constexpr double tightest_tolerance = 1e-14;
/// The tolerance holds above this times the largest phase.
constexpr double rounding_floor = 1e-15;

/// k times a distance: beyond this, rounding leaves a phase with no correct digits.
constexpr double largest_phase = 1e15;
/// k times the length of a strip or a gap.
constexpr double smallest_phase = 1e-20;

}  // namespace screenwave::detail::limits
