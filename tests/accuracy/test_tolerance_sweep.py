"""`tol` is a promise: on seeded random problems it is met, or a warning says that it is not.

The judge is the Chebyshev solver wherever it is affordable. Elsewhere it is a far tighter solve,
with the boundary condition as the independent check: the method's field always radiates and obeys
the wave equation, so that is the one way in which it can be wrong.

SCREENWAVE_SWEEP sets the number of problems.
"""

import os
import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import (
    PROBLEMS,
    Reference,
    chebyshev_wave,
    directions_with_peaks,
    edges,
    incident,
    largest_distance,
    recorded_warnings,
    rounding_floor,
)
from rivals import chebyshev

SEEDS = range(int(os.environ.get("SCREENWAVE_SWEEP", "200")))
AFFORDABLE_NODES = 1200
TIGHTEST = 1e-13
# Field points warn of rounding above this, as those a million spans away must at high k.
NOTABLE_ROUNDING = 1e-6


@dataclass(frozen=True)
class Problem:
    geometry: sw.Screen | sw.Aperture
    wave: sw.PlaneWave | sw.LineSource
    k: float
    tol: float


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


def random_problem(seed):
    rng = np.random.default_rng([2015, seed])
    kind, boundary = PROBLEMS[seed % len(PROBLEMS)]
    count = rng.integers(6, 40) if seed % 9 == 8 else rng.integers(1, 6)
    lengths = 10 ** rng.uniform(-4, 0, 2 * count - 1)
    ends = np.append(0, np.cumsum(lengths)) / lengths.sum() - rng.uniform(0, 1)
    if count > 1 and seed % 7 == 6:
        ends[[0, -1]] += [(-np.inf, 0), (0, np.inf), (-np.inf, np.inf)][seed % 3]
    geometry = kind(10 ** rng.uniform(-2, 2) * ends.reshape(-1, 2), boundary)
    k = 10 ** rng.uniform(-3, 7) / geometry.span
    return Problem(geometry, random_wave(rng, geometry), k, 10.0 ** -int(rng.integers(3, 13)))


@cache
def solved(seed):
    """The solution, and the error that its warning states, if there is one."""
    problem = random_problem(seed)
    with recorded_warnings() as caught:
        solution = sw.solve(problem.geometry, problem.wave, k=problem.k, tol=problem.tol)
    if not caught:
        return solution, None
    (warning,) = caught
    return solution, float(re.search(r"error reached is about ([^,]+),", str(warning.message))[1])


def judge(problem):
    geometry, wave, k = problem.geometry, problem.wave, problem.k
    if not np.isfinite(geometry.intervals).all():
        return sw.solve(geometry, wave, k=k, tol=TIGHTEST)
    sources = [chebyshev_wave(wave)] if isinstance(wave, sw.LineSource) else []
    strips = chebyshev.discretise(geometry.intervals, k, sources=sources)
    if sum(strip.nodes for strip in strips) <= AFFORDABLE_NODES:
        return Reference(geometry, wave, k)
    return sw.solve(geometry, wave, k=k, tol=TIGHTEST)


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


@pytest.mark.parametrize("seed", SEEDS)
def test_no_problem_misses_tol_silently(seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    geometry, wave, k = problem.geometry, problem.wave, problem.k
    solution, stated = solved(seed)
    warned = stated is not None
    # The error that a warning states is an estimate, and must be of the right size.
    tol = 3 * stated if warned else problem.tol
    far_floor = rounding_floor(k, largest_distance(geometry, wave))
    assert stated >= problem.tol if warned else solution.error_estimate <= tol + far_floor, problem

    def allowed(x, y):
        floor = rounding_floor(k, largest_distance(geometry, wave, x, y))
        return (tol + floor) * np.abs(incident(wave, k, x, y))

    with recorded_warnings():
        exact = judge(problem)

    # Otherwise max|F| is infinite.
    if np.isfinite(geometry.intervals).all() or isinstance(wave, sw.LineSource):
        theta = np.append(directions_with_peaks(wave), shadow_directions(problem))
        far_field = exact.far_field(theta)
        error = np.abs(solution.far_field(theta) - far_field).max()
        assert error <= (tol + far_floor) * np.abs(far_field).max(), problem

    for x, y in (nearby_points(problem, rng), distant_points(problem)):
        with recorded_warnings():
            field = exact.field(x, y)
        with recorded_warnings() as caught:
            error = np.abs(solution.field(x, y) - field)
        floor = rounding_floor(k, largest_distance(geometry, wave, x, y).max())
        assert not caught or warned or floor > NOTABLE_ROUNDING, (problem, caught[0].message)
        assert np.max(error / allowed(x, y)) <= 1, problem

    x = wall_points(geometry, rng)
    for y in (0.0, -1e-300):
        with recorded_warnings():
            if geometry.boundary == "soft":
                residual = solution.field(x, y)
            else:
                to_tip = np.abs(x[:, None] - edges(geometry)).min(axis=1)
                residual = solution.gradient(x, y)[1] / (k + 1 / to_tip)
        assert np.max(np.abs(residual) / allowed(x, y)) <= 1, problem


def test_fewer_than_one_problem_in_ten_warns():
    assert sum(solved(seed)[1] is not None for seed in SEEDS) < len(SEEDS) / 10


def test_a_tolerance_below_rounding_warns_with_the_error_and_its_cause():
    with pytest.warns(sw.AccuracyWarning, match=r"error reached is about .*rounding"):
        solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-60), k=1e8, tol=1e-12)
    assert 1e-9 < solution.error_estimate < 1e-7
