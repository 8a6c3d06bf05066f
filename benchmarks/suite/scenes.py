"""What Panels costs: a small solid, a long wall, and an open box beside finite elements."""

from __future__ import annotations

import importlib.util
import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

import screenwave as sw

from . import memory
from .effort import Effort
from .tables import at_least, at_most, duration, number, table
from .timing import HANKEL_VALUES, best_time, best_times, hankel_yardstick, lu_yardstick

Rows = Iterator[list[str]]
Complexes = NDArray[np.complex128]

WAVE = sw.PlaneWave(degrees=-57)
SQUARE = sw.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], "soft")
# Each of its segments has length 1.
_ZIGZAG = sw.Wall([(0.8 * n, 0.6 * (n % 2)) for n in range(21)], "hard")
_BOX = sw.Wall([(0, 1), (0, 0), (1, 0), (1, 1)], "soft")
_BOX_ERROR = 1e-7
# In wavelengths. The field is wanted in the box, and this far round it.
_BOX_MARGIN = 0.5
# The fields of ngsolve_fem.Settings. Orders 7 to 14 were tried, and 9 and 10 are the fastest here.
_FINITE_ELEMENT_LADDER = [
    (9, 3.7, 8, 50, 6, 0.4),
    (9, 3.5, 8, 50, 6, 0.4),
    (10, 4.5, 8, 50, 5, 0.4),
    (10, 3.0, 8, 45, 5, 1.0),
]


def measure(effort: Effort) -> str:
    rows = [*_square(effort), *_zigzag(effort), *_box(effort)]
    return table(["", "unknowns", "time", "measured", "target", ""], rows)


def around_square(points: int, margin: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Those of a grid of so many points that are outside the square, up to `margin` beyond it."""
    side = np.linspace(-margin, 1 + margin, math.isqrt(points))
    x, y = (each.ravel() for each in np.meshgrid(side, side))
    outside = (np.abs(x - 0.5) > 0.5) | (np.abs(y - 0.5) > 0.5)
    return x[outside], y[outside]


def _square(effort: Effort) -> Rows:
    solver = sw.Solver(SQUARE, k=10, method=sw.Panels(1e-8))
    x, y = around_square(effort.points, 2)
    theta = np.linspace(0, 2 * np.pi, effort.points)
    seconds = best_times(
        {
            "LU": lu_yardstick(),
            "H": hankel_yardstick(),
            "solve": partial(sw.solve, SQUARE, WAVE, k=10, method=sw.Panels(1e-8)),
            "wave": partial(solver.solve, WAVE),
            "field": lambda: solver.solve(WAVE).field(x, y),
            "far field": lambda: solver.solve(WAVE).far_field(theta),
        },
        effort,
    )
    yield [
        "soft unit square, k = 10, tol 1e-8",
        f"{solver.solve(WAVE).unknowns:,}",
        duration(seconds["solve"]),
        *at_most(seconds["solve"] / seconds["LU"], 5, "LU"),
    ]
    hankel = seconds["H"] / HANKEL_VALUES
    for label, each, unit, name in (
        ("each further incident wave", seconds["wave"], seconds["LU"], "LU"),
        ("its field, a point", seconds["field"] / x.size, hankel, "H"),
        ("its far field, a direction", seconds["far field"] / theta.size, hankel, "H"),
    ):
        yield [label, "", duration(each), f"{number(each / unit)} {name}", "", ""]


def _zigzag(effort: Effort) -> Rows:
    tol, k = 1e-6, 2 * np.pi * effort.wavelengths / 20
    before = best_time(lu_yardstick(), 2 * effort.patience)[0]
    seconds, solution = best_time(partial(sw.solve, _ZIGZAG, WAVE, k=k, method=sw.Panels(tol)), 0)
    lu = min(before, best_time(lu_yardstick(), 2 * effort.patience)[0])
    yield [
        f"hard zigzag of 20 segments, {effort.wavelengths:,} wavelengths, tol 1e-6",
        f"{solution.unknowns:,}",
        duration(seconds),
        *at_most(seconds / lu, 1500, "LU"),
    ]
    peak = memory.in_new_process(memory.peak_of_solve, _ZIGZAG, k, sw.Panels(tol))
    yield ["its peak memory", "", "", *at_most(peak / 1e9, 2, "GB")]


def box_points(k: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    margin = _BOX_MARGIN * 2 * np.pi / k
    x, y = np.random.default_rng(0).uniform(-margin, 1 + margin, (2, 200))
    return x, y


def box_by_panels(k: float, tol: float) -> tuple[Complexes, int]:
    solution = sw.solve(_BOX, WAVE, k=k, method=sw.Panels(tol))
    return np.asarray(solution.field(*box_points(k))), solution.unknowns


def box_by_finite_elements(
    k: float, settings: tuple[int, float, int, float, int, float]
) -> tuple[Complexes, int]:
    from rivals import ngsolve_fem

    margin = _BOX_MARGIN * 2 * np.pi / k
    window = ngsolve_fem.Window(left=-margin, right=1 + margin, top=1 + margin, bottom=-margin)
    walls = [((0, 0), (0, 1)), ((0, 0), (1, 0)), ((1, 0), (1, 1))]
    solution = ngsolve_fem.Solution(
        walls, k, WAVE.direction, window, ngsolve_fem.Settings(*settings)
    )
    return solution.field(*box_points(k)), solution.unknowns


def _box(effort: Effort) -> Rows:
    width = max(1, effort.wavelengths // 50)
    k = 2 * np.pi * width
    exact = box_by_panels(k, 1e-10)[0]
    ours, (_, unknowns) = best_time(partial(box_by_panels, k, _BOX_ERROR), 5 * effort.patience)
    label = f"soft open box, {width} wavelengths wide, tol 1e-7"
    yield [label, f"{unknowns:,}", duration(ours), "", "", ""]
    if not importlib.util.find_spec("ngsolve"):
        return
    for settings in _FINITE_ELEMENT_LADDER:
        seconds, (field, unknowns) = best_time(partial(box_by_finite_elements, k, settings), 0)
        if (error := np.abs(field - exact).max()) <= _BOX_ERROR:
            label = f"NGSolve at order {settings[0]}, with an error of {error:.0e}, over that"
            yield [label, f"{unknowns:,}", duration(seconds), *at_least(seconds / ours, 30)]
            return
    yield ["NGSolve did not reach that error", "", "", "", "", ""]
