"""What a sweep computes at one frequency, and how those results make a dataset."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.angles import directions
from .._base.arguments import checked_points, coordinate, exactly_one, real_number
from .._base.quantities import DEGREES
from .._base.runtime import get_threads
from .._base.types import Reals
from .._files.labelled import Arrays
from .._problem.geometry import Geometry, checked_geometry
from .._problem.methods import Method
from .._problem.units import UNITS, resolve_wavenumbers
from .._problem.waves import LineSource, PlaneWave, Wave
from .._solving.solution import Solution
from .._solving.solver import Solver
from .near_field import fill_field

# The variables at one frequency, and under "warning" the first warning's text, or none.
Row = dict[str, NDArray[Any]]

# Solutions are made in batches, to share them among threads. One takes up to about this many bytes
# for each of its solver's unknowns, so many strips make for a small batch.
_BYTES_AN_UNKNOWN = 32
_BYTES_A_BATCH = 3e7
_MOST_IN_A_BATCH = 256


@dataclass(frozen=True)
class Frequencies:
    """Wavenumbers, and the terms in which the user gave them."""

    k: Reals
    name: str
    values: Reals
    constants: dict[str, float]

    @classmethod
    def given(cls, **keywords: Any) -> Self:
        """From the keywords of `resolve_wavenumbers`."""
        constants = {
            name: real_number(name, value, UNITS[name])
            for name in ("speed", "depth")
            if (value := keywords.pop(name, None)) is not None
        }
        name = exactly_one(**keywords)
        values = coordinate(name, keywords[name], UNITS[name])
        given: dict[str, Any] = {name: values} | constants
        return cls(resolve_wavenumbers(**given), name, values, constants)

    def describe(self, k: float) -> str:
        value = self.values[np.argmax(self.k == k)]
        return f"k = {k:.12g}" + ("" if self.name == "k" else f" ({self.name} = {value:.12g})")

    def coordinates(self) -> Arrays:
        named = {"k": self.k, "wavelength": 2 * np.pi / self.k, self.name: self.values}
        return {name: (("k",), values) for name, values in named.items()}


@dataclass(frozen=True)
class Plan:
    """Everything about a sweep but its frequencies. It is what travels to a worker."""

    geometry: Geometry
    method: Method
    waves: tuple[Wave, ...]
    theta: Reals | None
    points: Reals | None

    @classmethod
    def checked(
        cls,
        geometry: Geometry,
        method: Method,
        *,
        degrees: ArrayLike | None = None,
        sources: ArrayLike | None = None,
        theta: ArrayLike | None = None,
        theta_degrees: ArrayLike | None = None,
        points: ArrayLike | None = None,
    ) -> Self:
        waves: tuple[Wave, ...]
        exactly_one(degrees=degrees, sources=sources)
        if degrees is not None:
            waves = tuple(
                PlaneWave(degrees=angle) for angle in coordinate("degrees", degrees, DEGREES)
            )
        else:
            waves = tuple(LineSource(x, y) for x, y in checked_points("sources", sources))
        if theta is not None or theta_degrees is not None:
            name = "theta_degrees" if theta is None else "theta"
            theta = coordinate(name, directions(theta=theta, theta_degrees=theta_degrees))
        return cls(
            checked_geometry(geometry),
            method,
            waves,
            None if theta is None else np.asarray(theta),
            None if points is None else checked_points("points", points),
        )

    @property
    def wave_dimension(self) -> str:
        return "degrees" if isinstance(self.waves[0], PlaneWave) else "source"

    @property
    def power(self) -> str | None:
        """The name of the scattered or transmitted power.

        With an infinite end it is infinite, or for a line source has a cost that grows with k.
        """
        if not self.geometry._is_finite:
            return None
        return "transmission" if self.geometry.kind == "aperture" else "cross_section"

    def layout(self) -> dict[str, tuple[dict[str, int], type]]:
        """Each variable's sizes at one frequency, by dimension, and its type."""
        each = {self.wave_dimension: len(self.waves)}
        layout: dict[str, tuple[dict[str, int], type]] = {}
        if self.theta is not None:
            layout["far_field"] = each | {"theta": len(self.theta)}, complex
        if self.points is not None:
            layout["field"] = each | {"point": len(self.points)}, complex
            layout["insertion_loss"] = each | {"point": len(self.points)}, float
        if self.power is not None:
            layout[self.power] = each, float
        if self.wave_dimension == "degrees" and self.geometry._is_finite:
            layout["monostatic"] = each, complex
        return layout | {
            "error_estimate": (each, float),
            "unknowns": (each, int),
            "warned": (each, bool),
        }

    def allocate(self, *leading: int) -> Row:
        """Arrays for the variables, with further dimensions in front."""
        shapes = {n: ((*leading, *s.values()), t) for n, (s, t) in self.layout().items()}
        needed = sum(math.prod(shape) * np.dtype(kind).itemsize for shape, kind in shapes.values())
        advice = "sweep fewer frequencies, angles or points at a time"
        _core.require_memory(needed, "the results", advice)
        return {name: np.empty(shape, kind) for name, (shape, kind) in shapes.items()}

    def coordinates(self) -> Arrays:
        coordinates: Arrays = {}
        if angles := [wave.degrees for wave in self.waves if isinstance(wave, PlaneWave)]:
            coordinates["degrees"] = ("degrees",), np.array(angles)
        else:
            x, y = np.array([(w.x, w.y) for w in self.waves if isinstance(w, LineSource)]).T
            coordinates |= {"source_x": (("source",), x), "source_y": (("source",), y)}
        if self.theta is not None:
            coordinates["theta"] = ("theta",), self.theta
        if self.points is not None:
            x, y = self.points.T
            coordinates |= {"x": (("point",), x), "y": (("point",), y)}
        return coordinates

    def solve_frequency(self, k: float) -> Row:
        return self.measure(self._solutions(Solver(self.geometry, k=k, method=self.method)))

    def measure(self, solutions: Iterable[Solution]) -> Row:
        """The row for the solutions of `waves` at one frequency."""
        row, warning = self.allocate(), ""
        for index, solution in enumerate(solutions):
            with _naming(solution.wave):
                shortfall = self._record(solution, row, index)
            if shortfall and not warning:
                warning = f"for {solution.wave!r}, {shortfall}"
        return row | {"warning": np.array(warning)}

    def _solutions(self, solver: Solver) -> Iterator[Solution]:
        affordable = int(_BYTES_A_BATCH / (_BYTES_AN_UNKNOWN * max(solver.unknowns, 1)))
        size = get_threads() * max(min(affordable, _MOST_IN_A_BATCH) // get_threads(), 1)
        for first in range(0, len(self.waves), size):
            waves = self.waves[first : first + size]
            try:
                solutions = solver._solve_quietly(waves)
            except MemoryError:
                raise
            except ValueError:
                for wave in waves:  # one at a time, to learn which it was
                    with _naming(wave):
                        solver._solve_quietly([wave])
                raise
            # Each goes as soon as it is measured, with whatever that has made it compute.
            solutions.reverse()
            while solutions:
                yield solutions.pop()

    def _record(self, solution: Solution, row: Row, index: int) -> str | None:
        """Writes one wave's results. Warnings are returned, since a worker's would be lost."""
        shortfall = solution._shortfall
        if self.theta is not None:
            solution._native.far_field(self.theta, row["far_field"][index])
        if self.points is not None:
            x, y = self.points.T
            outputs = row["field"][index], row["insertion_loss"][index]
            shortfall = fill_field(solution, x, y, *outputs) or shortfall
        if power := self.power:
            row[power][index] = getattr(solution, power)
        if "monostatic" in row:
            row["monostatic"][index] = solution._native.monostatic()
        row["error_estimate"][index] = solution.error_estimate
        row["unknowns"][index] = solution.unknowns
        row["warned"][index] = shortfall is not None
        return shortfall


@contextlib.contextmanager
def _naming(wave: Wave) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except ValueError as error:
        raise ValueError(f"for {wave!r}, {error}") from error
