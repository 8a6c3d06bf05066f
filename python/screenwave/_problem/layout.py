"""A scene as the library has tidied it: segments that meet only at their ends, and the fluid."""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from .._base import _core
from .._base.types import Reals


class Layout(NamedTuple):
    """Arrays with a row for each segment. A solid's face has the fluid on its left.

    Attributes:
        ends: By (segment, end, coordinate).
        is_lined: Whether its left, and its right, is an impedance.
        is_endless: Whether it runs on past its start, and past its end.
    """

    ends: Reals
    is_lined: NDArray[np.bool_]
    is_sheet: NDArray[np.bool_]
    is_endless: NDArray[np.bool_]

    @classmethod
    def of(cls, scene: _core.Scene) -> Self:
        rows = np.array(scene.segments(), dtype=float).reshape(-1, 9)
        return cls(rows[:, :4].reshape(-1, 2, 2), rows[:, 4:6] > 0, rows[:, 6] > 0, rows[:, 7:] > 0)

    def ends_beyond(self, points: Reals) -> Reals:
        """`ends`, with those that are endless moved out past the box round these points."""
        ends = self.ends.copy()
        outwards = (ends - ends[:, ::-1])[self.is_endless]
        reach = diameter(np.concatenate([points, ends[self.is_endless]]))
        ends[self.is_endless] += reach * outwards / np.hypot(*outwards.T)[:, None]
        return ends


def is_fluid(scene: _core.Scene, points: Reals) -> NDArray[np.bool_]:
    """For finite points, whose last axis is (x, y). One on a face is in the fluid."""
    x, y = np.ascontiguousarray(np.reshape(points, (-1, 2)).T)
    fluid = np.empty(x.size, dtype=bool)
    scene.is_fluid(x, y, fluid)
    return fluid.reshape(points.shape[:-1])


def diameter(points: Reals) -> float:
    """The diagonal of the box that holds them. Their last axis is (x, y)."""
    return float(np.hypot(*np.ptp(points.reshape(-1, 2), axis=0))) if points.size else 0.0
