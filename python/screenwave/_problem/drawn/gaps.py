"""Gaps so narrow that they are probably slips of the drawing. Even a hairline leaks."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from ..._base.types import Reals
from ..proximity import approaches

# A gap is suspect below this share of the geometric mean of the drawing's size and the longest side
# at the gap: 1 cm under a 3 m barrier, and 1.5 m at a 200 m quay in a harbour 1 km across.
_SUSPECT_SHARE = 1 / 300
# The way round along the walls is this many times its width. Otherwise it is a notch or a corner.
_LEAST_DETOUR = 10.0

_Neighbours = dict[int, list[tuple[float, int]]]


def narrow_gaps(
    ends: Reals, is_fluid: Callable[[Reals], bool], *, has_ground: bool
) -> Iterator[tuple[float, Reals]]:
    """Their widths and places, the narrowest first, between segments that meet only at ends."""
    if not len(ends):
        return
    points, numbers = np.unique(ends.reshape(-1, 2), axis=0, return_inverse=True)
    links = numbers.reshape(-1, 2).tolist()
    lengths = np.hypot(*(ends[:, 1] - ends[:, 0]).T).tolist()
    size = float(np.hypot(*np.ptp(points, axis=0)))
    neighbours: _Neighbours = defaultdict(list)
    for (start, end), length in zip(links, lengths, strict=True):
        neighbours[start].append((length, end))
        neighbours[end].append((length, start))

    longest = [max(neighbours[point])[0] for point in range(len(points))]
    of_points, of_sides = (
        _SUSPECT_SHARE * np.sqrt(size * np.array(each)) for each in (longest, lengths)
    )
    found: list[tuple[float, int, int, float]] = list(approaches(points, ends, of_points, of_sides))
    if has_ground:
        found += [(y, n, -1, 0.0) for n, y in enumerate(points[:, 1]) if 0 < y <= of_points[n]]
    for width, point, segment, share in sorted(found):
        ways = _ways_from(point, neighbours, _LEAST_DETOUR * width)
        if segment < 0:
            foot = points[point] * (1, 0)
            is_joined = any(points[other, 1] == 0 for other in ways)
        else:
            foot = ends[segment, 0] + share * (ends[segment, 1] - ends[segment, 0])
            is_joined = any(
                ways.get(end, math.inf) + part * lengths[segment] <= _LEAST_DETOUR * width
                for end, part in zip(links[segment], (share, 1 - share), strict=True)
            )
        if not is_joined and is_fluid((points[point] + foot) / 2):
            yield float(width), points[point]


def _ways_from(start: int, neighbours: _Neighbours, longest: float) -> dict[int, float]:
    """The distances along the walls to the vertices that are so near, by Dijkstra's method."""
    ways: dict[int, float] = {}
    waiting = [(0.0, start)]
    while waiting:
        way, point = heapq.heappop(waiting)
        if point not in ways and way <= longest:
            ways[point] = way
            for length, other in neighbours[point]:
                heapq.heappush(waiting, (way + length, other))
    return ways
