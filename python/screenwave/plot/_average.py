"""The mean intensity in each cell of a map that is too coarse to resolve the waves.

Samples on a regular grid would beat with the fringes, and draw moiré. Samples at random places
draw noise instead. Most of it is the standing wave in front of the line, whose spacing is known:
a second sample, half a fringe from the first, cancels it. A slight blur calms the rest.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._solution import Solution
from .._types import Reals
from .._waves import LineSource, PlaneWave
from ._window import Window

_PAIRS = 2


def mean_intensity(
    solution: Solution, window: Window, count: int, intensity: Callable[[Reals, Reals], Reals]
) -> Reals:
    """The local mean of `intensity(x, y)` in the cells of `window.cells(count)`."""
    row, column = window.cells(count)
    shape = (_PAIRS, column.size, row.size)
    width, height = window.width / row.size, window.height / column.size
    random = np.random.default_rng(0)  # seeded: the same solution gives the same picture
    x = row + width * random.uniform(-0.5, 0.5, shape)
    y = column + height * random.uniform(-0.5, 0.5, shape)
    dx, dy = _half_fringe(solution, x, y, 2 * max(width, height))
    return _blurred((intensity(x, y) + intensity(x + dx, y + dy)).mean(axis=0) / 2)


def _half_fringe(solution: Solution, x: Reals, y: Reals, longest: float) -> tuple[Reals, Reals]:
    """The step, away from the line, that reverses the reflected wave against the incident one.

    It is zero where it would be longer than `longest`, since such fringes can be drawn.
    """
    geometry, wave = solution.geometry, solution.wave
    along, across = geometry._to_line(x, y)
    axis = complex(*PlaneWave(degrees=geometry.degrees).direction)
    # Vectors are complex numbers here, in the frame of the line, where a mirror is a conjugate.
    if isinstance(wave, LineSource):
        point, source = along + 1j * across, complex(*geometry._to_line(wave.x, wave.y))
        beat = np.exp(1j * np.angle(point - source.conjugate())) - np.exp(
            1j * np.angle(point - source)
        )
    else:
        beat = np.full(x.shape, -2j * (complex(*wave.direction) / axis).imag)
    too_fine = solution.k * np.abs(beat) * longest > np.pi
    step = np.divide(np.pi / solution.k, beat.conjugate(), out=np.zeros_like(beat), where=too_fine)
    step *= np.where(step.imag * across < 0, -axis, axis)
    return step.real, step.imag


def _blurred(values: Reals) -> Reals:
    padded = np.pad(values, 1, mode="edge")
    rows = (padded[:-2] + 2 * padded[1:-1] + padded[2:]) / 4
    return (rows[:, :-2] + 2 * rows[:, 1:-1] + rows[:, 2:]) / 4
