"""`tol` holds for beams: on seeded random problems it is met, or a warning says that it is not.

The judge is a far tighter solve, with the boundary condition as the independent check: the incident
field there is the beam's closed form. SCREENWAVE_SWEEP sets the number of problems.
"""

import os

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import edges, recorded_warnings, rounding_floor
from materials_on_lines import condition_residual, random_material, solved_with_stated_error
from tolerance_sweeps import Problem, wall_points

SEEDS = range(int(os.environ.get("SCREENWAVE_SWEEP", "60")))


def random_problem(seed):
    rng = np.random.default_rng([1971, seed])
    count = rng.integers(1, 4)
    lengths = 10 ** rng.uniform(-2, 0, 2 * count - 1)
    ends = np.append(0, np.cumsum(lengths)) / lengths.sum() - rng.uniform(0, 1)
    waist, focus = (
        10 ** rng.uniform(-1.3, 0.5),
        (rng.uniform(ends[0], ends[-1]), rng.normal(0, 0.1)),
    )
    if seed % 5 == 4:
        ends[-1] = np.inf
    boundary = random_material(rng, 1) if seed % 3 == 2 else rng.choice(["soft", "hard"]).item()
    geometry = (sw.Aperture if seed % 2 else sw.Screen)(ends.reshape(-1, 2), boundary)
    beam = sw.GaussianBeam(
        waist=waist, focus=focus, degrees=rng.choice([-1, 1]) * rng.uniform(40, 140)
    )
    return Problem(
        geometry, beam, 10 ** rng.uniform(0.8, 4.5) / waist, 10.0 ** -int(rng.integers(3, 11))
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_no_problem_misses_tol_silently(seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    geometry, beam, k = problem.geometry, problem.wave, problem.k
    solution, stated = solved_with_stated_error(geometry, beam, k=k, tol=problem.tol)
    floor = rounding_floor(k, 10 + beam.waist)
    tol = (problem.tol if stated is None else 3 * stated) + floor
    with recorded_warnings():
        exact = sw.solve(geometry, beam, k=k, tol=1e-13)
        x = np.append(edges(geometry), rng.uniform(-3, 3, 10))
        y = np.append(0 * edges(geometry), rng.choice([-1, 1], 10) * 10 ** rng.uniform(-4, 0.5, 10))
        assert np.abs(solution.field(x, y) - exact.field(x, y)).max() <= tol, problem

        beside_one_edge = edges(geometry) + (0.3 if geometry.kind == "screen" else -0.3)
        on_wall = wall_points(geometry, rng) if geometry.span else beside_one_edge
        to_tip = np.abs(on_wall[:, None] - edges(geometry)).min(axis=1)
        assert condition_residual(solution, geometry.boundary, on_wall, to_tip).max() <= tol, (
            problem
        )

        if isinstance(geometry.boundary, str):
            theirs = exact.sensitivity(x=x[-3:], y=y[-3:])
            error = np.abs(solution.sensitivity(x=x[-3:], y=y[-3:]) - theirs).max()
            assert error <= tol * max(k, np.abs(theirs).max()), problem

    if k * beam.waist > 30 or np.isfinite(geometry.intervals).all():
        near = beam.radians + rng.normal(0, 2, 6) / (k * beam.waist)
        theta = np.concatenate([near, -near, [beam.radians], rng.uniform(-3, 3, 10)])
        far_field = exact.far_field(theta)
        allowed = tol * np.abs(far_field).max() + floor * 4 * k * beam.waist
        assert np.abs(solution.far_field(theta) - far_field).max() <= allowed, problem
