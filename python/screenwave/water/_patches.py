"""Filling in a costly, smooth function at many points from its values at few.

A random sea leaves no pattern finer than the distance to the nearest edge, except for standing
waves close to a wall. So the points are sorted into boxes that small, and in each the function is
interpolated on a Chebyshev grid. A box whose highest coefficients are not small is split, and one
with few points is evaluated point by point.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from .._base.types import Reals
from .._problem.proximity import feet

Indices = NDArray[np.intp]
Function = Callable[[Reals, Reals], Reals]

_DEGREE = 6
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
# Takes values at the nodes to the part of them that the two highest degrees carry.
_TO_TAIL = chebyshev.chebvander(_NODES, _DEGREE)[:, -2:] @ _TO_COEFFICIENTS[-2:]
# A box may be this many times as long as its distance from what is not smooth.
_SIZE_OVER_DISTANCE = 2.0
# A grid must stand for this many points a node, since it may fail and be wasted.
_POINTS_TO_A_NODE = 1.3
# Standing waves fade within a few wavelengths. A box on the line is at most this many high.
_HEIGHT_ON_THE_LINE = 0.25


@dataclass(frozen=True)
class _Box:
    """Some of the points, and the smallest rectangle that holds them."""

    members: Indices
    points: Reals  # (2, count)
    low: Reals
    high: Reals

    @classmethod
    def around(cls, members: Indices, points: Reals) -> _Box:
        return cls(members, points, points.min(axis=1), points.max(axis=1))

    def halves(self, axis: int) -> list[_Box]:
        middle = self.low[axis] / 2 + self.high[axis] / 2
        # Between neighbouring floats the middle rounds to an end.
        first = self.points[axis] < max(middle, np.nextafter(self.low[axis], np.inf))
        return [_Box.around(self.members[side], self.points[:, side]) for side in (first, ~first)]

    def axes(self) -> list[Reals]:
        """The nodes along x and along y. Where the box has no width, one serves."""
        return [
            np.clip(low + (high - low) * (1 + _NODES) / 2, low, high)
            if high > low
            else np.array([low])
            for low, high in zip(self.low, self.high, strict=True)
        ]

    def interpolate(self, values: Reals) -> Reals:
        along_x, along_y = (
            chebyshev.chebvander(2 * (row - low) / (high - low) - 1, _DEGREE) @ _TO_COEFFICIENTS
            if high > low
            else np.ones((row.size, 1))
            for row, low, high in zip(self.points, self.low, self.high, strict=True)
        )
        return np.asarray(np.sum((along_x @ values) * along_y, axis=1))


def fill_in_by_line(
    function: Function,
    x: Reals,
    y: Reals,
    *,
    edges: Reals,
    wavelength: float,
    is_lit: Callable[[Reals], bool],
    tolerance: float,
) -> Reals:
    """function(x, y), to about `tolerance`, for a structure on y = 0 with these sorted edges.

    `is_lit(y)` says whether that side of it may have standing or guided waves.
    """

    def axis_to_split(box: _Box) -> int | None:
        size = box.high - box.low
        height = min(abs(box.low[1]), abs(box.high[1]))
        after = np.searchsorted(edges, box.low[0])
        nearest = edges[max(after - 1, 0) : after + 1]
        along = np.maximum(np.maximum(box.low[0] - nearest, nearest - box.high[0]), 0).min()
        if size.max() > _SIZE_OVER_DISTANCE * np.hypot(along, height):
            return int(size.argmax())
        lit = is_lit(box.low[1])
        if lit and size[1] > max(_SIZE_OVER_DISTANCE * height, _HEIGHT_ON_THE_LINE * wavelength):
            return 1
        return None

    sides = [np.flatnonzero(y >= 0), np.flatnonzero(y < 0)]
    return _fill_in(function, np.array([x, y]), sides, axis_to_split, tolerance)


def fill_in_by_walls(
    function: Function, x: Reals, y: Reals, walls: Reals, has_ground: bool, tolerance: float
) -> Reals:
    """function(x, y), to about `tolerance`, among segments by (segment, end, coordinate)."""

    def axis_to_split(box: _Box) -> int | None:
        size, middle = box.high - box.low, (box.low + box.high) / 2
        distance = feet(middle, walls)[0].min(initial=middle[1] if has_ground else np.inf)
        is_close = size.max() > _SIZE_OVER_DISTANCE * (distance - np.hypot(*size) / 2)
        return int(size.argmax()) if is_close else None

    return _fill_in(function, np.array([x, y]), [np.arange(x.size)], axis_to_split, tolerance)


def _fill_in(
    function: Function,
    points: Reals,
    groups: list[Indices],
    axis_to_split: Callable[[_Box], int | None],
    tolerance: float,
) -> Reals:
    result = np.empty(points.shape[1])
    boxes = [_Box.around(group, points[:, group]) for group in groups if group.size]
    while boxes:
        direct: list[Indices] = []
        fitted: list[tuple[_Box, Reals]] = []
        while boxes:
            box = boxes.pop()
            grid = np.array(np.meshgrid(*box.axes(), indexing="ij"))
            if box.members.size <= _POINTS_TO_A_NODE * grid[0].size:
                direct.append(box.members)
            elif (box.high > box.low).any() and (axis := axis_to_split(box)) is not None:
                boxes += box.halves(axis)
            else:
                fitted.append((box, grid))

        # One call a round, since each call solves for every wave of the sea.
        asked = [grid.reshape(2, -1) for _, grid in fitted] + [points[:, some] for some in direct]
        ends = np.cumsum([some.shape[1] for some in asked])
        answers = np.split(function(*np.concatenate(asked, axis=1)).ravel(), ends[:-1])
        for members, answer in zip(direct, answers[len(fitted) :], strict=True):
            result[members] = answer
        for (box, grid), answer in zip(fitted, answers, strict=False):
            values = answer.reshape(grid[0].shape)
            tails = [np.abs(_TO_TAIL @ v).max() if len(v) > 1 else 0 for v in (values, values.T)]
            if max(tails) > tolerance:
                boxes += box.halves(int(np.argmax(tails)))
            else:
                result[box.members] = box.interpolate(values)
    return result
