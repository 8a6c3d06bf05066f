"""Making shapes touch that nearly do, by moving vertices and adding them to sides."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..._base.types import Reals
from ..proximity import Approach, approaches


def without_repeats(ring: Reals) -> Reals:
    return ring[np.r_[True, np.diff(ring, axis=0).any(axis=1)]] if len(ring) else ring


def joined(rings: Sequence[Reals], reach: float) -> tuple[list[Reals], list[tuple[float, Reals]]]:
    """The rings, and the width and place of each gap that was closed. Earlier rings move least.

    No ring is joined to itself, so that a thin one keeps its shape, but for the ends of a line.
    """
    closed: list[tuple[float, Reals]] = []
    if not rings:
        return [], closed
    return _with_sides_bent(_with_vertices_moved(rings, reach, closed), reach, closed), closed


class _Network:
    """The distinct vertices of some rings, and their sides."""

    def __init__(self, rings: Sequence[Reals]) -> None:
        self.points, self.first_use, numbers = np.unique(
            np.concatenate(rings), axis=0, return_index=True, return_inverse=True
        )
        self.paths = np.split(numbers.ravel(), np.cumsum([len(ring) for ring in rings])[:-1])
        self.sides = [
            (ring, n) for ring, path in enumerate(self.paths) for n in range(len(path) - 1)
        ]
        self.rings_at: dict[int, set[int]] = defaultdict(set)
        for ring, path in enumerate(self.paths):
            for point in path.tolist():
                self.rings_at[point].add(ring)

    def approaches(self, reach: float) -> list[Approach]:
        ends = np.concatenate([np.stack([path[:-1], path[1:]], axis=1) for path in self.paths])
        return sorted(approaches(self.points, self.points[ends], reach, reach))


def _with_vertices_moved(
    rings: Sequence[Reals], reach: float, closed: list[tuple[float, Reals]]
) -> list[Reals]:
    network = _Network(rings)
    points, pairs = network.points, set()
    for approach in network.approaches(reach):
        ring, side = network.sides[approach.segment]
        path = network.paths[ring]
        for end in path[side : side + 2].tolist():
            closes_a_line = len(path) > 3 and {end, approach.point} == {path[0], path[-1]}
            if closes_a_line or network.rings_at[end].isdisjoint(network.rings_at[approach.point]):
                kept, moved = sorted((end, approach.point), key=network.first_use.__getitem__)
                pairs.add((float(np.hypot(*(points[kept] - points[moved]))), kept, moved))
    targets, anchors = np.arange(len(points)), set()
    for distance, kept, moved in sorted(pairs):
        is_free = moved not in anchors and targets[moved] == moved and targets[kept] == kept
        if distance <= reach and is_free:
            targets[moved] = kept
            anchors.add(kept)
            closed.append((distance, points[kept]))
    return [without_repeats(points[targets[path]]) for path in network.paths]


def _with_sides_bent(
    rings: Sequence[Reals], reach: float, closed: list[tuple[float, Reals]]
) -> list[Reals]:
    network = _Network(rings)
    added: dict[int, list[tuple[float, int]]] = defaultdict(list)
    for distance, point, segment, share in network.approaches(reach):
        ring, side = network.sides[segment]
        if ring not in network.rings_at[point] and 0 < share < 1:
            (own, *others), path = network.rings_at[point], network.paths[ring]
            # A free end goes to the side, which may be long and straight, and not the reverse.
            if not others and np.count_nonzero(network.paths[own][[0, -1]] == point) == 1:
                start, end = network.points[path[side : side + 2]]
                network.points[point] = start + share * (end - start)
            network.rings_at[point].add(ring)
            added[ring].append((side + share, point))
            closed.append((distance, network.points[point]))
    return [
        network.points[[point for _, point in sorted([*enumerate(path.tolist()), *added[ring]])]]
        for ring, path in enumerate(network.paths)
    ]
