"""What a sweep computes at one frequency, and how those results make a dataset."""

from __future__ import annotations

import contextlib
import math
import reprlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.angles import directions
from .._base.arguments import checked_points, coordinate, exactly_one
from .._base.quantities import DEGREES
from .._base.runtime import get_threads
from .._base.types import Reals
from .._files.labelled import Arrays
from .._problem.any_geometry import AnyGeometry, is_finite, is_perfect_line, parts_of
from .._problem.geometry import Aperture, Geometry, Grating
from .._problem.methods import Method, Panels
from .._problem.parts import Wall
from .._problem.waves import GaussianBeam, LineSource, PlaneWave, Wave, checked_wave, terms_of
from .._solving.solution import Solution, _solve_again
from .._solving.solver import Solver
from .near_field import fill_field
from .orders import BY_ORDER, orders_to_sweep

# The variables at one frequency, and under "warning" the first warning's text, or none.
Row = dict[str, NDArray[Any]]

Shape = TypeVar("Shape", bound=AnyGeometry, covariant=True)

# The variables that a solution, or a grating's orders, has as attributes.
_ATTRIBUTES = tuple(
    dict.fromkeys(("cross_section", "transmission", "absorption", "absorptance", *BY_ORDER))
)

# Solutions are made in batches, to share them among threads. One takes up to about this many bytes
# for each of its solver's unknowns, so many strips make for a small batch.
_BYTES_AN_UNKNOWN = 32
_BYTES_A_BATCH = 3e7
_MOST_IN_A_BATCH = 256


@dataclass(frozen=True)
class Plan(Generic[Shape]):
    """Everything about a sweep but its frequencies. It is what travels to a worker.

    Attributes:
        orders: The indices of a grating's orders.
        differentiated: Which of "far_field" and "field" get derivatives by the intervals' ends.
    """

    geometry: Shape
    method: Method
    waves: tuple[Wave, ...]
    theta: Reals | None
    points: Reals | None
    wave_dimension: str
    orders: NDArray[np.int64] | None = None
    differentiated: tuple[str, ...] = ()

    @classmethod
    def checked(
        cls,
        geometry: Shape,  # type: ignore[misc]
        method: Method,
        *,
        k: Reals,
        degrees: ArrayLike | None = None,
        sources: ArrayLike | None = None,
        waves: Iterable[Wave] | Wave | None = None,
        theta: ArrayLike | None = None,
        theta_degrees: ArrayLike | None = None,
        points: ArrayLike | None = None,
        orders: ArrayLike | None = None,
    ) -> Self:
        listed: tuple[Wave, ...]
        exactly_one(degrees=degrees, sources=sources, waves=waves)
        if degrees is not None:
            angles = coordinate("degrees", degrees, DEGREES)
            dimension, listed = "degrees", tuple(PlaneWave(degrees=angle) for angle in angles)
        elif sources is not None:
            places = checked_points("sources", sources)
            dimension, listed = "source", tuple(LineSource(x, y) for x, y in places)
        else:
            dimension, listed = "wave", _checked_waves(waves)
        if theta is not None or theta_degrees is not None:
            name = "theta_degrees" if theta is None else "theta"
            if isinstance(geometry, Grating):
                raise ValueError(
                    f"{name} asks for a far field, and a grating that repeats for ever has orders "
                    "in place of one; leave it out"
                )
            theta = coordinate(name, directions(theta=theta, theta_degrees=theta_degrees))
        indices = None
        if isinstance(geometry, Grating):
            indices = orders_to_sweep(geometry, listed, k, orders)
            if indices is None and points is None:
                raise ValueError(
                    "a sum of waves has no orders; sweep its terms apart, or give points"
                )
        elif orders is not None:
            raise ValueError(
                "orders belong to a Grating, which repeats for ever; for the far field of anything "
                "else, give theta_degrees"
            )
        return cls(
            geometry,
            method,
            listed,
            None if theta is None else np.asarray(theta),
            None if points is None else checked_points("points", points),
            dimension,
            indices,
        )

    @property
    def power(self) -> str | None:
        """The name of the scattered or transmitted power.

        With an infinite end it is infinite, or for a line source has a cost that grows with k.
        """
        geometry = self.geometry
        if not _has_ends(geometry):
            return None
        if not isinstance(geometry, Aperture):
            return "cross_section"
        return "transmission" if all(_has_transmission(geometry, w) for w in self.waves) else None

    @property
    def has_absorption(self) -> bool:
        """An infinite end with a material takes a finite power only from line sources."""
        if is_perfect_line(self.geometry) or isinstance(self.geometry, Aperture | Grating):
            return False
        terms = (term for wave in self.waves for _, term in terms_of(wave))
        return not _has_endless_material(self.geometry) or all(
            isinstance(term, LineSource) for term in terms
        )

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
        if self.has_absorption:
            layout["absorption"] = each, float
        if self.wave_dimension == "degrees" and _has_ends(self.geometry):
            layout["monostatic"] = each, complex
        if self.orders is not None:
            layout |= {n: (each | {"order": len(self.orders)}, t) for n, t in BY_ORDER.items()}
            layout["absorptance"] = each, float
        for name in self.differentiated:
            layout[f"{name}_sensitivity"] = layout[name][0] | {"end": self._ends.size}, complex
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
        advice += ", or fewer orders" * (self.orders is not None)
        _core.require_memory(needed, "the results", advice)
        return {name: np.empty(shape, kind) for name, (shape, kind) in shapes.items()}

    def coordinates(self) -> Arrays:
        coordinates: Arrays = {}
        if self.wave_dimension == "degrees":
            angles = [wave.degrees for wave in self.waves if isinstance(wave, PlaneWave)]
            coordinates["degrees"] = ("degrees",), np.array(angles)
        elif self.wave_dimension == "source":
            x, y = np.array([(w.x, w.y) for w in self.waves if isinstance(w, LineSource)]).T
            coordinates |= {"source_x": (("source",), x), "source_y": (("source",), y)}
        elif len(beams := [w for w in self.waves if isinstance(w, GaussianBeam)]) == len(
            self.waves
        ):
            columns = np.array([(beam.degrees, beam.waist, *beam.focus) for beam in beams]).T
            names = "degrees", "waist", "focus_x", "focus_y"
            coordinates |= {n: (("wave",), each) for n, each in zip(names, columns, strict=True)}
        if self.theta is not None:
            coordinates["theta"] = ("theta",), self.theta
        if self.points is not None:
            x, y = self.points.T
            coordinates |= {"x": (("point",), x), "y": (("point",), y)}
        if self.orders is not None:
            coordinates["order"] = ("order",), self.orders
        if self.differentiated:
            ends = self._ends
            coordinates["interval"] = ("end",), np.arange(ends.size) // 2
            coordinates["side"] = ("end",), np.resize(["start", "end"], ends.size)
            coordinates["position"] = ("end",), ends
        return coordinates

    @property
    def _ends(self) -> Reals:
        assert isinstance(self.geometry, Geometry)
        return np.ravel(self.geometry.intervals)

    def solve_frequency(self, k: float) -> Row:
        if isinstance(self.method, Panels) and len(self.waves) == 1:
            # A Solver would first factor what most waves need, which may not be what this one does.
            with _naming(self.waves[0]):
                solution = _solve_again(self.geometry, self.waves[0], k, self.method)
            return self.measure([solution])
        return self.measure(self._solutions(Solver(self.geometry, k=k, method=self.method)))

    def solve_case(self: Plan[AnyGeometry], case: tuple[float, AnyGeometry]) -> Row:
        """`solve_frequency`, for a geometry that has its own materials at that k."""
        k, geometry = case
        return replace(self, geometry=geometry).solve_frequency(k)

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
        for name in self.differentiated:
            where: Any = [self.theta] if name == "far_field" else np.asarray(self.points).T
            derivatives = row[f"{name}_sensitivity"][index]
            places = [np.ascontiguousarray(each) for each in where]
            shortfall = solution._native.sensitivity(places, None, derivatives) or shortfall
        source = solution if self.orders is None else solution.order(self.orders)
        for name in _ATTRIBUTES:
            if name in row:
                row[name][index] = getattr(source, name)
        if "monostatic" in row:
            row["monostatic"][index] = solution._native.monostatic()
        row["error_estimate"][index] = solution.error_estimate
        row["unknowns"][index] = solution.unknowns
        row["warned"][index] = shortfall is not None
        return shortfall


