"""`tol` is a promise: on seeded random scenes it is met, or a warning says that it is not.

The judge is Panels at low frequencies. Elsewhere it is a far tighter solve of the mirror image, in
which every tie may fall the other way. SCREENWAVE_SWEEP sets the number of scenes.
"""

import os
import re
import warnings
from functools import cache

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import incident, recorded_warnings, rounding_floor
from open_scenes import open_trials

SEEDS = range(int(os.environ.get("SCREENWAVE_SWEEP", "160")))
# At the loosest tolerance. Larger scenes would only be slower.
MOST_UNKNOWNS = 900

# Parts may lie under the ground, and points a million spans away.
pytestmark = pytest.mark.filterwarnings("ignore:part .* (is gone|runs just)")


def is_solvable(trial):
    try:
        solver = sw.Solver(trial.scene, k=1e3, method=sw.CornerWaves(1e-2))
        return solver.unknowns <= MOST_UNKNOWNS and solver.solve(trial.wave)
    except ValueError as refusal:
        if not re.search(r"escape|lies on|inside a solid", str(refusal)):
            raise
    return False


@cache
def solved(seed):
    """The trial, its solution, and the error that its warning states, if there is one."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        trial = next(filter(is_solvable, open_trials(seed)))
        scene = trial.scene
    with recorded_warnings() as caught:
        solution = sw.solve(scene, trial.wave, k=trial.k, method=sw.CornerWaves(trial.tol))
    stated = [re.search(r"error reached is about ([^,]+),", str(each.message)) for each in caught]
    return trial, solution, float(stated[0][1]) if stated else None


def far_field(solution, theta):
    """NaN where it is infinite."""
    values = np.full(theta.shape, np.nan, dtype=complex)
    for index, angle in enumerate(theta):
        try:
            values[index] = solution.far_field(angle)
        except ValueError as refusal:
            assert "far field is infinite" in str(refusal)  # noqa: PT017
    return values


@pytest.mark.parametrize("seed", SEEDS)
def test_no_scene_misses_tol_silently(seed):
    trial, solution, stated = solved(seed)
    k, reach = trial.k, 1.5 + np.hypot(*(trial.source or (0, 0)))
    if trial.is_finite and k < 30 and trial.tol > 1e-8 and reach < 100:
        judge, method = trial, sw.Panels(trial.tol / 30)
        kept = np.full(trial.x.shape, True)
    else:
        judge, method = trial.mirrored(), sw.CornerWaves(max(trial.tol / 1000, 1e-14))
        kept = ~trial.on_junctions
    x, y = trial.x[kept], trial.y[kept]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exact = sw.solve(judge.scene, judge.wave, k=k, method=method)
        ours, field = solution.field(x, y), exact.field(judge.x[kept], y)
        error = np.abs(ours - field) / np.abs(incident(trial.wave, k, x, y))
    assert np.array_equal(np.isfinite(ours), np.isfinite(field))
    # A warning about the far field alone excuses nothing here.
    assert not (error > trial.tol + rounding_floor(k, reach + np.hypot(x, y))).any()

    ours, far = far_field(solution, trial.theta), far_field(exact, judge.theta)
    assert np.array_equal(np.isnan(ours), np.isnan(far))
    # Beside a pole of an infinite wall F may be nothing at all.
    peak = max(np.nanmax(np.abs(far)), float(not trial.is_finite and trial.source is None))
    if stated is None:
        assert np.nanmax(np.abs(ours - far)) <= (trial.tol + rounding_floor(k, reach)) * peak


def test_fewer_than_one_scene_in_ten_warns():
    assert sum(solved(seed)[2] is not None for seed in SEEDS) < len(SEEDS) / 10
