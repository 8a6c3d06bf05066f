// Scattering of a time-harmonic 2D wave by strips, openings in a wall, or scenes of any shape.
#pragma once

#include <screenwave/any_method.hpp>     // IWYU pragma: export
#include <screenwave/problem.hpp>        // IWYU pragma: export
#include <screenwave/runtime.hpp>        // IWYU pragma: export
#include <screenwave/scene.hpp>          // IWYU pragma: export
#include <screenwave/solver.hpp>         // IWYU pragma: export
#include <screenwave/superposition.hpp>  // IWYU pragma: export
