"""Many strips, many points, two threads, and the cost of importing."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

import five_strips
import screenwave as sw

from . import memory
from .effort import Effort
from .jobs import row_job
from .tables import at_least, at_most, duration, table, verdict
from .timing import best_times

Rows = Iterator[list[str]]

_WAVE = sw.PlaneWave(direction=five_strips.DIRECTION)
# Less than one byte for each of ten million points.
_STREAMING_TARGET_MB = 8
# "Not slower", with room for the noise of a wall clock.
_SMALL_PROBLEM_TARGET = 1.05
_IMPORT_SCRIPT = (
    "import time, numpy; start = time.thread_time(); import screenwave; "
    "print(time.thread_time() - start)"
)


def measure(effort: Effort) -> str:
    rows = [
        *_many_strips(effort),
        *_line_sources(effort),
        *_sweeping(effort),
        *_streaming(effort),
        *_threads(effort),
        *_importing(effort),
    ]
    return table(["", "time", "measured", "target", ""], rows)


def _many_strips(effort: Effort) -> Rows:
    tol, many, few = 1e-8, effort.strips, effort.strips // 10
    k = row_job(1).k
    screens = {count: sw.Screen(row_job(count).intervals) for count in (few, many)}
    calls = {n: partial(sw.solve, screen, _WAVE, k=k, tol=tol) for n, screen in screens.items()}
    seconds = best_times(calls, replace(effort, rounds=min(effort.rounds, 2)))
    ratio = at_most(seconds[many] / seconds[few], 20)
    yield [f"{many:,} strips at tol 1e-8, over {few:,}", duration(seconds[many]), *ratio]
    peak = memory.in_new_process(memory.peak_of_solve, screens[many], k, tol)
    yield [f"peak memory for {many:,} strips", "", *at_most(peak / 1e9, 2, "GB")]


def _line_sources(effort: Effort) -> Rows:
    many, few, k = effort.strips, effort.strips // 10, row_job(1).k
    screens = {count: sw.Screen(row_job(count).intervals) for count in (few, many)}

    def for_sources(screen: sw.Screen) -> Callable[[], object]:
        solver = sw.Solver(screen, k=k)
        return lambda: [solver.solve(each).unknowns for each in memory.sources_along(screen)]

    # The first round factors, and the second is the cost of further sources.
    seconds = best_times({n: for_sources(s) for n, s in screens.items()}, replace(effort, rounds=2))
    label = f"each further line source beside {many:,} strips, over {few:,}"
    yield [
        label,
        duration(seconds[many] / memory.SOURCES),
        *at_most(seconds[many] / seconds[few], 20),
    ]
    peak = memory.in_new_process(memory.peak_of_sources, screens[many], k)
    yield [
        f"peak memory for {memory.SOURCES} of them, on as many threads",
        "",
        *at_most(peak / 1e9, 3, "GB"),
    ]


def _sweeping(effort: Effort) -> Rows:
    job = row_job(effort.strips // 10)
    added = memory.in_new_process(memory.growth_of_sweep, sw.Screen(job.intervals), job.k)
    label = f"memory that a sweep adds, {len(job.intervals):,} strips and {memory.ANGLES} angles"
    yield [label, "", *at_most(added / 1e6, 200, "MB")]


def _streaming(effort: Effort) -> Rows:
    for name in ("field", "far_field"):
        extra = memory.in_new_process(memory.overhead_of_evaluation, name, effort.streamed)
        label = f"memory beyond the output, `{name}` of {effort.streamed:,} points"
        yield [label, "", *at_most(extra / 1e6, _STREAMING_TARGET_MB, "MB")]


def _threads(effort: Effort) -> Rows:
    screen, k = sw.Screen(five_strips.INTERVALS), 160
    same_bits = True
    for method, size in (
        (sw.Galerkin(5), effort.points),
        (sw.EdgeWaves(1e-10), 10 * effort.points),
    ):
        name, solver = type(method).__name__, sw.Solver(screen, k=k, method=method)
        solution = solver.solve(_WAVE)
        x, y = five_strips.RECTANGLE.filled(size)
        directions, sources = np.linspace(0, 6, 10 * size), np.linspace(0.1, 3, size // 20)
        large: dict[str, Callable[[], NDArray[Any]]] = {
            "field": partial(solution.field, x, y),
            "far_field": partial(solution.far_field, directions),
            "monostatic": partial(solver.monostatic, sources),
        }
        for what, call in large.items():
            one, two = _with_one_and_two_threads(call, effort)
            yield [
                f"speed-up on two threads, {name} `{what}`",
                duration(two),
                *at_least(one / two, 1.7),
            ]
            same_bits &= _with_threads(1, call).tobytes() == _with_threads(2, call).tobytes()
        one, two = _with_one_and_two_threads(partial(_small_problem, method), effort)
        label = f"a small problem, two threads over one, {name}"
        yield [label, duration(two), *at_most(two / one, _SMALL_PROBLEM_TARGET)]
    yield [
        "the same bits on two threads",
        "",
        "yes" if same_bits else "no",
        "yes",
        verdict(same_bits),
    ]


def _small_problem(method: sw.Galerkin | sw.EdgeWaves) -> NDArray[np.complex128]:
    return sw.solve(sw.Screen([(0, 1)]), _WAVE, k=10, method=method).field(np.arange(10), 1)


def _with_threads(count: int, call: Callable[[], NDArray[Any]]) -> NDArray[Any]:
    before = sw.get_threads()
    sw.set_threads(count)
    try:
        return call()
    finally:
        sw.set_threads(before)


def _with_one_and_two_threads(
    call: Callable[[], NDArray[Any]], effort: Effort
) -> tuple[float, float]:
    calls = {count: partial(_with_threads, count, call) for count in (1, 2)}
    seconds = best_times(calls, effort, time.perf_counter)
    return seconds[1], seconds[2]


def _importing(effort: Effort) -> Rows:
    command = [sys.executable, "-c", _IMPORT_SCRIPT]
    seconds = min(float(subprocess.check_output(command)) for _ in range(effort.rounds + 1))
    yield ["`import screenwave`, after NumPy", "", *at_most(1e3 * seconds, 50, "ms")]
