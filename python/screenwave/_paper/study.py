"""The paper's measurements: errors against degree 7 on the strips, around them and far away."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from .._base.types import Complexes
from .._problem.methods import Galerkin
from .._solving.solution import Solution
from .._solving.solver import Solver
from .setup import FIVE_STRIPS, REFERENCE_DEGREE, TABLE_DEGREE, WAVES, circle, rectangle

# The fastest of these is kept, since other work on the machine only ever adds time.
_TIMINGS = 3


@dataclass(frozen=True)
class Plan:
    """The wavenumbers of each table and figure, and the numbers of samples: the paper's own."""

    table1: tuple[int, ...] = tuple(10 * 2**n for n in range(11))
    table2: tuple[int, ...] = tuple(10 * 2**n for n in range(9))
    fields: tuple[int, ...] = (5, 20)
    boundary_solutions: tuple[int, ...] = (10, 2560)
    # The paper's text does not list these, nor those of its condition numbers.
    boundary_errors: tuple[int, ...] = (10, 40, 160, 640, 2560)
    domain_errors: tuple[int, ...] = (10, 40, 160, 640)
    far_field: int = 1280
    far_field_errors: tuple[int, ...] = (20, 80, 320, 1280)
    strip_points: int = 500_000
    rectangle_points: int = 89_600
    angles: int = 50_000

    @property
    def wavenumbers(self) -> list[int]:
        curves = self.boundary_errors + self.domain_errors + self.far_field_errors
        return sorted({*self.table1, *self.table2, *curves})


@dataclass(frozen=True)
class Errors:
    """The size of the reference solution, and of each degree's difference from it."""

    size: float
    by_degree: dict[int, float]


@dataclass
class Study:
    """What has been measured. Errors are found by (incidence, k), the rest by k."""

    boundary: dict[tuple[str, int], Errors] = field(default_factory=dict)
    domain: dict[tuple[str, int], Errors] = field(default_factory=dict)
    far_field: dict[tuple[str, int], Errors] = field(default_factory=dict)
    forward_peak: dict[tuple[str, int], float] = field(default_factory=dict)
    condition_numbers: dict[int, dict[int, float]] = field(default_factory=dict)
    seconds: dict[tuple[str, int], float] = field(default_factory=dict)
    unknowns: int = 0

    def measure(self, plan: Plan, k: int) -> None:
        """Adds all that the plan asks for at one wavenumber."""
        on_strips = _degrees(k, table=plan.table1, figure=plan.boundary_errors)
        around = _degrees(k, table=(), figure=plan.domain_errors)
        far_away = _degrees(k, table=plan.table2, figure=plan.far_field_errors)
        solvers = {
            degree: Solver(FIVE_STRIPS, k=k, method=Galerkin(degree))
            for degree in {*on_strips, *around, *far_away, TABLE_DEGREE, REFERENCE_DEGREE}
        }
        self.unknowns = solvers[TABLE_DEGREE].unknowns
        conditioned = [*on_strips, REFERENCE_DEGREE] if k in plan.boundary_errors else on_strips
        self.condition_numbers[k] = {p: solvers[p].condition_number for p in conditioned}

        x, y = rectangle(plan.rectangle_points)
        for incidence, wave in WAVES.items():
            key = incidence, k
            # The low degrees cannot resolve a tip, as the study is there to show.
            solutions = {
                degree: solver._solve_quietly([wave])[0] for degree, solver in solvers.items()
            }
            reference = solutions[REFERENCE_DEGREE]
            if on_strips:
                distances = {p: reference.energy_distance(solutions[p]) for p in on_strips}
                self.boundary[key] = Errors(reference.energy_norm(), distances)
            if around:
                self.domain[key] = _errors(solutions, around, partial(Solution.field, x=x, y=y))
            if far_away:
                sample = partial(Solution.far_field, theta=circle(wave, plan.angles))
                self.far_field[key] = _errors(solutions, far_away, sample)
                self.forward_peak[key] = float(abs(reference.far_field(wave.radians)))

    def time(self, plan: Plan) -> None:
        """Times assembly and solution. Taking the rows in turns spreads any disturbance evenly."""
        for incidence, k in _rounds(plan):
            start = time.perf_counter()
            Solver(FIVE_STRIPS, k=k, method=Galerkin(TABLE_DEGREE)).solve(WAVES[incidence])
            seconds = time.perf_counter() - start
            self.seconds[incidence, k] = min(seconds, self.seconds.get((incidence, k), seconds))


def _rounds(plan: Plan) -> Iterator[tuple[str, int]]:
    return ((incidence, k) for _ in range(_TIMINGS) for incidence in WAVES for k in plan.table1)


def _degrees(k: int, *, table: tuple[int, ...], figure: tuple[int, ...]) -> list[int]:
    if k in figure:
        return list(range(REFERENCE_DEGREE))
    return [TABLE_DEGREE] if k in table else []


def _errors(
    solutions: dict[int, Solution], degrees: list[int], sample: Callable[[Solution], Complexes]
) -> Errors:
    exact = sample(solutions[REFERENCE_DEGREE])
    largest = {p: float(np.abs(sample(solutions[p]) - exact).max()) for p in degrees}
    return Errors(float(np.abs(exact).max()), largest)
