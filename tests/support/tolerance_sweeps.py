"""The intervals, waves, points and directions of the seeded sweeps of strips on a line."""

from dataclasses import dataclass

import numpy as np

import screenwave as sw
from accuracy_tools import edges


@dataclass(frozen=True)
class Problem:
    geometry: sw.Screen | sw.Aperture | sw.Grating
    wave: sw.PlaneWave | sw.LineSource | sw.GaussianBeam
    k: float
    tol: float


def random_intervals(rng, seed, *, few, many, decades):
    """Fewer than `few`, or for one seed in nine `many`. One seed in seven has an infinite end."""
    count = rng.integers(6, many) if seed % 9 == 8 else rng.integers(1, few)
    lengths = 10 ** rng.uniform(-decades, 0, 2 * count - 1)
    ends = np.append(0, np.cumsum(lengths)) / lengths.sum() - rng.uniform(0, 1)
    if count > 1 and seed % 7 == 6:
        ends[[0, -1]] += [(-np.inf, 0), (0, np.inf), (-np.inf, np.inf)][seed % 3]
    return 10 ** rng.uniform(-2, 2) * ends.reshape(-1, 2)


def random_wave(rng, geometry):
    style, sign = rng.integers(8), rng.choice([-1.0, 1.0], 2)
    ends, span = edges(geometry), geometry.span
    angle = rng.uniform(-np.pi, np.pi)
    if style < 3:
        return sw.PlaneWave(radians=angle)
    if style == 3:
        return sw.PlaneWave(direction=sign * [1, 10 ** rng.uniform(-9, -1)])
    if style == 4:
        return sw.PlaneWave(direction=sign * [1, rng.choice([0, 1e-9, 1e-12])])
    if style == 5:
        return sw.LineSource(
            rng.uniform(ends[0], ends[-1]), sign[0] * span * 10 ** rng.uniform(-3, 0)
        )
    distance = span * 10 ** (rng.uniform(-7, -1) if style == 6 else rng.uniform(-1, 3))
    return sw.LineSource(rng.choice(ends) + distance * np.cos(angle), distance * np.sin(angle))


def nearby_points(problem, rng):
    """At and beside tips, on shadow boundaries, on the line, and all about."""
    ends, span, wave = edges(problem.geometry), problem.geometry.span, problem.wave
    tips = rng.choice(ends, 3)
    ray = (
        tips - complex(wave.x, wave.y)
        if isinstance(wave, sw.LineSource)
        else complex(*wave.direction)
    )
    shadow = tips + ray / np.abs(ray) * span * 10 ** rng.uniform(-3, 1, 3)
    turns = np.exp(2j * np.pi * rng.uniform(size=(2, 3)))
    points = np.concatenate(
        [
            tips,
            tips + span * 10 ** rng.uniform(-12, -2, 3) * turns[0],
            shadow,
            shadow.conj(),
            rng.choice((ends[1:] + ends[:-1]) / 2, 2),
            tips + span * 10 ** rng.uniform(-2, 2, 3) * turns[1],
        ]
    )
    return points.real, points.imag


def shadow_directions(problem):
    """From a line source past each edge and through each middle, where its peaks are."""
    wave, geometry = problem.wave, problem.geometry
    if isinstance(wave, sw.PlaneWave):
        return []
    targets = np.append(edges(geometry), (edges(geometry)[1:] + edges(geometry)[:-1]) / 2)
    return np.arctan2([[-wave.y], [wave.y]], targets - wave.x)


def distant_points(problem):
    """A million spans away, on and close to the line, where too short a reach would show."""
    span = problem.geometry.span
    return span * np.array([1e6, -1e6, 1e6, 3e3]), span * np.array([0, 1e-2, -30, -1e-3])


def wall_points(geometry, rng):
    """Points on the strips of a screen, or on the wall of an aperture."""
    ends = edges(geometry)
    bounds = np.concatenate([[ends[0] - geometry.span], ends, [ends[-1] + geometry.span]])
    x = bounds[:-1] + np.diff(bounds) * rng.uniform(0.01, 0.99, ends.size + 1)
    in_interval = np.searchsorted(np.ravel(geometry.intervals), x) % 2 == 1
    return x[in_interval == (geometry.kind == "screen")]
