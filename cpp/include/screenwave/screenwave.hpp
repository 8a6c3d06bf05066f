// Scattering of a time-harmonic 2D wave by strips on a line, or through openings in a wall.
#pragma once

#include <screenwave/problem.hpp>  // IWYU pragma: export
#include <screenwave/runtime.hpp>  // IWYU pragma: export
#include <screenwave/solver.hpp>   // IWYU pragma: export
