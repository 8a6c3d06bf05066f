"""`tol` is a promise: on seeded random scenes it is met, or a warning says that it is not.

The judge is a far tighter solve. The boundary conditions are the independent check: the method's
field always radiates and obeys the wave equation, so they are the one way in which it can be wrong.

SCREENWAVE_SWEEP sets the number of scenes.
"""

import os
import re
from functools import cache

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import incident, recorded_warnings, rounding_floor
from random_scenes import opaque, random_trial, sheet

SEEDS = range(int(os.environ.get("SCREENWAVE_SWEEP", "100")))


@cache
def solved(seed):
    """The trial, its solution, and the error that its warning states, if there is one."""
    trial = random_trial(seed)
    with recorded_warnings() as caught:
        solution = sw.solve(trial.scene, trial.wave, k=trial.k, method=sw.Panels(trial.tol))
    stated = [re.search(r"error reached is about ([^,]+),", str(each.message)) for each in caught]
    return trial, solution, float(stated[0][1]) if stated else None


@pytest.mark.parametrize("seed", SEEDS)
def test_no_scene_misses_tol_silently(seed):
    trial, solution, stated = solved(seed)
    x, y, k = trial.x, trial.y, trial.k
    with recorded_warnings():
        exact = sw.solve(trial.scene, trial.wave, k=k, method=sw.Panels(trial.tol / 300))
        field, far_field = exact.field(x, y), exact.far_field(trial.theta)
    allowed = (stated or trial.tol) + rounding_floor(k, 100)
    error = np.abs(solution.field(x, y) - field) / np.abs(incident(trial.wave, k, x, y))
    assert np.array_equal(np.isnan(error), np.isnan(field))
    assert np.nanmax(error) <= allowed
    error = np.abs(solution.far_field(trial.theta) - far_field).max()
    assert error <= allowed * np.abs(far_field).max()


def test_fewer_than_one_scene_in_ten_warns():
    assert sum(solved(seed)[2] is not None for seed in SEEDS) < len(SEEDS) / 10


def residuals(left, right, k, fields, slopes):
    """Of the two conditions on a wall, given the field on each side and its slope to the left."""
    if isinstance(left, sw.Sheet):
        g, permeability = left.conductance, left.permeability
        even = (slopes[0] - slopes[1] + 1j * k * g * fields.mean(axis=0)) / (1 + abs(g))
        if np.isinf(permeability):
            return even, k * (fields[0] - fields[1])
        odd = slopes.mean(axis=0) + 1j * k * permeability * (fields[0] - fields[1])
        return even, odd / (1 + abs(permeability))

    def of_face(material, field, slope):
        if material == "soft":
            return k * field
        admittance = 0 if material == "hard" else material.admittance
        return (slope + 1j * k * admittance * field) / (1 + abs(admittance))

    return of_face(left, fields[0], slopes[0]), of_face(right, fields[1], -slopes[1])


@pytest.mark.parametrize("seed", range(40))
def test_every_face_has_its_condition(seed):
    """Three walls from a junction that stands on any ground, and a solid on one of their tips."""
    rng = np.random.default_rng([1, seed])
    k = 10 ** rng.uniform(0, 1.2)
    ground = opaque(rng) if seed % 2 else None
    tips = np.exp(1j * (np.array([0.1, 1.2, 2.3]) + rng.uniform(0, 0.7, 3)))
    faces = [
        (0j, tip, *((sheet(rng),) * 2 if rng.random() < 0.4 else (opaque(rng), opaque(rng))))
        for tip in tips
    ]
    parts = [
        sw.Wall([(0, 0), (tip.real, tip.imag)], left=left, right=right)
        for _, tip, left, right in faces
    ]
    corners = tips[1] * np.array([1, 1.4 + 0.3j, 1.5 - 0.2j])
    linings = [opaque(rng) for _ in corners]
    parts.append(sw.Polygon(np.column_stack([corners.real, corners.imag]), linings))
    faces += zip(corners, np.roll(corners, -1), linings, [None] * 3, strict=True)
    if ground is not None:
        patch = opaque(rng)
        parts.append(sw.Wall([(0, 0), (2, 0)], patch))
        faces += [(0j, 2 + 0j, patch, None), (-5 + 0j, 0j, ground, None)]
    wave = sw.PlaneWave(degrees=-rng.uniform(20, 160)) + 5j * sw.LineSource(-2, 1)
    solution = sw.solve(sw.Scene(parts, ground=ground), wave, k=k, tol=1e-9)

    for start, end, left, right in faces:
        normal = 1j * (end - start) / abs(end - start)
        points = start + (end - start) * rng.uniform(0.02, 0.98, 9)
        points = points + 1e-13 * normal * np.array([[1], [1 if right is None else -1]])
        fields = solution.field(points.real, points.imag)
        dx, dy = solution.gradient(points.real, points.imag)
        both = residuals(left, right or left, k, fields, normal.real * dx + normal.imag * dy)
        assert np.abs(both[: 1 if right is None else 2]).max() < 1e-7 * k


@pytest.mark.parametrize("seed", range(0, 60, 2))
def test_what_the_wave_loses_is_scattered_or_absorbed(seed):
    trial = random_trial(seed)
    wave = sw.PlaneWave(degrees=11 * seed)
    with recorded_warnings():
        solution = sw.solve(sw.Scene(trial.scene.parts), wave, k=trial.k, method=sw.Panels(1e-7))
    forward = solution.far_field(wave.radians)
    taken = solution.cross_section + solution.absorption
    assert abs(taken - forward.imag / trial.k) <= 1e-7 * abs(forward) / trial.k
