"""What a second thread gains, beside what a second process gains on the same machine."""

from __future__ import annotations

import multiprocessing
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

import five_strips
import screenwave as sw

from .effort import Effort
from .jobs import row_job
from .tables import at_least, at_most, duration, number, table, verdict
from .timing import best_times

Job = Callable[[], NDArray[Any]]

_WAVE = sw.PlaneWave(direction=five_strips.DIRECTION)
_METHODS: tuple[sw.Galerkin | sw.EdgeWaves, ...] = (sw.Galerkin(5), sw.EdgeWaves(1e-10))
_SPEED_UP_TARGET = 1.7
# "Not slower", with room for the noise of a wall clock.
_SMALL_PROBLEM_TARGET = 1.05


def measure(effort: Effort) -> str:
    rows, same_bits = [], True
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(2, spawn, _prepare, (effort,)) as pool:
        for name, job in _jobs(effort).items():
            calls: dict[object, Callable[[], object]] = {
                count: partial(_with_threads, count, job) for count in (1, 2)
            }
            calls["processes"] = partial(_in_two_processes, pool, effort, name)
            seconds = best_times(calls, effort, time.perf_counter)
            limit = number(2 * seconds[1] / seconds["processes"])
            judged = at_least(seconds[1] / seconds[2], _SPEED_UP_TARGET)
            rows.append([name, duration(seconds[2]), limit, *judged])
            same_bits &= _with_threads(1, job).tobytes() == _with_threads(2, job).tobytes()
    for method in _METHODS:
        small = partial(_small_problem, method)
        calls = {count: partial(_with_threads, count, small) for count in (1, 2)}
        seconds = best_times(calls, effort, time.perf_counter)
        label = f"a small problem by {type(method).__name__}: time over that on one"
        judged = at_most(seconds[2] / seconds[1], _SMALL_PROBLEM_TARGET)
        rows.append([label, duration(seconds[2]), "", *judged])
    rows.append(["the same bits", "", "", "yes" if same_bits else "no", "yes", verdict(same_bits)])
    return table(["", "time", "two processes", "two threads", "target", ""], rows)


@cache
def _jobs(effort: Effort) -> dict[str, Job]:
    screen, k = sw.Screen(five_strips.INTERVALS), 160
    jobs: dict[str, Job] = {}
    for method, size in zip(_METHODS, (2 * effort.points, 10 * effort.points), strict=True):
        name, solver = type(method).__name__, sw.Solver(screen, k=k, method=method)
        solution = solver.solve(_WAVE)
        jobs |= {
            f"{name} `field`": partial(solution.field, *five_strips.RECTANGLE.filled(size)),
            f"{name} `far_field`": partial(solution.far_field, np.linspace(0, 6, 10 * size)),
            f"{name} `monostatic`": partial(solver.monostatic, np.linspace(0.1, 3, size // 20)),
        }

    row = sw.Screen(row_job(effort.strips // 10).intervals)
    x, y = row.span * np.random.default_rng(0).uniform(0, 1, (2, 10 * effort.points))
    jobs[f"a map of {len(row.intervals):,} strips"] = partial(
        sw.solve(row, _WAVE, k=10, tol=1e-6).field, x, y
    )

    count = max(effort.points // 100, 2)
    square = sw.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], "hard")
    box = sw.Wall([(0, 1), (0, 0), (1, 0), (1, 1)], "soft")
    for label, geometry, wavenumbers, angles in (
        ("EdgeWaves, one angle", screen, np.linspace(10, 1e3, 8 * count), 1),
        ("EdgeWaves, 30 angles", screen, np.linspace(10, 1e3, 2 * count), 30),
        ("CornerWaves, 10 angles", square, np.linspace(100, 1e3, count // 4 + 1), 10),
        ("Panels, 10 angles", box, np.linspace(10, 30, count // 2), 10),
    ):
        degrees = np.linspace(-150, -30, angles)
        jobs[f"`sweep` by {label}"] = partial(_sweep, geometry, wavenumbers, degrees)
    return jobs


def _sweep(
    geometry: sw.Screen | sw.Polygon | sw.Wall, k: NDArray[Any], degrees: NDArray[Any]
) -> NDArray[Any]:
    return np.asarray(sw.sweep(geometry, k=k, degrees=degrees, progress=False).cross_section)


def _small_problem(method: sw.Galerkin | sw.EdgeWaves) -> NDArray[np.complex128]:
    return sw.solve(sw.Screen([(0, 1)]), _WAVE, k=10, method=method).field(np.arange(10), 1)


def _with_threads(count: int, job: Job) -> NDArray[Any]:
    before = sw.get_threads()
    sw.set_threads(count)
    try:
        return job()
    finally:
        sw.set_threads(before)


def _prepare(effort: Effort) -> None:
    warnings.simplefilter("ignore", sw.AccuracyWarning)
    sw.set_threads(1)
    _jobs(effort)


def _do(effort: Effort, name: str) -> None:
    _jobs(effort)[name]()


def _in_two_processes(pool: ProcessPoolExecutor, effort: Effort, name: str) -> None:
    """Each does the whole job, on one thread."""
    list(pool.map(_do, [effort] * 2, [name] * 2))
