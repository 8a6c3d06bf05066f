"""Measurements of peak memory, each in a new process so that earlier work cannot hide a peak."""

from __future__ import annotations

import multiprocessing
import re
import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import ParamSpec, TypeVar

import numpy as np

import five_strips
import screenwave as sw

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

SOURCES = 6
ANGLES = 520


def in_new_process(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *args, **kwargs).result()


def peak_of_solve(screen: sw.Screen | sw.Wall, k: float, method: sw.EdgeWaves | sw.Panels) -> int:
    """The bytes of the whole process, Python included."""
    sw.solve(screen, sw.PlaneWave(direction=five_strips.DIRECTION), k=k, method=method)
    return _peak()


def sources_along(screen: sw.Screen) -> list[sw.LineSource]:
    return [sw.LineSource(x, 3) for x in np.linspace(0.1, 0.9, SOURCES) * screen.span]


def peak_of_sources(screen: sw.Screen, k: float) -> int:
    sw.set_threads(SOURCES)
    sw.Solver(screen, k=k).solve_many(sources_along(screen))
    return _peak()


def growth_of_sweep(screen: sw.Screen, k: float) -> int:
    """The bytes beyond those of a small sweep, which imports all that this one needs."""
    sw.set_threads(2)
    sw.sweep(sw.Screen([(0, 1)]), k=k, degrees=-90)
    before = _peak()
    sw.sweep(screen, k=k, degrees=np.linspace(-170, -10, ANGLES))
    return _peak() - before


def overhead_of_evaluation(name: str, count: int) -> int:
    """The bytes that `field` or `far_field` needs beyond its input and output."""
    screen = sw.Screen(five_strips.INTERVALS)
    solution = sw.solve(screen, sw.PlaneWave(direction=five_strips.DIRECTION), k=160)
    rectangle, rng = five_strips.RECTANGLE, np.random.default_rng(0)
    x = rng.uniform(rectangle.left, rectangle.right, count)
    y = rng.uniform(-rectangle.top, rectangle.top, count)
    before = _peak()
    output = solution.field(x, y) if name == "field" else solution.far_field(y)
    return max(_peak() - before - output.nbytes, 0)


def _peak() -> int:
    # On Linux getrusage would report the peak of the parent process too.
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
    return 1024 * int(found[1]) if found else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
