"""Incident waves."""

from __future__ import annotations

import math
import numbers
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from .._base import _core
from .._base.angles import question_radians
from .._base.arguments import (
    complex_number,
    exactly_one,
    positive_number,
    real_number,
    real_pair,
    show_list,
    show_number,
)
from .._base.columns import POINTS
from .._base.quantities import DEGREES, LENGTH, RADIANS, VECTOR, has_unit


class _Summable:
    """The arithmetic of waves."""

    # NumPy's scalars then leave `z * wave` to `__rmul__`.
    __array_ufunc__ = None

    def __add__(self, other: Wave | int) -> Superposition:
        if isinstance(other, numbers.Number) and other == 0:  # with which `sum` begins
            return _sum_of(terms_of(self))
        if not isinstance(other, Wave):
            return NotImplemented
        return _sum_of(terms_of(self) + terms_of(other))

    __radd__ = __add__

    def __sub__(self, other: Wave) -> Superposition:
        return self + -other if isinstance(other, Wave) else NotImplemented

    def __rsub__(self, other: int) -> Superposition:
        return (-self).__add__(other)

    def __neg__(self) -> Superposition:
        return self * -1

    def __mul__(self, weight: complex) -> Superposition:
        return _sum_of(_weighted(weight, self))

    __rmul__ = __mul__

    def __truediv__(self, divisor: complex) -> Superposition:
        number = complex_number("a wave's divisor", divisor)
        if number == 0:
            raise ZeroDivisionError("a wave cannot be divided by zero")
        return self * (1 / number)


@dataclass(frozen=True, init=False, repr=False)
class PlaneWave(_Summable):
    """The wave exp(ik d·x), of unit amplitude and with phase zero at the origin.

    Give its direction of travel by exactly one keyword. The time factor is exp(−iωt).

    Args:
        degrees: Anticlockwise from +x, so that −90 travels straight down onto the line y = 0.
        radians: The same in radians.
        direction: A vector (dx, dy) of any length.

    Attributes:
        direction: The unit vector d.
        degrees: Its angle.

    Example:
        >>> sw.PlaneWave(degrees=-90).direction
        (0.0, -1.0)
        >>> sw.PlaneWave(direction=(1, -1)).degrees
        -45.0
    """

    direction: tuple[float, float]
    degrees: float = field(compare=False)
    _native: _core.PlaneWave = field(compare=False)
    _given: dict[str, Any] = field(compare=False)

    def __init__(
        self,
        *,
        degrees: float | None = None,
        radians: float | None = None,
        direction: ArrayLike | None = None,
    ) -> None:
        name = exactly_one(degrees=degrees, radians=radians, direction=direction)
        value: float | tuple[float, float]
        if name == "degrees":
            angle = value = real_number(name, degrees, DEGREES)
            native = _core.PlaneWave.from_degrees(value)
        elif name == "radians":
            value = real_number(name, radians, RADIANS)
            if not has_unit(radians):
                question_radians(name, value, "degrees")
            angle, native = math.degrees(value), _core.PlaneWave.from_radians(value)
        else:
            value = x, y = real_pair(name, direction, VECTOR, POINTS)
            angle, native = math.degrees(math.atan2(y, x)), _core.PlaneWave.from_direction(x, y)
        vars(self).update(
            direction=native.direction(), degrees=angle, _native=native, _given={name: value}
        )

    @property
    def radians(self) -> float:
        """The direction of travel in radians, anticlockwise from +x.

        Example:
            >>> sw.PlaneWave(degrees=180).radians == np.pi
            True
        """
        return float(self._given.get("radians", math.radians(self.degrees)))

    def __repr__(self) -> str:
        ((name, value),) = self._given.items()
        return f"PlaneWave({name}={value})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._given), ()


@dataclass(frozen=True)
class LineSource(_Summable):
    """The wave (i/4) H₀⁽¹⁾(kr) of a coherent line source, at the distance r from it.

    It may lie anywhere in the fluid or on the ground, but not on a strip or a wall. `Galerkin`
    does not solve for it.

    Args:
        x: Its position, in the geometry's unit of length.
        y: Likewise.

    Example:
        >>> barrier = sw.Screen([(-3, 3)], "hard").placed(degrees=90)
        >>> solution = sw.solve(barrier, sw.LineSource(-5, 0), frequency=500, speed=343)
        >>> print(f"{solution.insertion_loss(10, 0):.1f} dB")
        13.1 dB
    """

    x: float
    y: float

    def __post_init__(self) -> None:
        x, y = real_number("x", self.x, LENGTH), real_number("y", self.y, LENGTH)
        _core.LineSource(x, y)
        vars(self).update(x=x, y=y)

    @property
    def _native(self) -> _core.LineSource:
        return _core.LineSource(self.x, self.y)


