"""Points that lie close to segments. Segments are arrays by (segment, end, coordinate)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._base.types import Reals


class Approach(NamedTuple):
    """Where a point comes nearest to a segment: at that share of its length."""

    distance: float
    point: int
    segment: int
    share: float


def feet(points: Reals, ends: Reals) -> tuple[Reals, Reals]:
    """The distances and the shares, for points and segments that broadcast together."""
    start, step = ends[..., 0, :], ends[..., 1, :] - ends[..., 0, :]
    offset = points - start
    shares = np.clip((offset * step).sum(axis=-1) / (step * step).sum(axis=-1), 0, 1)
    apart = offset - shares[..., None] * step
    return np.hypot(apart[..., 0], apart[..., 1]), shares


def approaches(
    points: Reals, ends: Reals, of_points: Reals | float, of_segments: Reals | float
) -> Iterator[Approach]:
    """All within the reach of the point or of the segment, but for a segment's own ends."""
    reaches = np.broadcast_to(of_points, len(points)), np.broadcast_to(of_segments, len(ends))
    reach = max(reaches[0].max(), reaches[1].max())
    orders = np.argsort(points, axis=0).T
    ranked = np.sort(points, axis=0).T
    low, high = ends.min(axis=1) - reach, ends.max(axis=1) + reach
    first = np.transpose([ranked[axis].searchsorted(low[:, axis]) for axis in (0, 1)])
    last = np.transpose([ranked[axis].searchsorted(high[:, axis], "right") for axis in (0, 1)])
    # Of the points in line with it along x, and of those along y, the fewer are tried.
    for segment, axis in enumerate((last - first).argmin(axis=1).tolist()):
        tried = orders[axis, first[segment, axis] : last[segment, axis]]
        distances, shares = feet(points[tried], ends[segment])
        is_own = (points[tried, None] == ends[segment]).all(axis=2).any(axis=1)
        is_near = distances <= np.maximum(reaches[0][tried], reaches[1][segment])
        for n in np.flatnonzero(is_near & ~is_own):
            yield Approach(float(distances[n]), int(tried[n]), segment, float(shares[n]))
