"""The directions from which a sea can reach a scene."""

from __future__ import annotations

import math
from typing import NamedTuple, Self

import numpy as np

from .._base import _core
from .._problem.layout import Layout
from ._sea import State

# A sea this close to a wall runs along it. The rounding of 270 − b must not choose its side.
GRAZING_DEGREES = 1e-9


class Sector(NamedTuple):
    """Directions of travel, in radians.

    Attributes:
        is_in_doubt: Whether the sea runs along an infinite wall, so that it could be on either
            side.
    """

    start: float
    width: float
    is_in_doubt: bool = False

    @classmethod
    def of(cls, scene: _core.Scene, sea: State, *, has_ground: bool) -> Self:
        """Between the infinite walls on each side of the main direction. One alone counts twice."""
        ends, _, _, is_endless = Layout.of(scene)
        inwards = (ends[:, ::-1] - ends)[is_endless]
        walls = np.degrees(np.arctan2(inwards[:, 1], inwards[:, 0])).tolist()
        if has_ground:
            if GRAZING_DEGREES < sea.degrees % 360 < 180 - GRAZING_DEGREES:
                raise ValueError(
                    f"the sea comes from the bearing {sea.bearing:g}°, which is from behind the "
                    "ground; the water is y > 0, so waves must travel towards −y"
                )
            walls += [0.0, 180.0]
        if not walls:
            return cls(0.0, math.tau)
        walls += [walls[0] + 180] * (len(walls) == 1)

        def beside(turn: float) -> tuple[float, float]:
            behind = (sea.degrees + turn - np.array(walls)) % 360
            wall = behind.argmin()
            return walls[wall], float(360 - behind.max() + behind[wall])

        sides = [beside(turn * GRAZING_DEGREES) for turn in (-1, 1)]
        if has_ground:
            sides = [side for side in sides if (side[0] + side[1] / 2) % 360 > 180]
        start, width = max(sides, key=lambda side: round(side[1], 6))
        is_in_doubt = sides[0] != sides[-1] and round(sides[0][1] - sides[-1][1]) == 0
        return cls(math.radians(start), math.radians(width), is_in_doubt)