@dataclass(frozen=True, init=False, repr=False)
class GaussianBeam(_Summable):
    """A beam that solves the wave equation exactly, and is 1 at its focus.

    There it falls off sideways like exp(−n²/waist²), to within 0.5/(k waist)². It is a sum of plane
    waves, so every method solves for it, on anything but a `Grating`. Give its direction of travel
    by exactly one keyword, as for a `PlaneWave`.

    Args:
        waist: The half-width at the focus, at which the amplitude is 1/e and the intensity 1/e².
        focus: The point (x, y).
        degrees: Anticlockwise from +x, so that −90 travels straight down.
        radians: The same in radians.
        direction: A vector (dx, dy) of any length.

    Attributes:
        waist: As given.
        focus: As given.
        direction: The unit vector along its axis.
        degrees: Its angle.

    Example:
        >>> beam = sw.GaussianBeam(waist=1, focus=(0, 0), degrees=-90)
        >>> knife = sw.solve(sw.Screen([(0, np.inf)]), beam, k=1e6)
        >>> np.round(abs(knife.field([-1, 1], -10)), 2)
        array([0.37, 0.  ])
    """

    waist: float
    focus: tuple[float, float]
    direction: tuple[float, float]
    degrees: float = field(compare=False)
    _native: _core.GaussianBeam = field(compare=False)
    _axis: PlaneWave = field(compare=False)

    def __init__(
        self,
        *,
        waist: float,
        focus: ArrayLike = (0.0, 0.0),
        degrees: float | None = None,
        radians: float | None = None,
        direction: ArrayLike | None = None,
    ) -> None:
        width = positive_number("waist", waist, LENGTH)
        point = real_pair("focus", focus, LENGTH, POINTS)
        axis = PlaneWave(degrees=degrees, radians=radians, direction=direction)
        vars(self).update(
            waist=width,
            focus=point,
            direction=axis.direction,
            degrees=axis.degrees,
            _native=_core.GaussianBeam(width, point, axis._native),
            _axis=axis,
        )

    @property
    def radians(self) -> float:
        """The direction of travel in radians, anticlockwise from +x.

        Example:
            >>> sw.GaussianBeam(waist=1, degrees=180).radians == np.pi
            True
        """
        return self._axis.radians

    def __repr__(self) -> str:
        ((name, value),) = self._axis._given.items()
        return f"GaussianBeam(waist={self.waist}, focus={self.focus}, {name}={value})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), waist=self.waist, focus=self.focus, **self._axis._given), ()


Single = PlaneWave | LineSource | GaussianBeam
Term = tuple[complex, Single]


@dataclass(frozen=True, init=False, repr=False)
class Superposition(_Summable):
    """A weighted sum of waves, which is a wave like any other: an array of sources, or a spectrum.

    Arithmetic on waves makes one: `a + b`, `a - b`, `2j * a`, `a / 2` and `sum(waves)`. The waves
    are coherent, so it is their complex amplitudes that add.

    Args:
        terms: One or more pairs (weight, wave), where the weight is a complex number.

    Attributes:
        terms: A tuple of pairs (weight, wave), none of which is itself a sum.

    Example:
        >>> sw.LineSource(0, 1) - 0.5j * sw.LineSource(0, 2)
        Superposition([(1, LineSource(x=0.0, y=1.0)), (-0.5j, LineSource(x=0.0, y=2.0))])
        >>> array = sum(np.exp(0.3j * n) * sw.LineSource(0.1 * n, 2) for n in range(8))
        >>> len(sw.solve(sw.Screen([(0, 1)]), array, k=30).wave.terms)
        8
    """

    terms: tuple[Term, ...]

    def __init__(self, terms: Iterable[tuple[complex, Wave]]) -> None:
        if not isinstance(terms, Iterable):
            raise TypeError(f"terms must be a list of (weight, wave), not {reprlib.repr(terms)}")
        flat: list[Term] = []
        for index, term in enumerate(terms):
            if not (
                isinstance(term, tuple | list) and len(term) == 2 and isinstance(term[1], Wave)
            ):
                raise TypeError(f"terms[{index}] must be a pair (weight, wave), not {term!r}")
            flat += _weighted(*term)
        if not flat:
            raise ValueError("terms is empty: a Superposition needs at least one wave")
        vars(self).update(terms=tuple(flat))

    @property
    def _native(self) -> _core.Superposition:
        return _core.Superposition([(weight, wave._native) for weight, wave in self.terms])

    def __repr__(self) -> str:
        shown = show_list(self.terms, lambda term: f"({show_number(term[0])}, {term[1]!r})")
        return f"{type(self).__name__}({shown})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.terms,)


Wave = Single | Superposition


def checked_wave(wave: object, name: str = "wave") -> Wave:
    if not isinstance(wave, Wave):
        raise TypeError(
            f"{name} must be a PlaneWave, a LineSource, a GaussianBeam or a sum of them, "
            f"not {reprlib.repr(wave)}"
        )
    return wave


def terms_of(wave: _Summable) -> tuple[Term, ...]:
    if isinstance(wave, Superposition):
        return wave.terms
    assert isinstance(wave, Single)
    return ((1 + 0j, wave),)


def _weighted(weight: object, wave: _Summable) -> tuple[Term, ...]:
    name = "a wave's weight"
    factor = complex_number(name, weight)
    return tuple((complex_number(name, factor * own), term) for own, term in terms_of(wave))


def _sum_of(terms: tuple[Term, ...]) -> Superposition:
    """From terms that are checked already, since `sum` would check each again and again."""
    total = object.__new__(Superposition)
    vars(total).update(terms=terms)
    return total
