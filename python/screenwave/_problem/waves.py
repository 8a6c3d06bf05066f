"""Incident waves."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from .._base import _core
from .._base.angles import question_radians
from .._base.arguments import exactly_one, real_number, real_pair
from .._base.columns import POINTS
from .._base.quantities import DEGREES, LENGTH, RADIANS, VECTOR, has_unit


@dataclass(frozen=True, init=False, repr=False)
class PlaneWave:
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
class LineSource:
    """The wave (i/4) H₀⁽¹⁾(kr) of a coherent line source, at the distance r from it.

    It may lie anywhere off the strips or the wall. `EdgeWaves` solves for it.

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


Wave = PlaneWave | LineSource
