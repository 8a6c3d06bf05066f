"""Incident waves."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arguments import exactly_one, real_number, real_pair


@dataclass(frozen=True, init=False, repr=False)
class PlaneWave:
    """The wave exp(i k d·x), given by exactly one of three keywords.

    Each is the direction of travel: an angle anticlockwise from +x, or a vector of any length.

    Attributes:
        direction: The unit vector d.
        degrees: Its angle.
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
            angle = value = real_number(name, degrees)
            native = _core.PlaneWave.from_degrees(value)
        elif name == "radians":
            value = real_number(name, radians)
            angle, native = math.degrees(value), _core.PlaneWave.from_radians(value)
        else:
            value = x, y = real_pair(name, direction)
            angle, native = math.degrees(math.atan2(y, x)), _core.PlaneWave.from_direction(x, y)
        vars(self).update(
            direction=native.direction(), degrees=angle, _native=native, _given={name: value}
        )

    @property
    def radians(self) -> float:
        """The angle of the direction of travel."""
        return float(self._given.get("radians", math.radians(self.degrees)))

    def __repr__(self) -> str:
        ((name, value),) = self._given.items()
        return f"PlaneWave({name}={value})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._given), ()


@dataclass(frozen=True)
class LineSource:
    """The wave (i/4) H₀(k r), where r is the distance from (x, y)."""

    x: float
    y: float

    def __post_init__(self) -> None:
        x, y = real_number("x", self.x), real_number("y", self.y)
        _core.LineSource(x, y)
        vars(self).update(x=x, y=y)

    @property
    def _native(self) -> _core.LineSource:
        return _core.LineSource(self.x, self.y)


Wave = PlaneWave | LineSource
