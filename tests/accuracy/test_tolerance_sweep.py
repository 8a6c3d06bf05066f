"""`tol` is a promise: on seeded random problems it is met, or a warning says that it is not.

The judge is the Chebyshev solver wherever it is affordable. Elsewhere it is a far tighter solve,
with the boundary condition as the independent check: the method's field always radiates and obeys
the wave equation, so that is the one way in which it can be wrong.

SCREENWAVE_SWEEP sets the number of problems.
"""

import os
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
from materials_on_lines import solved_with_stated_error
from rivals import chebyshev
from tolerance_sweeps import (
    Problem,
    distant_points,
    nearby_points,
    random_intervals,
    random_wave,
    shadow_directions,
    wall_points,
)

SEEDS = range(int(os.environ.get("SCREENWAVE_SWEEP", "200")))
AFFORDABLE_NODES = 1200
TIGHTEST = 1e-13
# Field points warn of rounding above this, as those a million spans away must at high k.
NOTABLE_ROUNDING = 1e-6


def random_problem(seed):
    rng = np.random.default_rng([2015, seed])
    kind, boundary = PROBLEMS[seed % len(PROBLEMS)]
    intervals = random_intervals(rng, seed, few=6, many=40, decades=4)
    geometry = kind(intervals, boundary)
    k = 10 ** rng.uniform(-3, 7) / geometry.span
    return Problem(geometry, random_wave(rng, geometry), k, 10.0 ** -int(rng.integers(3, 13)))


@cache
def solved(seed):
    problem = random_problem(seed)
    return solved_with_stated_error(problem.geometry, problem.wave, k=problem.k, tol=problem.tol)


def judge(problem):
    geometry, wave, k = problem.geometry, problem.wave, problem.k
    if not np.isfinite(geometry.intervals).all():
        return sw.solve(geometry, wave, k=k, tol=TIGHTEST)
    sources = [chebyshev_wave(wave)] if isinstance(wave, sw.LineSource) else []
    strips = chebyshev.discretise(geometry.intervals, k, sources=sources)
    if sum(strip.nodes for strip in strips) <= AFFORDABLE_NODES:
        return Reference(geometry, wave, k)
    return sw.solve(geometry, wave, k=k, tol=TIGHTEST)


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
