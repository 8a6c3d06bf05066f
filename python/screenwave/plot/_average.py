"""The intensity on a map that is too coarse to resolve the waves themselves.

The intensity often varies far more slowly than the phase, as in Young's fringes. So it is taken at
the centre of each cell, and tested at random places against what those values predict there. Where
they pass, they are drawn as they are.

Elsewhere the grid would beat with the fringes and draw moiré, and a local mean is drawn instead.
Samples at random places give it, with noise. Most of that is the standing wave in front of the
line, whose spacing is known: a second sample, half a fringe from the first, cancels it. A slight
blur calms the rest. A scene has no one line, unless it has ground, and a beam or a sum of waves has
no one spacing, so their second sample is at random too. No mean reaches through a scene's wall.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._base.types import Reals
from .._problem.any_geometry import has_ground
from .._problem.geometry import Geometry, Screen
from .._problem.waves import LineSource, PlaneWave
from .._solving.solution import Solution
from ._gaps import blurred, bridged
from ._outline import segments
from ._window import Window

# The mean misfit, over the mean intensity, up to which the cells resolve it. Full fringes pass when
# they are five cells apart. Fainter ones that pass leave moiré of about 1% in the modulus.
_MISFIT = 0.025
# Both means are over about five blocks by five.
_SMOOTHINGS = 3


def local_intensity(
    solution: Solution,
    window: Window,
    count: int,
    intensity: Callable[[Reals, Reals], Reals],
    weight: Callable[[Reals, Reals], Reals] | None = None,
) -> tuple[Reals, NDArray[np.bool_]]:
    """`intensity(x, y)` in the cells of `window.cells(count)`, and where that is a local mean.

    Tests and means are made for blocks of two cells by two. What is not fluid is NaN, and no mean.
    Each sample of a mean has its `weight(x, y)`.
    """
    row, column = window.cells(count)
    values = intensity(row, column)
    blocks = np.indices((column.size // 2, row.size // 2))
    height, width = window.height / column.size, window.width / row.size
    random = np.random.default_rng(0)  # seeded: the same solution gives the same picture

    def place(cells: Reals) -> tuple[Reals, Reals]:
        return window.x[0] + width * (cells[1] + 0.5), window.y[0] + height * (cells[0] + 0.5)

    probes, others = 2 * blocks + random.uniform(-0.5, 1.5, (2, *blocks.shape))
    probed = intensity(*place(probes))
    with np.errstate(invalid="ignore"):  # a cell may lie on a source
        excess = np.abs(probed - _interpolated(bridged(values), probes)) - _MISFIT * probed
        excess[np.isnan(probed)] = 0
        for _ in range(_SMOOTHINGS):
            excess = blurred(excess)
    walls = _walled_blocks(solution, window, excess.shape)
    is_mean = ~(excess <= 0) & ~walls
    is_by_wall = blurred(blurred(walls.astype(float))) > 0

    needed = (blurred(is_mean.astype(float)) > 0) & ~walls
    places = [place(probes[:, needed]), place(others[:, needed])]
    mirror, wave = _mirror(solution), solution.wave
    for cells in (probes, others):
        if mirror is None or not isinstance(wave, PlaneWave | LineSource):
            x, y = place(2 * blocks[:, needed] + random.uniform(-0.5, 1.5, (2, needed.sum())))
        else:
            x, y = place(cells[:, needed])
            dx, dy = _half_fringe(mirror, wave, solution.k, x, y, (4 * width, 4 * height))
            x, y = np.where(is_by_wall[needed], (x, y), (x + dx, y + dy))
        places.append((x, y))
    samples = np.array([probed[needed], *(intensity(x, y) for x, y in places[1:])])
    weights = np.array([weight(x, y) if weight else np.ones(x.shape) for x, y in places])
    sums = np.zeros((2, *needed.shape))
    cells_of = np.ix_(np.arange(column.size) // 2, np.arange(row.size) // 2)
    with np.errstate(invalid="ignore"):  # a block may have no sample in the fluid
        terms = np.array([weights * samples, weights])
        sums[:, needed] = terms.sum(axis=1, where=~np.isnan(terms[0]))
        means = (blurred(sums[0]) / blurred(sums[1]))[cells_of]
    is_mean = is_mean[cells_of] & ~np.isnan(values) & ~np.isnan(means)
    return np.where(is_mean, means, values), is_mean


def _walled_blocks(solution: Solution, window: Window, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    """Those that a scene's segments pass through, with no diagonal step between them."""
    walls = np.zeros(shape, dtype=bool)
    if isinstance(solution.geometry, Geometry):
        return walls
    ends = window.clipped(segments(solution.geometry, window.frame))
    counts = np.array(shape[::-1])
    for start, end in (ends - (window.x[0], window.y[0])) / (window.width, window.height) * counts:
        path = np.linspace(start, end, 2 + int(4 * np.abs(end - start).max()))
        columns, rows = np.clip(path.astype(int), 0, counts - 1).T
        walls[rows, columns] = walls[rows[1:], columns[:-1]] = True
    return walls


def _mirror(solution: Solution) -> Geometry | None:
    """A geometry on the line that reflects most, if there is such a line."""
    if isinstance(solution.geometry, Geometry):
        return solution.geometry
    return Screen([(0, 1)]) if has_ground(solution.geometry) else None


def _interpolated(values: Reals, places: Reals) -> Reals:
    """By cubics along each axis, at fractional (row, column)."""
    firsts, weights = [], []
    for place, size in zip(places, values.shape, strict=True):
        firsts.append(np.clip(np.floor(place).astype(int) - 1, 0, size - 4))
        a, b, c, d = (place - firsts[-1] - node for node in range(4))
        weights.append([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6])
    total = np.zeros(places.shape[1:])
    for i, j in np.ndindex(4, 4):
        total += weights[0][i] * weights[1][j] * values[firsts[0] + i, firsts[1] + j]
    return total


def _half_fringe(
    geometry: Geometry,
    wave: PlaneWave | LineSource,
    k: float,
    x: Reals,
    y: Reals,
    longest: tuple[float, float],
) -> tuple[Reals, Reals]:
    """The step, away from the line, that reverses the reflected wave against the incident one.

    It is zero where it would be longer than `longest` along x or y: such fringes can be drawn.
    """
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
    step = np.divide(np.pi / k, beat.conjugate(), out=np.zeros_like(beat), where=beat != 0)
    step *= np.where(step.imag * across < 0, -axis, axis)
    step[np.hypot(step.real / longest[0], step.imag / longest[1]) > 1] = 0
    return step.real, step.imag
