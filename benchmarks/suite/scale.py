"""Many strips, many points, and the cost of importing."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import five_strips
import screenwave as sw

from . import memory
from .effort import Effort
from .jobs import row_job
from .tables import at_most, duration, table
from .timing import best_times

Rows = Iterator[list[str]]

_WAVE = sw.PlaneWave(direction=five_strips.DIRECTION)
# Less than one byte for each of ten million points.
_STREAMING_TARGET_MB = 8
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
    peak = memory.in_new_process(memory.peak_of_solve, screens[many], k, sw.EdgeWaves(tol))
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


def _importing(effort: Effort) -> Rows:
    command = [sys.executable, "-c", _IMPORT_SCRIPT]
    seconds = min(float(subprocess.check_output(command)) for _ in range(effort.rounds + 1))
    yield ["`import screenwave`, after NumPy", "", *at_most(1e3 * seconds, 50, "ms")]
