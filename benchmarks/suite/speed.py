"""What each step costs on the five strips, in yardsticks, beside its target."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import five_strips
import screenwave as sw

from .effort import Effort
from .tables import at_most, duration, power, table
from .timing import HANKEL_VALUES, best_times, hankel_yardstick, lu_yardstick

_WAVENUMBERS = (10, 160, 10240, 1e6)
_FURTHER_WAVES = 20
_GROWTH_TARGET = 1.5

_SOLVE, _FAR_FIELD, _FIELD, _WAVE = (
    "assemble and solve",
    "far field, a direction",
    "field, a point",
    "each further incident wave",
)
_UNITS = {_SOLVE: "LU", _FAR_FIELD: "H", _FIELD: "H", _WAVE: "LU"}
_METHODS: dict[str, tuple[sw.Galerkin | sw.EdgeWaves, dict[str, float]]] = {
    "Galerkin, degree 5": (sw.Galerkin(5), {_SOLVE: 3, _FAR_FIELD: 10, _FIELD: 20, _WAVE: 0.1}),
    "EdgeWaves, tol 1e-10": (
        sw.EdgeWaves(1e-10),
        {_SOLVE: 0.15, _FAR_FIELD: 3, _FIELD: 4, _WAVE: 0.01},
    ),
}


@dataclass(frozen=True)
class _Step:
    """A call that does `count` of something."""

    call: Callable[[], object]
    count: int = 1


def measure(effort: Effort) -> str:
    steps: dict[object, _Step] = {
        "LU": _Step(lu_yardstick()),
        "H": _Step(hankel_yardstick(), HANKEL_VALUES),
    }
    for name, (method, _) in _METHODS.items():
        for k in _WAVENUMBERS:
            steps |= {(name, what, k): step for what, step in _steps(method, k, effort).items()}
    totals = best_times({key: step.call for key, step in steps.items()}, effort)
    seconds = {key: totals[key] / step.count for key, step in steps.items()}

    rows = []
    for name, (_, targets) in _METHODS.items():
        for what, target in targets.items():
            worst, k = max((seconds[name, what, k], k) for k in _WAVENUMBERS)
            unit = _UNITS[what]
            judged = at_most(worst / seconds[unit], target, unit)
            rows.append([name if what == _SOLVE else "", what, power(k), duration(worst), *judged])
            if what == _SOLVE:
                for label, at in (("that time", k), ("the time at k = 1e6", _WAVENUMBERS[-1])):
                    growth = seconds[name, what, at] / seconds[name, what, _WAVENUMBERS[0]]
                    judged = at_most(growth, _GROWTH_TARGET)
                    rows.append(["", f"{label}, over that at k = 10", "", "", *judged])
    header = ["method", "step", "worst k", "time", "measured", "target", ""]
    yardsticks = f"LU = {duration(seconds['LU'])}, H = {duration(seconds['H'])}."
    return f"{table(header, rows)}\n\n{yardsticks}"


def _steps(method: sw.Galerkin | sw.EdgeWaves, k: float, effort: Effort) -> dict[str, _Step]:
    screen = sw.Screen(five_strips.INTERVALS)
    wave = sw.PlaneWave(direction=five_strips.DIRECTION)
    solver = sw.Solver(screen, k=k, method=method)
    x, y = five_strips.RECTANGLE.filled(effort.points)
    theta = np.linspace(0, 2 * np.pi, effort.points)
    waves = [sw.PlaneWave(degrees=angle) for angle in np.linspace(-175, -5, _FURTHER_WAVES)]
    # Each evaluation starts from a new solution, so that what it sets up on first use is counted.
    return {
        _SOLVE: _Step(lambda: sw.solve(screen, wave, k=k, method=method)),
        _FAR_FIELD: _Step(lambda: solver.solve(wave).far_field(theta), theta.size),
        _FIELD: _Step(lambda: solver.solve(wave).field(x, y), x.size),
        _WAVE: _Step(lambda: [solver.solve(each) for each in waves], len(waves)),
    }