def _has_ends(geometry: AnyGeometry) -> bool:
    return is_finite(geometry) and not isinstance(geometry, Grating)


def _has_transmission(aperture: Aperture, wave: Wave) -> bool:
    """A sum has none, and with a material neither has a source that lies in an opening."""
    (weight, first), *others = terms_of(wave)
    is_inside = isinstance(first, LineSource) and aperture._to_line(first.x, first.y)[1] == 0
    return not others and weight != 0 and (is_perfect_line(aperture) or not is_inside)


def _has_endless_material(geometry: AnyGeometry) -> bool:
    """Whether anything but a soft or hard wall runs to infinity."""
    if isinstance(geometry, Geometry):
        return geometry._has_endless_wall and not is_perfect_line(geometry)
    endless = [part for part in parts_of(geometry) if isinstance(part, Wall) and part.infinite]
    return any(not isinstance(each, str) for wall in endless for each in wall._boundaries())


def _checked_waves(waves: object) -> tuple[Wave, ...]:
    if isinstance(waves, Wave):
        return (waves,)
    if not isinstance(waves, Iterable):
        raise TypeError(f"waves must be a wave or a list of waves, not {reprlib.repr(waves)}")
    listed = tuple(checked_wave(wave, f"waves[{index}]") for index, wave in enumerate(waves))
    if not listed:
        raise ValueError("waves is empty: give at least one")
    return listed


@contextlib.contextmanager
def _naming(wave: Wave) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except ValueError as error:
        raise ValueError(f"for {wave!r}, {error}") from error
