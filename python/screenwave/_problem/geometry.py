"""Strips on a line, openings in a wall, and strips that repeat for ever."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.arguments import (
    by_columns,
    positive_number,
    real_number,
    real_pair,
    show_list,
    whole_number,
)
from .._base.columns import INTERVALS, POINTS
from .._base.quantities import DEGREES, LENGTH, listed
from .materials import Boundary, checked_boundary, native_material

_HIGHEST_CANTOR_LEVEL = _core.MOST_INTERVALS.bit_length() - 1


@dataclass(frozen=True, init=False, repr=False)
class Geometry:
    """What a `Screen`, an `Aperture` and a `Grating` share."""

    kind: ClassVar[Literal["screen", "aperture", "grating"]]
    intervals: tuple[tuple[float, float], ...]
    boundary: Boundary
    origin: tuple[float, float]
    degrees: float
    _native: _core.Geometry = field(compare=False)

    def _take(self, intervals: ArrayLike, boundary: Boundary, period: float | None = None) -> None:
        boundary = checked_boundary("boundary", boundary)
        given = listed(intervals)
        ends = by_columns("intervals", given, INTERVALS)
        if ends.size and (ends.ndim != 2 or ends.shape[1] != 2):
            raise ValueError(
                "intervals must be a list of pairs (start, end), such as [(0, 1)], "
                f"not {reprlib.repr(given)}"
            )
        native = _core.Geometry(
            _core.Kind.aperture if self.kind == "aperture" else _core.Kind.screen,
            np.ascontiguousarray(ends, dtype=float).reshape(-1, 2),
            period,
        ).made_of(native_material(boundary))
        vars(self).update(
            intervals=tuple(native.intervals()),
            boundary=boundary,
            origin=(0.0, 0.0),
            degrees=0.0,
            _native=native,
        )

    def placed(self, *, origin: ArrayLike = (0.0, 0.0), degrees: float = 0.0) -> Self:
        """The same intervals on another line, such as one of a survey grid.

        Waves, points and angles stay in your own frame. The placement replaces any earlier one.

        Args:
            origin: The point (x, y) from which the intervals are measured.
            degrees: The direction in which they are measured, anticlockwise from +x. The line's
                upper side is on the left of it.

        Returns:
            A new geometry.

        Example:
            >>> sw.Screen([(0, 3)], "hard").placed(origin=(5, 0), degrees=90)  # upright at x = 5
            Screen([(0, 3)], boundary='hard').placed(origin=(5.0, 0.0), degrees=90.0)
        """
        point = real_pair("origin", origin, LENGTH, POINTS)
        angle = real_number("degrees", degrees, DEGREES)
        native = self._native.placed(point, _core.PlaneWave.from_degrees(angle).direction())
        moved = object.__new__(type(self))
        vars(moved).update(vars(self), origin=point, degrees=angle, _native=native)
        return moved

    @property
    def span(self) -> float:
        """The distance from the first finite end to the last.

        Example:
            >>> sw.Screen([(1, 2), (4, np.inf)]).span
            3.0
        """
        first, last = self._extent
        return last - first

    @property
    def _extent(self) -> tuple[float, float]:
        """The first and last finite ends."""
        (start, first_end), (last_start, end) = self.intervals[0], self.intervals[-1]
        return (
            start if math.isfinite(start) else first_end,
            end if math.isfinite(end) else last_start,
        )

    @property
    def _is_finite(self) -> bool:
        return math.isfinite(self.intervals[0][0]) and math.isfinite(self.intervals[-1][1])

    @property
    def _has_endless_wall(self) -> bool:
        """Whether a strip, or the wall round the openings, runs to infinity."""
        endless = math.isinf(self.intervals[0][0]), math.isinf(self.intervals[-1][1])
        return not all(endless) if self.kind == "aperture" else any(endless)

    def _to_plane(
        self, along: ArrayLike, across: ArrayLike = 0.0
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """(x, y) of points given along the line and across it, towards its upper side."""
        cosine, sine = _core.PlaneWave.from_degrees(self.degrees).direction()
        s, n = np.asarray(along, dtype=float), np.asarray(across, dtype=float)
        return self.origin[0] + (cosine * s - sine * n), self.origin[1] + (sine * s + cosine * n)

    def _to_line(
        self, x: ArrayLike, y: ArrayLike
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The inverse of `_to_plane`."""
        cosine, sine = _core.PlaneWave.from_degrees(self.degrees).direction()
        dx = np.asarray(x, dtype=float) - self.origin[0]
        dy = np.asarray(y, dtype=float) - self.origin[1]
        with np.errstate(invalid="ignore"):  # an infinite point gives NaN, at that point alone
            return np.asarray(cosine * dx + sine * dy), np.asarray(cosine * dy - sine * dx)

    def _boundaries(self) -> Iterator[Boundary]:
        yield self.boundary

    def _mapped(self, change: Callable[[Boundary], Boundary]) -> Geometry:
        boundary = change(self.boundary)
        changed = object.__new__(type(self))
        native = self._native.made_of(native_material(boundary))
        vars(changed).update(vars(self), boundary=boundary, _native=native)
        return changed

    def __repr__(self) -> str:
        shown = show_list(self.intervals, lambda ends: f"({ends[0]:.12g}, {ends[1]:.12g})")
        period = f"period={self.period:.12g}, " if isinstance(self, Grating) else ""
        text = f"{type(self).__name__}({shown}, {period}boundary={self.boundary!r})"
        if self.origin != (0, 0) or self.degrees != 0:
            text += f".placed(origin={self.origin}, degrees={self.degrees})"
        return text


