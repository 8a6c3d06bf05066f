"""The fields of many waves at once, and the loosest mesh, on which means over a sea rely."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import incident, recorded_warnings
from random_scenes import random_trial

WAVES = [sw.PlaneWave(degrees=degrees) for degrees in (-170, -90, -33)]


@pytest.mark.parametrize("seed", range(16))
def test_fields_together_are_those_of_each_alone(seed):
    trial = random_trial(seed)
    corners = np.concatenate(trial.outlines)
    side = 25 if trial.has_ground else 70
    grid = np.meshgrid(*np.linspace(corners.min(axis=0) - 1, corners.max(axis=0) + 1, side).T)
    x, y = (
        np.r_[own, more.ravel(), np.nan] for own, more in zip((trial.x, trial.y), grid, strict=True)
    )
    with recorded_warnings():
        solver = sw.Solver(trial.scene, k=trial.k, method=sw.Panels(1e-5))
        alone = [each.field(x, y) for each in solver.solve_many([*WAVES, trial.wave])]
    together, _ = solver._fields([*WAVES, trial.wave], x, y)
    np.testing.assert_allclose(together, alone, rtol=1e-7, atol=1e-7)


@pytest.mark.parametrize(("spread", "k"), [(1e-9, 3), (0.1, 1e-4), (1e4, 30), (0, 3)])
def test_clusters_of_any_size(spread, k):
    x, y = 3 + spread * np.random.default_rng(0).normal(size=(2, 700))
    solver = sw.Solver(sw.Wall([(0, 0), (1, 0), (1, 1)], sw.Sheet(permeability=0.3)), k=k)
    alone = [each.field(x, y) for each in solver.solve_many(WAVES)]
    np.testing.assert_allclose(solver._fields(WAVES, x, y)[0], alone, atol=1e-7)


def test_the_loosest_mesh_is_far_better_than_its_tolerance():
    errors = []
    for seed in range(60):
        trial = random_trial(seed)
        with recorded_warnings():
            rough, fine = (
                sw.solve(trial.scene, trial.wave, k=trial.k, method=sw.Panels(tol)).field(
                    trial.x, trial.y
                )
                for tol in (0.1, 1e-4)
            )
        errors.append(
            np.nanmax(abs((rough - fine) / incident(trial.wave, trial.k, trial.x, trial.y)))
        )
    assert max(errors) < 5e-3
    assert np.median(errors) < 1e-3
