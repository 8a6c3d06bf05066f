"""Whether Galerkin ever meets a tolerance sooner than EdgeWaves, which the library always picks."""

from __future__ import annotations

import math
from functools import partial

import five_strips
import screenwave as sw

from .effort import Effort
from .jobs import row_job
from .tables import number, power, table
from .timing import best_time

_SCREENS = {
    "1 strip": sw.Screen(row_job(1).intervals),
    "5 strips": sw.Screen(five_strips.INTERVALS),
    "20 strips": sw.Screen(row_job(20).intervals),
}
_WAVENUMBERS = (0.1, 10, 1e4, 1e6)
_TOLERANCES = (1e-3, 1e-6)
_HIGHEST_DEGREE = 12
# Once Galerkin has lost by this factor, a higher degree can only confirm it.
_HOPELESS = 100


def measure(effort: Effort) -> str:
    rows, closest = [], math.inf
    for name, screen in _SCREENS.items():
        for tol in _TOLERANCES:
            cells = [_compare(screen, k, tol, effort) for k in _WAVENUMBERS]
            closest = min(closest, *(ratio for ratio, _ in cells))
            rows.append([name, power(tol), *(text for _, text in cells)])
    header = ["", "tol", *(f"k = {power(k)}" for k in _WAVENUMBERS)]
    outcome = "EdgeWaves is the faster in every case" if closest > 1 else "Galerkin wins somewhere"
    return f"{table(header, rows)}\n\n{outcome}: the lowest ratio is {number(closest)}."


def _compare(screen: sw.Screen, k: float, tol: float, effort: Effort) -> tuple[float, str]:
    """Galerkin's time over that of EdgeWaves, at the lowest degree whose estimate meets `tol`."""

    def estimate(method: sw.Galerkin | sw.EdgeWaves) -> float:
        wave = sw.PlaneWave(direction=five_strips.DIRECTION)
        return sw.solve(screen, wave, k=k, method=method).error_estimate

    yardstick, _ = best_time(partial(estimate, sw.EdgeWaves(tol)), effort.patience)
    for degree in range(_HIGHEST_DEGREE + 1):
        seconds, error = best_time(partial(estimate, sw.Galerkin(degree)), effort.patience / 2)
        ratio = seconds / yardstick
        if error <= tol:
            return ratio, f"{number(ratio)} (degree {degree})"
        if ratio > _HOPELESS:
            break
    return ratio, f"over {number(ratio)}"
