"""Seeded scenes of every kind, with points where they are hardest to get right."""

from dataclasses import dataclass

import numpy as np

import screenwave as sw


@dataclass
class Trial:
    scene: sw.Scene
    wave: object
    k: float
    tol: float
    x: np.ndarray
    y: np.ndarray
    theta: np.ndarray
    outlines: list
    has_ground: bool


def passive(rng):
    """One in five is lossless."""
    size = 10 ** rng.uniform(-1.5, 1.0)
    if rng.random() < 0.2:
        return size * rng.choice([-1j, 1j]) / 3
    return size * np.exp(1j * rng.uniform(-1.4, 1.4))


def opaque(rng):
    return ["soft", "hard", sw.Impedance(admittance=passive(rng))][rng.integers(3)]


def sheet(rng):
    names = [["conductance"], ["permeability"], ["conductance", "permeability"]][rng.integers(3)]
    return sw.Sheet(**{name: passive(rng) for name in names})


def random_part(rng, on_grid):
    """On the grid, parts touch, overlap and meet the ground exactly."""
    if rng.random() < 0.4:
        if on_grid:
            (x, y), (width, height) = rng.integers(0, 4, 2), rng.integers(1, 3, 2)
            corners = np.array([(0, 0), (width, 0), (width, height), (0, height)])
            vertices = (corners[: rng.integers(3, 5)] + np.array([x, y])) / 4
        else:
            count = rng.integers(3, 7)
            angles = 2 * np.pi * (np.arange(count) + rng.uniform(0, 0.45, count)) / count
            corners = rng.uniform(0.1, 0.4, count) * np.exp(1j * angles) + complex(*rng.random(2))
            vertices = np.column_stack([corners.real, corners.imag])
        faces = opaque(rng) if rng.random() < 0.7 else [opaque(rng) for _ in vertices]
        return sw.Polygon(vertices, faces), np.vstack([vertices, vertices[:1]])
    count = rng.integers(2, 5)
    if on_grid:
        vertices = np.column_stack(np.divmod(rng.choice(25, count, replace=False), 5)) / 4
    else:
        vertices = rng.uniform(-0.1, 1, (count, 2))
    kind = rng.random()
    if kind < 0.3:
        return sw.Wall(vertices, left=opaque(rng), right=opaque(rng)), vertices
    return sw.Wall(vertices, sheet(rng) if kind < 0.55 else opaque(rng)), vertices


def probes(rng, outlines):
    """Anywhere, on the walls, at the vertices, and at every distance from those."""
    points = [rng.uniform(-1, 2, (30, 2)), rng.uniform(0, 50, (4, 2))]
    for vertices in outlines:
        steps = np.diff(vertices, axis=0)
        points.append(vertices)
        for _ in range(4):
            on_wall = vertices[:-1] + rng.random((len(steps), 1)) * steps
            points.append(on_wall)
            for base in (on_wall, vertices):
                distance = 10 ** rng.uniform(-9, -1, (len(base), 1))
                points.append(base + distance * rng.standard_normal(base.shape))
    return np.vstack(points).T


def random_trial(seed):
    rng = np.random.default_rng(seed)
    on_grid = seed % 2 == 1
    parts, outlines = zip(
        *(random_part(rng, on_grid) for _ in range(rng.integers(1, 4))), strict=True
    )
    ground = opaque(rng) if rng.random() < 0.35 else None
    degrees = 45 * rng.integers(1, 4) if on_grid else rng.uniform(2, 178)
    wave = sw.PlaneWave(degrees=-degrees)
    if rng.random() < 0.35:
        # Just above the highest vertex, or well above it.
        x, y = max(np.vstack(outlines), key=lambda vertex: vertex[1])
        gap = 10 ** rng.uniform(-4, 0.5)
        wave = sw.LineSource(x + gap * rng.standard_normal(), max(y, 0) + gap)
    x, y = probes(rng, outlines)
    return Trial(
        scene=sw.Scene(parts, ground=ground),
        wave=wave,
        k=10 ** rng.uniform(-1.5, 1.6),
        tol=10 ** rng.uniform(-10, -2),
        x=x,
        y=y,
        theta=np.linspace(0, 2 * np.pi if ground is None else np.pi, 121),
        outlines=list(outlines),
        has_ground=ground is not None,
    )
