"""The solvers of strips, each as a ladder of settings from the cheapest to the most accurate."""

from __future__ import annotations

import importlib.metadata
import importlib.util
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import five_strips
import screenwave as sw
from rivals import chebyshev

from .jobs import Complexes, Job
from .tables import power

EDGE_WAVES, GALERKIN, CHEBYSHEV, NGSOLVE = "EdgeWaves", "Galerkin", "Chebyshev", "NGSolve"
CORNER_WAVES, PANELS, GRCWA = "CornerWaves", "Panels", "grcwa"
TEN_DIGITS = "EdgeWaves, tol 1e-10"

# These bound the density's error. Away from the strips the field's is far smaller.
_CHEBYSHEV_LADDER = [0.9, 0.5, 0.3, 0.1, 0.03, 1e-2, 3e-3, 1e-3, 1e-4]
# Order, k times the element size, refinements at a tip, absorption, elements across the layer.
# Orders 4 to 12 were tried, and 8 is the fastest for errors from 1e-3 to 1e-5.
FINITE_ELEMENT_LADDER = [
    (4, 3.5, 1, 6, 2),
    (6, 5.5, 2, 10, 2),
    (6, 4.5, 3, 15, 2),
    (8, 7.0, 3, 20, 2),
    (8, 6.0, 3, 20, 2),
    (8, 5.5, 4, 25, 3),
    (8, 5.0, 5, 35, 4),
    (8, 5.0, 5, 60, 7),
    (8, 4.0, 7, 60, 7),
    (10, 5.0, 9, 60, 7),
]


@dataclass(frozen=True)
class Rung:
    setting: str
    run: Callable[[Job], Complexes]


@dataclass(frozen=True)
class Contender:
    name: str
    ladder: list[Rung]


def ours() -> list[Contender]:
    def edge_waves(tol: float) -> Rung:
        return Rung(f"tol {power(tol)}", partial(run_ours, sw.EdgeWaves(tol)))

    degrees = [Rung(f"degree {p}", partial(run_ours, sw.Galerkin(p))) for p in range(13)]
    return [
        Contender(EDGE_WAVES, [edge_waves(10.0**-digits) for digits in range(2, 14)]),
        Contender(TEN_DIGITS, [edge_waves(1e-10)]),
        Contender(GALERKIN, degrees),
    ]


def rivals() -> list[Contender]:
    """NGSolve is among them if it is installed."""
    ladder = [Rung(f"tol {tol:g}", partial(run_chebyshev, tol)) for tol in _CHEBYSHEV_LADDER]
    found = [Contender(CHEBYSHEV, ladder)]
    if importlib.util.find_spec("ngsolve"):
        found.append(Contender(NGSOLVE, _finite_element_ladder()))
    return found


def rival_version(name: str) -> str:
    """Of an optional rival."""
    if importlib.util.find_spec(name.lower()):
        return f"{name} {importlib.metadata.version(name.lower())}."
    return f"{name} is not installed."


def run_ours(method: sw.Galerkin | sw.EdgeWaves, job: Job) -> Complexes:
    wave = sw.PlaneWave(direction=five_strips.DIRECTION)
    return sw.solve(sw.Screen(job.intervals), wave, k=job.k, method=method).field(*job.points)


def run_chebyshev(tol: float, job: Job) -> Complexes:
    wave = chebyshev.PlaneWave(*five_strips.DIRECTION)
    return chebyshev.solve(job.intervals, "soft", job.k, wave, tol=tol).field(*job.points)


def _finite_element_ladder() -> list[Rung]:
    from rivals import ngsolve_fem

    def run(settings: ngsolve_fem.Settings, job: Job) -> Complexes:
        walls = [((start, 0.0), (end, 0.0)) for start, end in job.intervals]
        window = ngsolve_fem.Window(job.rectangle.left, job.rectangle.right, job.rectangle.top)
        solution = ngsolve_fem.Solution(walls, job.k, five_strips.DIRECTION, window, settings)
        return solution.field(*job.points)

    ladder = [ngsolve_fem.Settings(*row) for row in FINITE_ELEMENT_LADDER]
    return [Rung(f"order {each.order}, kh {each.phase:g}", partial(run, each)) for each in ladder]
