"""Scenes that are all soft or all hard and trap no ray: named ones, and seeded ones with ties."""

import itertools
from dataclasses import dataclass, replace

import numpy as np

import screenwave as sw
from random_scenes import probes

# The vertices of each one's solids and of its walls, and whether it has ground.
SHAPES = {
    "square": ([[(0, 0), (1, 0), (1, 1), (0, 1)]], [], False),
    "L": ([[(0, 0), (1, 0), (1, 0.5), (0.5, 0.5), (0.5, 1), (0, 1)]], [], False),
    "reflector": ([], [[(0, 1), (0, 0), (1, 0)]], False),
    "T": ([], [[(0, 0), (1, 0)], [(0.5, 0), (0.5, 0.75)]], False),
    "two strips": ([], [[(0, 0), (1, 0)], [(1.3, 0.2), (1.8, 1)]], False),
    "barrier": ([], [[(0, 0), (0, 1)]], True),
    "berm": ([[(0, 0), (1, 0), (0.5, 0.5)]], [[(0.5, 0.5), (0.5, 0.75)]], True),
    "floating": ([[(0.5, 0.25), (1, 0.75), (0.5, 1.25), (0, 0.75)]], [], True),
}


def shape(name, boundary):
    solids, walls, has_ground = SHAPES[name]
    parts = [sw.Polygon(each, boundary) for each in solids]
    parts += [sw.Wall(each, boundary) for each in walls]
    return sw.Scene(parts, ground=boundary if has_ground else None)


def regular_polygon(sides, boundary):
    """In the unit circle."""
    angles = 2 * np.pi * np.arange(sides) / sides
    return sw.Polygon(np.column_stack([np.cos(angles), np.sin(angles)]), boundary)


@dataclass(frozen=True)
class OpenTrial:
    outlines: list
    kinds: list  # "solid", "finite", or the infinite ends of a wall
    boundary: str
    has_ground: bool
    degrees: float | None
    source: tuple | None
    k: float
    tol: float
    x: np.ndarray
    y: np.ndarray
    theta: np.ndarray

    @property
    def is_finite(self):
        return set(self.kinds) <= {"solid", "finite"}

    @property
    def scene(self):
        parts = [
            sw.Polygon(vertices, self.boundary)
            if kind == "solid"
            else sw.Wall(vertices, self.boundary, infinite=None if kind == "finite" else kind)
            for vertices, kind in zip(self.outlines, self.kinds, strict=True)
        ]
        return sw.Scene(parts, ground=self.boundary if self.has_ground else None)

    @property
    def wave(self):
        if self.source is None:
            return sw.PlaneWave(degrees=self.degrees)
        return sw.LineSource(*self.source)

    @property
    def on_junctions(self):
        """The points at which segments meet a wall's, where the side depends on their order."""
        points = self.x + 1j * self.y
        counts = {"solid": np.zeros(points.size), "wall": np.zeros(points.size)}
        for vertices, kind in zip(self.outlines, self.kinds, strict=True):
            ends = vertices @ [1, 1j]
            for index, (start, end) in enumerate(itertools.pairwise(ends)):
                local = (points - start) / (end - start)
                low = -np.inf if index == 0 and kind in {"start", "both"} else 0
                high = np.inf if index == len(ends) - 2 and kind in {"end", "both"} else 1
                distance = np.abs(local - np.clip(local.real, low, high))
                counts["solid" if kind == "solid" else "wall"] += distance < 1e-13
        counts["solid"] += 2 * (self.has_ground & (self.y == 0))
        return (counts["wall"] + counts["solid"] / 2) > 1

    def mirrored(self):
        """The same problem in the other hand, where ties fall otherwise. Walls keep their left."""
        other_end = {"start": "end", "end": "start"}
        return replace(
            self,
            outlines=[vertices[::-1] * (-1, 1) for vertices in self.outlines],
            kinds=[other_end.get(kind, kind) for kind in self.kinds],
            degrees=None if self.degrees is None else 180 - self.degrees,
            source=None if self.source is None else (-self.source[0], self.source[1]),
            x=-self.x,
            theta=np.pi - self.theta,
        )


def _outline(rng, on_grid):
    if rng.random() < 0.35:
        if on_grid:
            (x, y), (width, height) = rng.integers(0, 4, 2), rng.integers(1, 3, 2)
            corners = np.array([(0, 0), (width, 0), (width, height), (0, height), (0, 0)])
            corners = corners if rng.random() < 0.5 else corners[[0, 1, 2, 0]]
            return (corners + np.array([x, y])) / 4, "solid"
        count = rng.integers(3, 8)
        angles = 2 * np.pi * (np.arange(count) + rng.uniform(0, 0.45, count)) / count
        corners = rng.uniform(0.15, 0.4, count) * np.exp(1j * angles) + complex(*rng.random(2))
        return np.column_stack([corners.real, corners.imag])[[*range(count), 0]], "solid"
    count = rng.integers(2, 4)
    kind = str(rng.choice(["finite", "start", "end", "both"], p=[0.82, 0.07, 0.07, 0.04]))
    if on_grid:
        return np.column_stack(np.divmod(rng.choice(25, count, replace=False), 5)) / 4, kind
    return rng.uniform(0, 1, (count, 2)), kind


def _any_trial(rng, on_grid):
    outlines, kinds = zip(*(_outline(rng, on_grid) for _ in range(rng.integers(1, 4))), strict=True)
    has_ground = rng.random() < 0.2
    degrees = 45.0 * rng.integers(8) if on_grid else round(rng.uniform(0, 360) * 1024) / 1024
    source = None
    if rng.random() < 0.35:
        far = 10 ** rng.uniform(0, 4) if rng.random() < 0.2 else 1
        place = rng.integers(-3, 8, 2) / 4 * round(far) if on_grid else rng.uniform(-1, 2, 2) * far
        source = (place[0], abs(place[1]) if has_ground else place[1])
    lattice = np.mgrid[-2:7, -2:7].reshape(2, -1) / 4
    x, y = np.hstack([probes(rng, outlines), lattice, 1e6 * rng.standard_normal((2, 2))])
    degrees = -(degrees % 180) if has_ground else degrees
    theta = np.radians([*np.arange(0, 360, 7.5), degrees, -degrees, 180 + degrees])
    return OpenTrial(
        outlines=list(outlines),
        kinds=list(kinds),
        boundary=str(rng.choice(["soft", "hard"])),
        has_ground=has_ground,
        degrees=degrees if source is None else None,
        source=source,
        k=10 ** rng.uniform(-1, 7),
        tol=10 ** rng.uniform(-12, -3),
        x=x,
        y=y,
        theta=theta[np.sin(theta) > -1e-9] if has_ground else theta,
    )


def open_trials(seed):
    """An endless supply. Odd seeds are on a grid, with waves at multiples of 45°."""
    rng = np.random.default_rng(seed)
    return (_any_trial(rng, on_grid=seed % 2 == 1) for _ in itertools.count())
