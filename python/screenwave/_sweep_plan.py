"""What a sweep computes at one frequency, and how those results make a dataset."""

from __future__ import annotations

import contextlib
import math
import os
import reprlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import exactly_one, real_array, real_number
from ._geometry import Geometry, checked_geometry
from ._labelled import Arrays
from ._methods import Method
from ._near_field import coordinate, fill_field
from ._solution import Solution
from ._solver import Solver
from ._types import Reals
from ._units import resolve_wavenumbers
from ._waves import LineSource, PlaneWave, Wave

# The variables at one frequency, and under "warning" the first warning's text, or none.
Row = dict[str, NDArray[Any]]

# A solution takes memory in proportion to the strips, so only this many exist at once.
_WAVES_AT_ONCE = 256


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
        k = resolve_wavenumbers(**keywords)
        present = {name: value for name, value in keywords.items() if value is not None}
        constants: dict[str, float] = {
            name: real_number(name, present.pop(name))
            for name in ("speed", "depth")
            if name in present
        }
        ((name, value),) = present.items()
        return cls(np.array(k, ndmin=1), name, coordinate(name, value), constants)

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
        points: ArrayLike | None = None,
    ) -> Self:
        waves: tuple[Wave, ...]
        exactly_one(degrees=degrees, sources=sources)
        if degrees is not None:
            waves = tuple(PlaneWave(degrees=angle) for angle in coordinate("degrees", degrees))
        else:
            waves = tuple(LineSource(x, y) for x, y in checked_pairs("sources", sources))
        return cls(
            checked_geometry(geometry),
            method,
            waves,
            None if theta is None else coordinate("theta", theta),
            None if points is None else checked_pairs("points", points),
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
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        if needed > memory:
            raise ValueError(
                f"the results would take {needed / 1e9:.3g} GB, and this machine has "
                f"{memory / 1e9:.3g} GB; sweep fewer frequencies, angles or points at a time"
            )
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
        for first in range(0, len(self.waves), _WAVES_AT_ONCE):
            waves = self.waves[first : first + _WAVES_AT_ONCE]
            try:
                solutions = solver._solve_quietly(waves)
            except ValueError:
                for wave in waves:  # one at a time, to learn which it was
                    with _naming(wave):
                        solver._solve_quietly([wave])
                raise
            yield from solutions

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
    except ValueError as error:
        raise ValueError(f"for {wave!r}, {error}") from error


def checked_pairs(name: str, value: object) -> Reals:
    """Rows (x, y), stored by columns so that each coordinate is contiguous."""
    array = np.array(real_array(name, value), dtype=float, order="F", ndmin=2)
    if array.ndim != 2 or array.shape[1] != 2 or array.size == 0:
        raise ValueError(f"{name} must be a list of pairs (x, y), not {reprlib.repr(value)}")
    bad = ~np.isfinite(array).all(axis=1)
    if bad.any():
        raise ValueError(f"{name} must be finite, not {tuple(array[bad][0].tolist())}")
    return array
