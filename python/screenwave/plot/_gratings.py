"""The strips of a grating in a range, and what a map of its field can afford."""

from __future__ import annotations

import math

import numpy as np

from .._base.types import Reals
from .._problem.geometry import Grating
from .._solving.solution import Solution

PERIODS_SHOWN = 3
# More would merge on paper.
_MOST_PERIODS, _MOST_STRIPS = 250, 400_000
# Within this many times √(wavelength × period) of the line, a point's cost does not grow with k.
_NEAR = 0.5
# Costs of a point, over what a picture can afford for each. Further out it is one sum over the
# orders, which has this cost for each wavelength in a period. The second of each is for a material.
_COST_OF_A_WAVELENGTH, _COST_NEAR = (4e-4, 8e-4), (0.6, 6.0)
# A default window keeps near the line if a period has more wavelengths than this.
_MOST_WAVELENGTHS = 2e4
_FEWEST_SAMPLES = 16


def repeated(grating: Grating, low: float, high: float) -> Reals | None:
    """Rows (start, end) of every period that reaches into the range, unless they are too many."""
    ends = np.array(grating.intervals)
    first, last = (math.floor((s - ends[0, 0]) / grating.period) for s in (low, high))
    if last - first > _MOST_PERIODS or (last - first) * len(ends) > _MOST_STRIPS:
        return None
    shifts = grating.period * np.arange(first, last + 1.0)
    return np.asarray(ends + shifts[:, None, None]).reshape(-1, 2)


def few_periods(grating: Grating) -> tuple[float, float]:
    """A range with the period that was given in its middle."""
    middle, half = sum(grating._extent) / 2, PERIODS_SHOWN * grating.period / 2
    return middle - half, middle + half


def _near(grating: Grating, wavelength: float) -> float:
    return _NEAR * math.sqrt(wavelength * grating.period)


def furthest_by_default(solution: Solution) -> float:
    """How far from the line a window reaches, at most, unless it is given."""
    grating, wavelength = solution.geometry, solution.wavelength
    if isinstance(grating, Grating) and grating.period > _MOST_WAVELENGTHS * wavelength:
        return _near(grating, wavelength)
    return math.inf


def affordable(solution: Solution, cells: tuple[Reals, Reals], samples: int, *, near: bool) -> int:
    """Fewer samples along a side, where a grating makes them dear. `cells` stand for the window.

    Points near the line count only if `near`: their cost is bounded, and worth it to show waves.
    """
    grating = solution.geometry
    if not isinstance(grating, Grating):
        return samples
    reach, kind = _near(grating, solution.wavelength), int(not isinstance(grating.boundary, str))
    wavelengths = grating.period / solution.wavelength
    far = float(np.mean(np.abs(grating._to_line(*cells)[1]) > reach))
    cost = far * wavelengths * _COST_OF_A_WAVELENGTH[kind] + near * (1 - far) * _COST_NEAR[kind]
    count = int(samples / math.sqrt(max(cost, 1)))
    if count < _FEWEST_SAMPLES and far * wavelengths * _COST_OF_A_WAVELENGTH[kind] > _COST_NEAR[1]:
        raise ValueError(
            f"the period is {wavelengths:,.0f} wavelengths, so each point further than {reach:.3g} "
            f"from the grating is too dear for a picture with samples={samples}; give an x and y "
            "that keep nearer, or more samples and more time"
        )
    return max(count, _FEWEST_SAMPLES)
