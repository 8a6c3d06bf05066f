"""Maps and patterns of many strips, in yardsticks, beside their targets."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

import five_strips
import screenwave as sw

from .effort import Effort
from .tables import at_most, duration, number, power, table
from .timing import best_time, best_times, lu_yardstick

_TOL = 1e-6
_WAVE = sw.PlaneWave(direction=five_strips.DIRECTION)
# So many values of each call are compared with the sum over all the edges, one by one.
_CHECKED = 8

Evaluate = Callable[[sw.Solution, slice], NDArray[np.complex128]]


def measure(effort: Effort) -> str:
    points, directions = 25 * effort.points, 100 * effort.points
    strips = sw.Screen(_row(effort.strips, 1.6))
    slits = sw.Aperture(_row(effort.strips // 10, 100), "soft")
    theta = np.random.default_rng(2).uniform(0, 2 * np.pi, directions)
    many, wide = f"{len(strips.intervals):,} strips", f"{len(slits.intervals):,} slits"
    jobs: list[tuple[str, sw.Screen | sw.Aperture, int, Evaluate, float]] = [
        (f"{points:,} points round {many}", strips, points, _map(strips, points), 400),
        (f"the same for {wide} of 100 wavelengths", slits, points, _map(slits, points), 1000),
        (
            f"{directions:,} directions for {many}",
            strips,
            directions,
            lambda solution, some: solution.far_field(theta[some]),
            60,
        ),
    ]
    rows = []
    for label, geometry, count, evaluate, target in jobs:
        solver = sw.Solver(geometry, wavelength=1, tol=_TOL)
        seconds, values = np.inf, np.empty(0, complex)
        for _ in range(min(effort.rounds, 2)):
            # A new solution has no table yet, so its making is counted.
            solution, start = solver.solve(_WAVE), time.thread_time()
            values = evaluate(solution, slice(None))
            seconds = min(seconds, time.thread_time() - start)
        lu = best_times({"LU": lu_yardstick()}, replace(effort, rounds=2))["LU"]
        some = slice(-_CHECKED, None)
        direct, summed = best_time(partial(evaluate, solution, some), effort.patience)
        peak = abs(solution.far_field(_WAVE.radians)) if count == directions else 1.0
        difference = float(np.abs(values[some] - summed).max() / peak)
        gain = number(direct * count / _CHECKED / seconds)
        judged = at_most(seconds / lu, target, "LU")
        rows.append([label, duration(seconds), gain, power(difference), *judged])
    header = ["", "time", "gain", "difference", "measured", "target", ""]
    return table(header, rows)


def _row(count: int, mean: float) -> NDArray[np.float64]:
    ends = np.cumsum(np.random.default_rng(0).uniform(0.5 * mean, 1.5 * mean, 2 * count))
    return ends.reshape(-1, 2)


def _map(geometry: sw.Screen | sw.Aperture, count: int) -> Evaluate:
    """At random in a box 1.2 by 1 spans. One in a hundred is on the line, and one close to it."""
    rng, some = np.random.default_rng(1), count // 100
    x = geometry.span * rng.uniform(-0.1, 1.1, count)
    y = geometry.span * rng.uniform(-0.5, 0.5, count)
    y[:some], y[some : 2 * some] = 0, rng.uniform(-3, 3, some)
    return lambda solution, chosen: solution.field(x[chosen], y[chosen])
