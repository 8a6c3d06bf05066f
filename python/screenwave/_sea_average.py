"""The root mean square of the field over a random sea, at given points.

|u|² oscillates in frequency and direction, the faster the further a point is from the edges, so
a rule that resolves it has no bound on its cost. A lattice rule integrates what it resolves to high
order, and averages the rest like noise. The lattice doubles until, at each point, the scatter among
its cosets shows a small enough error.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ._geometry import Geometry
from ._sea import RandomSea, draw_waves
from ._solver import Solver
from ._tasks import run_tasks
from ._waves import PlaneWave

Reals = NDArray[np.float64]

# The standard error at which a point is finished.
STANDARD_ERROR = 1e-3
# Far below that, so that the solver's own error does not count.
_SOLVER_TOLERANCE = 1e-4

_DIRECTIONS = 16  # to each frequency, on one factorisation
_COSETS = 16
_FEWEST_FREQUENCIES = 128
_MOST_FREQUENCIES = 2**14
# Frequency j has the place j / 2^m with its bits reversed, and its directions are offset by this
# multiple of that. Over 2^m, for every m from 3 to 14, it has small partial quotients, which is
# what spreads a lattice evenly.
_GENERATOR = 6887
# Irrational shifts, which keep the lattice off the ends of the spectrum and off symmetric pairs.
_SHIFTS = (math.sqrt(2) - 1, math.sqrt(3) - 1)
# The beam through an opening, or the shadow of a strip, is never narrower than a wavelength over
# the span. With this many waves to that angle, the lattice cannot pass it by unnoticed.
_WAVES_TO_A_BEAM = 8

# On the sea side, whatever comes back from the line lags the incident wave by a phase of at least
# 2k|y| sin θ. Between these two values of it their interference is faded out: the spectrum is so
# broad that it adds less than 3e-4 to K_d there, yet it would be nearly all of the noise.
_FADE_START, _FADE_END = 10.0, 60.0


@dataclass(frozen=True)
class Average:
    """K_d at each point, its standard error, and the first of the solver's own warnings."""

    values: Reals
    errors: Reals
    shortfall: str | None


def sea_average(geometry: Geometry, sea: RandomSea, angle: float, x: Reals, y: Reals) -> Average:
    """For a geometry on y = 0, and a sea that travels at `angle` in [−π, π] to it.

    As for a plane wave, a sea that runs along the line counts as coming from above.
    """
    energies, weights = np.zeros((_COSETS, x.size)), np.zeros(_COSETS)
    values, errors = np.empty(x.size), np.empty(x.size)
    shortfalls: list[str] = []
    beams = _WAVES_TO_A_BEAM * geometry.span / sea.wavelength / _DIRECTIONS
    fewest = 2 ** math.ceil(math.log2(min(max(beams, _FEWEST_FREQUENCIES), _MOST_FREQUENCIES / 2)))

    active, done, count = np.arange(x.size), 0, fewest
    while active.size and count <= _MOST_FREQUENCIES:
        if done:
            # Two cosets of the old lattice make one of the new, which has as many again.
            energies = np.concatenate([energies[::2] + energies[1::2], 0 * energies[::2]])
            weights = np.concatenate([weights[::2] + weights[1::2], 0 * weights[::2]])
        size = count // _COSETS
        results: dict[range, tuple[Reals, float, str | None]] = {}
        cosets = [range(first, first + size) for first in range(done, count, size)]
        run_tasks(
            partial(_sum_over, geometry, sea, angle, x[active], y[active]),
            cosets,
            results.__setitem__,
            describe=lambda _: "a wave of the random sea",
        )
        for coset in cosets:
            index = coset.start // size
            energies[index], weights[index], shortfall = results[coset]
            shortfalls += [shortfall] if shortfall else []

        mean = energies.sum(axis=0) / weights.sum()
        residuals = (energies - weights[:, None] * mean) / weights.mean()
        error_of_mean = residuals.std(axis=0, ddof=1) / math.sqrt(_COSETS)
        mean = np.maximum(mean, 0)
        values[active] = np.sqrt(mean)
        errors[active] = np.sqrt(mean + error_of_mean) - np.sqrt(mean)
        unfinished = ~(errors[active] <= STANDARD_ERROR)
        active, energies = active[unfinished], energies[:, unfinished]
        done, count = count, 2 * count
    return Average(values, errors, shortfalls[0] if shortfalls else None)


def _sum_over(
    geometry: Geometry, sea: RandomSea, angle: float, x: Reals, y: Reals, frequencies: range
) -> tuple[Reals, float, str | None]:
    """The weighted sum of |u|² over part of the lattice, the total weight, and any warning."""
    upwards = 1.0 if 0 < angle < math.pi else -1.0
    # The solver takes a point on the line to be above it.
    lit = np.flatnonzero(y < 0 if upwards > 0 else y >= 0)
    lit_x, height = x[lit], np.abs(y[lit])
    total, weight, shortfall = np.zeros(x.size), 0.0, None
    field = np.empty(x.size, complex)
    for index in frequencies:
        place = int(f"{index:032b}"[::-1], 2) / 2**32
        offset = (place * _GENERATOR + _SHIFTS[1]) % 1
        places = (np.arange(_DIRECTIONS) + offset) / _DIRECTIONS
        k, angles, weights = draw_waves(sea, abs(angle), (place + _SHIFTS[0]) % 1, places)
        solver = Solver(geometry, k=k, tol=_SOLVER_TOLERANCE)
        solutions = solver._solve_quietly(PlaneWave(radians=upwards * a) for a in angles.tolist())
        for solution, share, theta in zip(solutions, weights, angles, strict=True):
            shortfall = solution._native.field(x, y, field) or solution._shortfall or shortfall
            energy = field.real**2 + field.imag**2
            if lit.size:
                lag = (2 * k * math.sin(theta)) * height
                phase = (k * math.cos(theta)) * lit_x - lag / 2
                energy[lit] -= _faded(lag) * _interference(field[lit], phase)
            total += share * energy
        weight += weights.sum()
    return total, weight, shortfall


def _faded(lag: Reals) -> Reals:
    """A smooth step from 0 to 1."""
    t = np.clip((lag - _FADE_START) / (_FADE_END - _FADE_START), 0, 1)
    return t * t * t * (10 + t * (6 * t - 15))


def _interference(field: NDArray[np.complex128], phase: Reals) -> Reals:
    """2 Re(conj(uⁱ) (u − uⁱ)), for uⁱ = exp(i phase)."""
    return 2 * (np.cos(phase) * field.real + np.sin(phase) * field.imag - 1)
