"""How faint a field may be before it is nothing but the solution's error."""

from __future__ import annotations

import math

from .._problem.methods import Panels
from .._problem.waves import LineSource, terms_of
from .._solving.solution import Solution
from ._window import Window

# The tightest tolerance that any method meets.
_ROUNDING = 1e-12


def error_level(solution: Solution) -> float:
    """Relative to `incident_size`.

    Where no wave reaches, `Panels` leaves the error with which its sum cancels the incident wave.
    The other methods leave only rounding, and a field far below their tolerance may be real.
    """
    is_summed = isinstance(solution.method, Panels)
    return max(solution.error_estimate, _ROUNDING) if is_summed else _ROUNDING


def incident_size(solution: Solution, window: Window) -> float:
    """Roughly the amplitude in the window, if nothing cancelled it. A beam has its focus's."""
    size = 0.0
    for weight, wave in terms_of(solution.wave):
        spreading = 1.0
        if isinstance(wave, LineSource):
            distance = math.dist((wave.x, wave.y), window.centre) + window.size
            spreading = math.sqrt(8 * math.pi * max(solution.k * distance, 1))
        size += abs(weight) / spreading
    return size
