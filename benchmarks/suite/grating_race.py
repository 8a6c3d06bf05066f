"""Error against time for a grating, beside RCWA, judged by the exact solution."""

from __future__ import annotations

import importlib.util
import math
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

import half_period
import screenwave as sw
from five_strips import Reals
from half_period import Boundary

from .contenders import EDGE_WAVES, GRCWA
from .effort import Effort
from .races import LESSER_SHARE, Run
from .tables import power
from .timing import best_time

# In wavelengths: 3 orders travel, and 41.
PERIODS = (1.5, 20.5)
BOUNDARIES: tuple[Boundary, ...] = ("soft", "hard")
_HARMONICS = (11, 21, 41, 81, 161, 321)


@dataclass(frozen=True)
class Entrant:
    """A solver on one kind of strip. `runs` gives one for each of its settings, at a period."""

    solver: str
    boundary: Boundary
    runs: Callable[[float, Boundary, Effort], Iterator[Run]]

    @property
    def name(self) -> str:
        return f"{self.solver}, {self.boundary}"


@dataclass(frozen=True)
class _Layer:
    """What stands in for a perfect strip in RCWA.

    Too weak a layer leaks, and too strong a one needs more harmonics than there are. So the best
    conductance, k × thickness × |permittivity − 1|, grows in proportion to their number.
    """

    kind: complex
    thickness: float
    conductance_a_harmonic: float


# Resistive, or a metal with a negative permittivity.
_LAYERS = [
    _Layer(kind, thickness, 2 ** (step / 2))
    for step, kind, thickness in product(range(-4, 9), (1j, -1 + 0.01j), (1e-4, 1e-3, 1e-2))
]
_REFINEMENTS = (2 ** (1 / 4), 2 ** (1 / 8))


def ours() -> list[Entrant]:
    return [Entrant(EDGE_WAVES, boundary, _edge_waves) for boundary in BOUNDARIES]


def rivals() -> list[Entrant]:
    """None, unless grcwa is installed."""
    entrants = [Entrant(GRCWA, boundary, _rcwa) for boundary in BOUNDARIES]
    return entrants if importlib.util.find_spec("grcwa") else []


def against_error(entrant: Entrant, effort: Effort) -> list[Run]:
    """The `size` of a run is its period."""
    return [run for period in PERIODS for run in entrant.runs(period, entrant.boundary, effort)]


def _timed(
    call: Callable[[], Reals], period: float, boundary: Boundary, setting: str, patience: float
) -> Run:
    seconds, found = best_time(call, patience)
    error = float(np.abs(found - half_period.efficiencies(period, boundary)).max())
    return Run(size=period, setting=setting, seconds=seconds, error=error)


def _edge_waves(period: float, boundary: Boundary, effort: Effort) -> Iterator[Run]:
    def efficiencies(tol: float) -> Reals:
        grating = sw.Grating([(-period / 4, period / 4)], period, boundary)
        orders = sw.solve(grating, sw.PlaneWave(degrees=-90), wavelength=1, tol=tol).orders
        return np.array([orders.reflectance, orders.transmittance])

    for tol in 10.0 ** -np.arange(2, 13):
        call = partial(efficiencies, tol)
        yield _timed(call, period, boundary, f"tol {power(tol)}", effort.patience)


def _rcwa(period: float, boundary: Boundary, effort: Effort) -> Iterator[Run]:
    """At each number of harmonics, the layer of least error. The search is not counted as time."""
    from rivals import grcwa_rcwa

    def attempt(harmonics: int, layer: _Layer) -> Run:
        contrast = harmonics * layer.conductance_a_harmonic / (2 * math.pi * layer.thickness)
        conductor = grcwa_rcwa.Conductor(layer.thickness, 1 + layer.kind * contrast)
        call = partial(grcwa_rcwa.efficiencies, period, boundary == "soft", harmonics, conductor)
        setting = (
            f"{harmonics} harmonics, {power(layer.thickness)} wavelengths thick, "
            f"permittivity {conductor.permittivity:.3g}"
        )
        return _timed(call, period, boundary, setting, 0)

    limit, layers = LESSER_SHARE * effort.longest, _LAYERS
    for harmonics in (count for count in _HARMONICS if count >= 2 * period):
        tried = _search(partial(attempt, harmonics), layers, limit)
        layers = sorted(tried, key=lambda layer: tried[layer]["error"])
        run = tried[layers[0]].copy()
        # The layer has little bearing on the time, so the other tries serve as repeats.
        run["seconds"] = min(each["seconds"] for each in tried.values())
        print(f"  {GRCWA}, {boundary}, at {period:g}: {run['setting']}", file=sys.stderr)
        yield run
        if run["seconds"] > limit / 5:
            break


def _search(
    attempt: Callable[[_Layer], Run], layers: list[_Layer], limit: float
) -> dict[_Layer, Run]:
    """Tries the layers in turn for `limit` seconds, then refines the conductance of the best."""
    tried: dict[_Layer, Run] = {}
    for layer in layers:
        tried[layer] = attempt(layer)
        if sum(run["seconds"] for run in tried.values()) > limit:
            break
    for factor in _REFINEMENTS:
        best = min(tried, key=lambda layer: tried[layer]["error"])
        for change in (factor, 1 / factor):
            near = replace(best, conductance_a_harmonic=change * best.conductance_a_harmonic)
            tried[near] = attempt(near)
    return tried