@dataclass(frozen=True, init=False, repr=False)
class Unrepeated(Geometry):
    """What a `Screen` and an `Aperture` share."""

    def __init__(self, intervals: ArrayLike, boundary: Boundary) -> None:
        self._take(intervals, boundary)

    @classmethod
    def grating(
        cls, *, count: int, period: float, width: float, boundary: Boundary | None = None
    ) -> Self:
        """Equal intervals at equal distances, the first from 0. A `Grating` has no end to them.

        Args:
            count: How many, up to 100,000.
            period: The distance from the start of one to the start of the next.
            width: The length of each, less than `period`.
            boundary: As for the class. None means soft for a `Screen`, and hard for an `Aperture`.

        Returns:
            A geometry of this class.

        Example:
            >>> sw.Aperture.grating(count=3, period=2, width=0.5)
            Aperture([(0, 0.5), (2, 2.5), (4, 4.5)], boundary='hard')
        """
        count = whole_number("count", count)
        period, width = (
            positive_number("period", period, LENGTH),
            positive_number("width", width, LENGTH),
        )
        if not 1 <= count <= _core.MOST_INTERVALS:
            raise ValueError(
                f"count must be from 1 to the limit of {_core.MOST_INTERVALS} intervals, "
                f"not {count}; a Grating repeats for ever, at the cost of one period"
            )
        if width >= period:
            raise ValueError(f"width = {width} must be less than period = {period}")
        starts = period * np.arange(count)
        return cls._with(np.column_stack([starts, starts + width]), boundary)

    @classmethod
    def cantor(cls, *, level: int, length: float = 1.0, boundary: Boundary | None = None) -> Self:
        """A Cantor set: one interval, with its middle thirds removed again and again.

        Args:
            level: How many times, from 0 to 16. That leaves 2**level intervals.
            length: The first interval is (0, length).
            boundary: As for the class. None means soft for a `Screen`, and hard for an `Aperture`.

        Returns:
            A geometry of this class.

        Example:
            >>> sw.Screen.cantor(level=2, length=9)
            Screen([(0, 1), (2, 3), (6, 7), (8, 9)], boundary='soft')
        """
        level, length = whole_number("level", level), positive_number("length", length, LENGTH)
        if not 0 <= level <= _HIGHEST_CANTOR_LEVEL:
            raise ValueError(
                f"level must be from 0 to {_HIGHEST_CANTOR_LEVEL}, not {level}: there are "
                f"2**level intervals, and the limit is {_core.MOST_INTERVALS}"
            )
        starts = np.zeros(1)
        for power in range(level):
            starts = np.concatenate([starts, starts + 2 * 3**power])
        return cls._with(np.column_stack([starts, starts + 1]) / 3**level * length, boundary)

    @classmethod
    def _with(cls, ends: NDArray[Any], boundary: Boundary | None) -> Self:
        return cls(ends) if boundary is None else cls(ends, boundary)  # type: ignore[call-arg]

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), self.intervals, self.boundary, self.origin, self.degrees)


def _rebuild(
    kind: Callable[[ArrayLike, Boundary], Geometry],
    intervals: ArrayLike,
    boundary: Boundary,
    origin: ArrayLike,
    degrees: float,
) -> Geometry:
    return kind(intervals, boundary).placed(origin=origin, degrees=degrees)


