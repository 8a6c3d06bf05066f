"""What CornerWaves costs: its targets, and a square against k beside Panels and finite elements."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable
from functools import partial

import numpy as np

import screenwave as sw
from five_strips import Rectangle

from .contenders import CORNER_WAVES, FINITE_ELEMENT_LADDER, NGSOLVE, PANELS, Contender, Rung
from .effort import Effort
from .jobs import Complexes, Job
from .races import Run, lesser_race
from .scenes import SQUARE, WAVE, around_square
from .tables import at_most, duration, number, power, table
from .timing import HANKEL_VALUES, best_times, hankel_yardstick, lu_yardstick

_METHOD = sw.CornerWaves(1e-8)
_WAVENUMBERS = (10, 1e3, 1e6)
_TURNS = 2 * np.pi * np.arange(64) / 64
_SHAPES: dict[str, list[sw.Wall | sw.Polygon]] = {
    "square": [sw.Polygon(SQUARE.vertices, "hard")],
    "strips": [sw.Wall([(0, 0), (1, 0)], "hard"), sw.Wall([(1.3, 0.2), (1.8, 1)], "hard")],
    "polygon": [sw.Polygon(np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) / 2, "hard")],
}
# The points of the race are a quarter of a side from the square.
_AROUND = Rectangle(left=-0.75, right=0.75, top=0.75)
_CENTRED = np.array(SQUARE.vertices) - 0.5


def _solve(shape: str, k: float) -> sw.Solution:
    """The scene is new each time, so the tracing of its rays counts."""
    return sw.solve(sw.Scene(_SHAPES[shape]), WAVE, k=k, method=_METHOD)


def measure(effort: Effort) -> str:
    x, y = around_square(effort.points, 1.5)
    theta = np.linspace(0, 2 * np.pi, effort.points)
    jobs: dict[str, Callable[[float], object]] = {
        shape: partial(_solve, shape) for shape in _SHAPES
    }
    jobs |= {
        "far field": lambda k: _solve("square", k).far_field(theta),
        "field": lambda k: _solve("square", k).field(x, y),
        "few": lambda k: _solve("square", k).field(x[:: x.size // 20], y[:: x.size // 20]),
    }
    seconds = best_times(
        {("LU", 0.0): lu_yardstick(), ("H", 0.0): hankel_yardstick()}
        | {(name, k): partial(job, k) for name, job in jobs.items() for k in _WAVENUMBERS},
        effort,
    )
    lu, hankel = seconds["LU", 0], seconds["H", 0] / HANKEL_VALUES
    times = {name: [seconds[name, k] for k in _WAVENUMBERS] for name in jobs}
    square = times["square"]
    for name, count in (
        ("far field", theta.size),
        ("field", x.size),
        ("few", x[:: x.size // 20].size),
    ):
        times[name] = [
            (both - solve) / count for both, solve in zip(times[name], square, strict=True)
        ]

    def row(label: str, name: str, verdict: list[str]) -> list[str]:
        return [label, *map(duration, times[name]), *verdict]

    worst = {name: max(each) for name, each in times.items()}
    rows = [
        row("solve, hard unit square", "square", at_most(worst["square"] / lu, 0.1, "LU")),
        ["its worst over that at k = 10", "", "", "", *at_most(worst["square"] / square[0], 1.5)],
        row("solve, two strips at an angle", "strips", at_most(worst["strips"] / lu, 0.5, "LU")),
        row(
            "solve, 64 sides, over the square",
            "polygon",
            at_most(worst["polygon"] / worst["square"], 30),
        ),
        row(
            "the square's far field, a direction",
            "far field",
            at_most(worst["far field"] / hankel, 5, "H"),
        ),
        row("its field, a point of a map", "field", at_most(worst["field"] / hankel, 30, "H")),
        row("its field, a point of a few", "few", [f"{number(worst['few'] / hankel)} H", "", ""]),
    ]
    return table(["", *(f"k = {power(k)}" for k in _WAVENUMBERS), "worst", "target", ""], rows)


def _square_job(k: float) -> Job:
    return Job([(-0.5, 0.5)], k, _AROUND)


def _run_ours(method: sw.CornerWaves | sw.Panels, job: Job) -> Complexes:
    return sw.solve(sw.Polygon(_CENTRED, "soft"), WAVE, k=job.k, method=method).field(*job.points)


def _run_finite_elements(settings: tuple[int, float, int, int, int], job: Job) -> Complexes:
    from rivals import ngsolve_fem

    low, high = (-0.5, -0.5), (0.5, 0.5)
    walls = [(low, (0.5, -0.5)), (low, (-0.5, 0.5)), ((0.5, -0.5), high), ((-0.5, 0.5), high)]
    window = ngsolve_fem.Window(_AROUND.left, _AROUND.right, _AROUND.top, -_AROUND.top, (low, high))
    return ngsolve_fem.Solution(
        walls, job.k, WAVE.direction, window, ngsolve_fem.Settings(*settings)
    ).field(*job.points)


def ours() -> list[Contender]:
    tolerances = [10.0**-digits for digits in range(2, 8)]
    return [
        Contender(
            name, [Rung(f"tol {power(tol)}", partial(_run_ours, kind(tol))) for tol in tolerances]
        )
        for name, kind in ((CORNER_WAVES, sw.CornerWaves), (PANELS, sw.Panels))
    ]


def rivals() -> list[Contender]:
    ladder = [
        Rung(f"order {row[0]}, kh {row[1]:g}", partial(_run_finite_elements, row))
        for row in FINITE_ELEMENT_LADDER
    ]
    return [Contender(NGSOLVE, ladder)] if importlib.util.find_spec("ngsolve") else []


def against_k(contender: Contender, effort: Effort) -> list[Run]:
    return lesser_race(contender, _square_job, partial(_run_ours, sw.CornerWaves(1e-12)), effort)
