"""The solvers side by side: time against k, against the error, and against the number of strips."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypedDict

import numpy as np

import screenwave as sw
from rivals import chebyshev

from .contenders import EDGE_WAVES, Contender, Rung, run_chebyshev, run_ours
from .effort import Effort
from .jobs import Complexes, Job, paper_job, row_job
from .timing import best_time

# The largest error in the field that a run may have. Tighter would leave NGSolve little range in k.
MATCHED_ERROR = 1e-4
# The paper's lowest, where the conventional solvers are at their best.
ACCURACY_K = 10.0

_WAVENUMBERS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8]
_STRIP_COUNTS = [1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000]
# A last, shorter step towards the time limit is worth taking if it is at least this long.
_SHORTEST_STEP = 1.25
# Added to the measured power, as the dearest step of a solver takes over only gradually.
_STEEPENING = 0.4
# The lesser races get this share of the time limit, to keep the whole run short.
LESSER_SHARE = 1 / 6

# Gives the exact field.
Judge = Callable[[Job], Complexes]


class Run(TypedDict):
    """`size` is k, the number of strips, or a grating's period in wavelengths."""

    size: float
    setting: str
    seconds: float
    error: float


def against_k(contender: Contender, effort: Effort) -> list[Run]:
    return _race(contender, paper_job, _exact, _WAVENUMBERS, effort.longest, effort)


def lesser_race(
    contender: Contender, job_at: Callable[[float], Job], judge: Judge, effort: Effort
) -> list[Run]:
    """Against k, on another job."""
    return _race(contender, job_at, judge, _WAVENUMBERS, LESSER_SHARE * effort.longest, effort)


def against_strips(contender: Contender, effort: Effort) -> list[Run]:
    counts = [count for count in _STRIP_COUNTS if count <= effort.strips]
    return _race(contender, row_job, _exact, counts, LESSER_SHARE * effort.longest, effort)


def against_error(contender: Contender, effort: Effort) -> list[Run]:
    """Every rung of the ladder. No solver is its own judge here."""
    if len(contender.ladder) == 1:
        return []
    job = paper_job(ACCURACY_K)
    is_judge = contender.name == EDGE_WAVES
    exact = run_chebyshev(chebyshev.DEFAULT_TOLERANCE, job) if is_judge else _exact(job)
    runs: list[Run] = []
    for rung in contender.ladder:
        runs.append(_timed(rung, job, job.k, exact, effort))
        if runs[-1]["seconds"] > LESSER_SHARE * effort.longest / 2:
            break
    return runs


def _race(
    contender: Contender,
    job_of: Callable[[float], Job],
    judge: Judge,
    sizes: Sequence[float],
    limit: float,
    effort: Effort,
) -> list[Run]:
    """The cheapest accurate run at each size, for as long as one is expected to fit the limit."""
    runs: list[Run] = []
    level = 0
    for planned in sizes:
        size = min(planned, _largest_affordable(runs, limit))
        if runs and size < _SHORTEST_STEP * runs[-1]["size"]:
            break
        allowed = limit if runs else math.inf
        try:
            job = job_of(size)
            found = _cheapest_accurate(
                contender.ladder, level, job, judge(job), size, allowed, effort
            )
        except ValueError as refusal:
            print(f"  {contender.name} at {size:g}: {refusal}", file=sys.stderr)
            break
        if found is None:
            break
        level, run = found
        runs.append(run)
        print(f"  {contender.name} at {size:g}: {run['seconds']:.3g} s", file=sys.stderr)
        if run["seconds"] > limit / 2:
            break
    return runs


def _largest_affordable(runs: Sequence[Run], limit: float) -> float:
    """Extrapolates the last two runs by a power of the size, a little steeper than theirs."""
    if len(runs) < 2:
        return math.inf
    before, last = runs[-2:]
    slope = math.log(last["seconds"] / before["seconds"]) / math.log(last["size"] / before["size"])
    factor = (limit / last["seconds"]) ** (1 / (max(slope, 0) + _STEEPENING))
    return float(f"{int(last['size'] * factor):.2g}")


def _cheapest_accurate(
    ladder: Sequence[Rung],
    level: int,
    job: Job,
    exact: Complexes,
    size: float,
    limit: float,
    effort: Effort,
) -> tuple[int, Run] | None:
    """Searches from the level that served the size before. The search is not counted as time."""
    run = _timed(ladder[level], job, size, exact, effort)
    # Near the time limit a try is too dear, and the level before is a good guess.
    while run["error"] <= MATCHED_ERROR and level > 0 and run["seconds"] < limit / 10:
        cheaper = _timed(ladder[level - 1], job, size, exact, effort)
        if cheaper["error"] > MATCHED_ERROR:
            break
        level, run = level - 1, cheaper
    while not run["error"] <= MATCHED_ERROR:
        level += 1
        if level == len(ladder) or run["seconds"] > limit:
            return None
        run = _timed(ladder[level], job, size, exact, effort)
    return level, run


def _exact(job: Job) -> Complexes:
    return run_ours(sw.EdgeWaves(1e-13), job)


def _timed(rung: Rung, job: Job, size: float, exact: Complexes, effort: Effort) -> Run:
    seconds, field = best_time(partial(rung.run, job), effort.patience * effort.rounds / 2)
    error = float(np.abs(field - exact).max())
    return Run(size=size, setting=rung.setting, seconds=seconds, error=error)