@dataclass(frozen=True, init=False, repr=False)
class Screen(Unrepeated):
    """Thin strips on the line y = 0, or on another line once `placed`.

    Args:
        intervals: The (start, end) of each strip, in any order, or a table with those columns.
            They may not touch, and the outermost ends may be infinite. Lengths are in any one
            unit; k is in its inverse.
        boundary: "soft" for u = 0: pressure release, or a conductor with E along its edges.
            "hard" for ∂u/∂n = 0: a rigid panel, a breakwater, or a conductor with H along them.
            Or an `Impedance` on both faces, or a `Sheet`.

    Attributes:
        intervals: The pairs (start, end), in increasing order.
        boundary: "soft", "hard" or the material.
        kind: "screen".
        origin: The point (x, y) from which the intervals are measured; see `placed`.
        degrees: The direction in which they are measured, anticlockwise from +x.

    Example:
        >>> sw.Screen([(2.5, 6), (0, 2)], boundary="hard")
        Screen([(0, 2), (2.5, 6)], boundary='hard')
    """

    kind = "screen"

    def __init__(self, intervals: ArrayLike, boundary: Boundary = "soft") -> None:
        super().__init__(intervals, boundary)


@dataclass(frozen=True, init=False, repr=False)
class Aperture(Unrepeated):
    """Openings in a thin, infinite wall on the line y = 0, or on another line once `placed`.

    Args:
        intervals: The (start, end) of each opening, in any order, or a table with those columns.
            They may not touch, and the outermost ends may be infinite. Lengths are in any one
            unit; k is in its inverse.
        boundary: Of the wall. "hard" for ∂u/∂n = 0: rigid, a breakwater, or a conductor with H
            along its edges. "soft" for u = 0: pressure release, or a conductor with E along them.
            Or an `Impedance` on both faces, or a `Sheet`.

    Attributes:
        intervals: The pairs (start, end), in increasing order.
        boundary: "soft", "hard" or the material.
        kind: "aperture".
        origin: The point (x, y) from which the intervals are measured; see `placed`.
        degrees: The direction in which they are measured, anticlockwise from +x.

    Example:
        >>> sw.Aperture([(-75, 75)])  # a harbour entrance
        Aperture([(-75, 75)], boundary='hard')
    """

    kind = "aperture"

    def __init__(self, intervals: ArrayLike, boundary: Boundary = "hard") -> None:
        super().__init__(intervals, boundary)


@dataclass(frozen=True, init=False, repr=False)
class Grating(Geometry):
    """Thin strips that repeat for ever along the line y = 0, or along another once `placed`.

    It takes plane waves, and its `Solution` has `orders` in place of a far field.

    Args:
        intervals: The (start, end) of each strip of one period, in any order, or a table with
            those columns. They may start anywhere, but may not touch each other or the next
            period's.
        period: The distance after which they repeat, in the same unit. It is a length, unlike the
            `period` of a water wave that `solve` takes.
        boundary: "soft", "hard", an `Impedance` on both faces, or a `Sheet`, as for a `Screen`.

    Attributes:
        intervals: The pairs (start, end) of one period, in increasing order.
        period: As given.
        boundary: "soft", "hard" or the material.
        kind: "grating".
        origin: The point (x, y) from which the intervals are measured; see `placed`.
        degrees: The direction in which they are measured, anticlockwise from +x.

    Example:
        >>> grating = sw.Grating([(0, 0.5)], period=1, boundary="hard")
        >>> orders = sw.solve(grating, sw.PlaneWave(degrees=-90), wavelength=2).orders
        >>> print(f"{abs(orders.reflection[0]):.8f}")
        0.35979962
    """

    kind = "grating"
    period: float

    def __init__(self, intervals: ArrayLike, period: float, boundary: Boundary = "soft") -> None:
        vars(self).update(period=positive_number("period", period, LENGTH))
        self._take(intervals, boundary, self.period)

    def __reduce__(self) -> tuple[Any, ...]:
        placing = self.origin, self.degrees
        return _rebuild_grating, (type(self), self.intervals, self.period, self.boundary, *placing)


def _rebuild_grating(
    kind: type[Grating],
    intervals: ArrayLike,
    period: float,
    boundary: Boundary,
    origin: ArrayLike,
    degrees: float,
) -> Grating:
    return kind(intervals, period, boundary).placed(origin=origin, degrees=degrees)
