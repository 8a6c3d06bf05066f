"""`tol` holds for imperfect strips: on seeded random problems it is met, or a warning says not.

The judge is a far tighter solve, with the boundary condition as the independent check, and Panels
wherever that is cheap. SCREENWAVE_SWEEP sets the number of problems.
"""

import os
from functools import cache

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import (
    directions_with_peaks,
    edges,
    incident,
    largest_distance,
    recorded_warnings,
    rounding_floor,
)
from materials_on_lines import (
    admittances,
    condition_residual,
    random_material,
    solved_with_stated_error,
)
from tolerance_sweeps import (
    Problem,
    distant_points,
    nearby_points,
    random_intervals,
    random_wave,
    shadow_directions,
    wall_points,
)

SEEDS = range(int(os.environ.get("SCREENWAVE_SWEEP", "150")))


def random_problem(seed):
    rng = np.random.default_rng([1969, seed])
    intervals = random_intervals(rng, seed, few=5, many=20, decades=3)
    kind = sw.Aperture if seed % 4 == 3 else sw.Screen
    geometry = kind(intervals, random_material(rng, 6))
    k = 10 ** rng.uniform(-2, 6) / geometry.span
    return Problem(geometry, random_wave(rng, geometry), k, 10.0 ** -int(rng.integers(3, 12)))


@cache
def solved(seed):
    problem = random_problem(seed)
    return solved_with_stated_error(problem.geometry, problem.wave, k=problem.k, tol=problem.tol)


def surface_wavenumber(problem):
    """That of a surface wave with little loss, whose phase is rounded too. Otherwise k."""
    sizes = [abs(b) for b in admittances(problem.geometry.boundary) if b.imag < -10 * b.real]
    return problem.k * np.hypot(1, max(sizes, default=0))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_problem_misses_tol_silently(seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    geometry, wave, k = problem.geometry, problem.wave, problem.k
    solution, stated = solved(seed)
    tol = problem.tol if stated is None else 3 * stated
    with recorded_warnings():
        exact = sw.solve(geometry, wave, k=k, tol=min(1e-13, problem.tol / 1e3))

    def floor(x=0.0, y=0.0):
        return rounding_floor(surface_wavenumber(problem), largest_distance(geometry, wave, x, y))

    if np.isfinite(geometry.intervals).all() or isinstance(wave, sw.LineSource):
        theta = np.append(directions_with_peaks(wave), shadow_directions(problem))
        far_field = exact.far_field(theta)
        error = np.abs(solution.far_field(theta) - far_field).max()
        assert error <= (tol + floor()) * np.abs(far_field).max(), problem

    with recorded_warnings():
        for x, y in (nearby_points(problem, rng), distant_points(problem)):
            field, amplitude = exact.field(x, y), np.abs(incident(wave, k, x, y))
            if geometry._has_endless_wall and surface_wavenumber(problem) > k:
                amplitude = np.maximum(amplitude, np.abs(field))  # a surface wave does not spread
            error, allowed = np.abs(solution.field(x, y) - field), (tol + floor(x, y)) * amplitude
            assert np.max(error / allowed) <= 1, problem

        x = wall_points(geometry, rng)
        to_tip = np.abs(x[:, None] - edges(geometry)).min(axis=1)
        residual = condition_residual(solution, geometry.boundary, x, to_tip)
        allowed = (tol + floor(x)) * np.abs(incident(wave, k, x, 0))
        assert np.max(residual / allowed) <= 1, problem


def test_fewer_than_one_problem_in_ten_warns():
    assert sum(solved(seed)[1] is not None for seed in SEEDS) < len(SEEDS) / 10


@pytest.mark.parametrize("seed", range(24))
def test_panels_agree(seed):
    """Each strip has a material of its own, and some are soft or hard."""
    rng = np.random.default_rng([1970, seed])
    ends = np.cumsum(rng.uniform(0.05, 1, 2 * rng.integers(1, 4))).reshape(-1, 2)
    choices = [random_material(rng, 1) for _ in range(4)] + ["soft", "hard"]
    walls = [
        sw.Wall([(a, 0), (b, 0)][:: rng.choice([1, -1])], choices[rng.integers(6)]) for a, b in ends
    ]
    scene, k = sw.Scene(walls), 10 ** rng.uniform(-0.5, 0.8)
    source = sw.LineSource(rng.uniform(-1, 4), rng.choice([-1, 1]) * rng.uniform(0.05, 2))
    plane = sw.PlaneWave(radians=rng.uniform(-np.pi, np.pi))
    wave = [plane, source, 0.2j * plane + source][seed % 3]
    ours = sw.solve(scene, wave, k=k, tol=1e-10)
    theirs = sw.solve(scene, wave, k=k, method=sw.Panels(1e-8))
    assert ours.method == sw.EdgeWaves(1e-10)

    theta, x, y = rng.uniform(-np.pi, np.pi, 20), rng.uniform(-1, 5, 30), rng.normal(0, 0.4, 30)
    s = rng.uniform(0, np.diff(ends).sum(), 8)
    far_field = theirs.far_field(theta)
    assert ours.far_field(theta) == pytest.approx(far_field, abs=2e-8 * abs(far_field).max())
    assert ours.field(x, y) == pytest.approx(theirs.field(x, y), abs=1e-8)
    assert np.ravel(ours.gradient(x, y)) == pytest.approx(np.ravel(theirs.gradient(x, y)), abs=1e-6)
    assert np.ravel(ours.jumps(s)) == pytest.approx(np.ravel(theirs.jumps(s)), abs=1e-5)
    assert ours.density(s) == pytest.approx(theirs.density(s), abs=1e-5)
    assert ours.absorption == pytest.approx(theirs.absorption, abs=1e-8)
    assert ours.cross_section == pytest.approx(theirs.cross_section, rel=1e-7)
