"""Clocks, and the two yardsticks that make timings comparable between machines."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import TypeVar

import numpy as np
from scipy import linalg, special

from .effort import Effort

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")
Clock = Callable[[], float]

_LU_SIZE = 450
HANKEL_VALUES = 100_000


def best_time(
    call: Callable[[], Result], patience: float, clock: Clock = time.thread_time
) -> tuple[float, Result]:
    """The shortest of the calls that fit in `patience` seconds, and the result of the last.

    The default clock counts this thread's CPU time, so waiting for a busy core is left out.
    """
    best, spent = math.inf, 0.0
    while True:
        start = clock()
        result = call()
        seconds = clock() - start
        best, spent = min(best, seconds), spent + seconds
        if spent >= patience:
            return best, result


def best_times(
    calls: Mapping[Key, Callable[[], object]], effort: Effort, clock: Clock = time.thread_time
) -> dict[Key, float]:
    """Times the calls in turn, round after round, so that a slow spell cannot bias a ratio."""
    rounds = [
        {key: best_time(call, effort.patience, clock)[0] for key, call in calls.items()}
        for _ in range(effort.rounds)
    ]
    return {key: min(times[key] for times in rounds) for key in calls}


def lu_yardstick() -> Callable[[], object]:
    real, imaginary = np.random.default_rng(0).standard_normal((2, _LU_SIZE, _LU_SIZE))
    return partial(linalg.lu_factor, real + 1j * imaginary)


def hankel_yardstick() -> Callable[[], object]:
    """A call that computes HANKEL_VALUES values."""
    return partial(special.hankel1, 0, np.linspace(0, 100, HANKEL_VALUES + 2)[1:-1])
