"""What gratings, resistive strips, beams and derivatives cost, in yardsticks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

import five_strips
import screenwave as sw
from five_strips import Reals

from .effort import Effort
from .jobs import Complexes
from .tables import at_most, duration, number, power, table
from .timing import HANKEL_VALUES, best_times, hankel_yardstick, lu_yardstick

Rows = Iterator[list[str]]
Call = Callable[[], object]

# In wavelengths. At 2 the orders 1 and −3 of this wave graze the line, exactly.
PERIODS = (0.3, 1.7, 2, 20.3, 1000.3, 1e6 + 0.3)
_FINE_PERIODS = (0.1, 0.01)
OBLIQUE = sw.PlaneWave(direction=(0.5, -math.sqrt(0.75)))
_FURTHER_WAVES = [sw.PlaneWave(degrees=angle) for angle in np.linspace(-175, -5, 20)]
# A point far from a grating costs more as the period grows, so each of these has its row.
_FAR_PERIODS = (20.3, 1000.3)

_WAVENUMBERS = (10, 160, 10240, 1e6)
_PANELS_WAVENUMBERS = (10, 160)
_WAVE = sw.PlaneWave(direction=five_strips.DIRECTION)
_RESISTIVE = sw.Screen(five_strips.INTERVALS, sw.Sheet(conductance=2))
_TOL = 1e-8

BEAM = sw.GaussianBeam(waist=3, focus=(five_strips.SPAN / 2, 0), direction=five_strips.DIRECTION)
BEAM_K = 160

SLITS = np.array([(1.7 * n, 1.7 * n + 0.6 + 0.03 * n) for n in range(20)])
# The points behind the slits whose intensity is differentiated.
_SPOTS = {"1 point": np.array([16.0]), "50 points": np.linspace(15, 18, 50)}
_DEPTH = -10.0
_NUDGE = 1e-6


@dataclass(frozen=True)
class _Step:
    """A call that does `count` of something."""

    call: Call
    count: int = 1


@dataclass(frozen=True)
class _Times:
    """The seconds for one of each step in each case, and the yardsticks timed among them."""

    seconds: Mapping[str, Mapping[str, float]]
    yardsticks: Mapping[str, float]

    def row(self, step: str, unit: str, target: float | None = None) -> list[str]:
        """The step in its worst case."""
        worst, case = max((seconds, case) for case, seconds in self.seconds[step].items())
        ratio = worst / self.yardsticks[unit]
        judged = at_most(ratio, target, unit) if target else [f"{number(ratio)} {unit}", "", ""]
        return [step, case, duration(worst), *judged]

    def over(self, label: str, step: str, other: str, case: str) -> list[str]:
        seconds = self.seconds[step][case]
        return [label, case, duration(seconds), number(seconds / self.seconds[other][case]), "", ""]


def measure(effort: Effort) -> str:
    rows = [*_grating(effort), *_resistive(effort), *_beam(effort), *_gradient(effort)]
    return table(["", "case", "time", "measured", "target", ""], rows)


def _timed(cases: Mapping[str, Mapping[str, _Step]], effort: Effort) -> _Times:
    steps = {(name, case): step for case, each in cases.items() for name, step in each.items()}
    calls = {key: step.call for key, step in steps.items()}
    totals = best_times(calls | {("LU", ""): lu_yardstick(), ("H", ""): hankel_yardstick()}, effort)
    seconds: dict[str, dict[str, float]] = {}
    for (name, case), step in steps.items():
        seconds.setdefault(name, {})[case] = totals[name, case] / step.count
    return _Times(seconds, {"LU": totals["LU", ""], "H": totals["H", ""] / HANKEL_VALUES})


def _grating(effort: Effort) -> Rows:
    solve, angle = "grating, tol 1e-10: solve", "each further angle"
    order, near = "an order's amplitudes", "field, a point near the line"

    def far(period: float) -> str:
        return f"a point a period from the line, P = {number(period)}"

    def steps(grating: sw.Grating) -> dict[str, _Step]:
        solver = sw.Solver(grating, wavelength=1, tol=1e-10)
        index = np.arange(effort.points) - effort.points // 2
        x, y = five_strips.Rectangle(left=0, right=1, top=0.5).filled(effort.points // 5)
        x = grating.period * x
        # Each evaluation starts from a new solution, so that what it sets up is counted.
        found = {
            solve: _Step(partial(sw.solve, grating, OBLIQUE, wavelength=1, tol=1e-10)),
            angle: _Step(lambda: [*map(solver.solve, _FURTHER_WAVES)], len(_FURTHER_WAVES)),
            order: _Step(lambda: solver.solve(OBLIQUE).order(index), index.size),
            near: _Step(lambda: solver.solve(OBLIQUE).field(x, y), x.size),
        }
        if grating.period in _FAR_PERIODS:
            found[far(grating.period)] = _Step(
                lambda: solver.solve(OBLIQUE).field(x, y - grating.period), x.size
            )
        return found

    cases = {
        f"{boundary}, P = {power(period)}": steps(sw.Grating([(0, 0.4 * period)], period, boundary))
        for boundary in ("soft", "hard")
        for period in PERIODS
    }
    fine = {period: f"the same for P = {period}" for period in _FINE_PERIODS}
    for period, name in fine.items():
        for boundary in ("soft", "hard"):
            grating = sw.Grating([(0, 0.4 * period)], period, boundary)
            cases[f"{boundary}, P = {period}"] = {name: steps(grating)[solve]}
    times = _timed(cases, effort)
    for step in (solve, *fine.values()):
        yield times.row(step, "LU", 0.02)
    yield times.row(angle, "LU")
    for step in (order, near, *map(far, _FAR_PERIODS)):
        yield times.row(step, "H")


def _resistive(effort: Effort) -> Rows:
    solve, panels = "five resistive strips, tol 1e-8: solve", "by Panels"
    far_field, field = "far field, a direction", "field, a point"
    x, y = five_strips.RECTANGLE.filled(effort.points)
    theta = np.linspace(0, 2 * np.pi, effort.points)

    def steps(k: float) -> dict[str, _Step]:
        solver = sw.Solver(_RESISTIVE, k=k, method=sw.EdgeWaves(_TOL))
        found = {
            solve: _Step(partial(sw.solve, _RESISTIVE, _WAVE, k=k, method=sw.EdgeWaves(_TOL))),
            far_field: _Step(lambda: solver.solve(_WAVE).far_field(theta), theta.size),
            field: _Step(lambda: solver.solve(_WAVE).field(x, y), x.size),
        }
        if k in affordable:
            found[panels] = _Step(partial(sw.solve, _RESISTIVE, _WAVE, k=k, method=sw.Panels(_TOL)))
        return found

    wavelengths = {k: k * five_strips.SPAN / (2 * math.pi) for k in _PANELS_WAVENUMBERS}
    affordable = [k for k, count in wavelengths.items() if count <= effort.wavelengths]
    times = _timed({f"k = {power(k)}": steps(k) for k in _WAVENUMBERS}, effort)
    yield times.row(solve, "LU", 0.3)
    growth = times.seconds[solve]["k = 1e6"] / times.seconds[solve]["k = 10"]
    yield ["the time at k = 1e6, over that at k = 10", "", "", *at_most(growth, 1.5)]
    yield times.row(far_field, "H")
    yield times.row(field, "H")
    for case in times.seconds.get(panels, ()):
        yield times.over("the solve by Panels, over that by EdgeWaves", panels, solve, case)


def plane_waves(beam: sw.GaussianBeam, k: float) -> list[tuple[complex, sw.PlaneWave]]:
    """A beam of many wavelengths as weighted plane waves, to 1e-8 on the five strips.

    This is the trapezoidal rule in the angle. It repeats the beam sideways, so its step is the
    longest that keeps the copies off the strips.
    """
    width, decay = k * beam.waist, -math.log(_TOL)
    aside = five_strips.SPAN / 2 * abs(beam.direction[1]) + beam.waist * math.sqrt(decay)
    step = 2 * math.pi / (k * aside)
    last = math.floor(2 * math.sqrt(decay) / width / step)
    angles = step * np.arange(-last, last + 1)
    weights = np.exp(-((width * np.sin(angles / 2)) ** 2))
    waves = [sw.PlaneWave(radians=beam.radians + angle) for angle in angles]
    phases = np.exp(-1j * k * np.dot([wave.direction for wave in waves], beam.focus))
    return list(zip(phases * weights / weights.sum(), waves, strict=True))


def _beam(effort: Effort) -> Rows:
    solve, field = "a beam on five soft strips, tol 1e-8: solve", "field, a point"
    screen, terms = sw.Screen(five_strips.INTERVALS), plane_waves(BEAM, BEAM_K)
    x, y = five_strips.RECTANGLE.filled(effort.points // 5)

    def one_by_one() -> list[sw.Solution]:
        solver = sw.Solver(screen, k=BEAM_K, tol=_TOL)
        return [solver.solve(wave) for _, wave in terms]

    solver = sw.Solver(screen, k=BEAM_K, tol=_TOL)
    steps = {
        solve: _Step(partial(sw.solve, screen, BEAM, k=BEAM_K, tol=_TOL)),
        field: _Step(lambda: solver.solve(BEAM).field(x, y), x.size),
        "solves": _Step(one_by_one),
        "fields": _Step(lambda: [solver.solve(wave).field(x, y) for _, wave in terms], x.size),
    }
    case = f"k = {BEAM_K}"
    times = _timed({case: steps}, effort)
    yield times.row(solve, "LU")
    yield times.over(f"its {len(terms)} plane waves one by one, over that", "solves", solve, case)
    yield times.row(field, "H")
    yield times.over("the same wave by wave, over that", "fields", field, case)


def _lit(slits: Reals, x: Reals) -> tuple[sw.Solution, Complexes]:
    solution = sw.solve(sw.Aperture(slits), OBLIQUE, wavelength=1, tol=1e-10)
    return solution, solution.field(x, _DEPTH)


def gradient_by_weights(slits: Reals, x: Reals) -> Reals:
    """That of Σ|u|² over points behind the slits, by each of their ends."""
    solution, u = _lit(slits, x)
    return 2 * solution.sensitivity(x=x, y=_DEPTH, weights=u.conj()).real


def gradient_by_differences(slits: Reals, x: Reals) -> Reals:
    """The same by one-sided differences, which are the cheapest."""
    nudges = _NUDGE * np.eye(slits.size).reshape(-1, *slits.shape)
    here, *there = (np.sum(np.abs(_lit(slits + nudge, x)[1]) ** 2) for nudge in (0, *nudges))
    return np.reshape((np.array(there) - here) / _NUDGE, slits.shape)


def _gradient(effort: Effort) -> Rows:
    weights = f"{len(SLITS)} slits, tol 1e-10: solve and gradient by `weights=`"
    for case, x in _SPOTS.items():
        steps = {
            weights: _Step(partial(gradient_by_weights, SLITS, x)),
            "differences": _Step(partial(gradient_by_differences, SLITS, x)),
        }
        times = _timed({case: steps}, effort)
        yield times.row(weights, "LU")
        yield times.over("by finite differences, over that", "differences", weights, case)
