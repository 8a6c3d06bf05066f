"""Panels shares no mathematics with EdgeWaves, and both can solve strips on a line."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import THREE_STRIPS, all_problems, both_boundaries, incident, relative_error

THETA = np.linspace(0, 2 * np.pi, 97)


def points_near(intervals):
    """At the tips, at every distance from them, on the line and all about."""
    rng = np.random.default_rng(0)
    tips = np.ravel(intervals)[:, None]
    near = tips + 10.0 ** -np.arange(0, 13, 2) * np.exp(2j * np.pi * rng.random((tips.size, 7)))
    points = np.concatenate([tips[:, 0], near.ravel(), rng.uniform(-1, 3, 20), [300 + 40j]])
    return points.real, points.imag


@all_problems
@pytest.mark.parametrize("wave", [sw.PlaneWave(degrees=-52), sw.LineSource(0.2, 0.01)], ids=str)
@pytest.mark.parametrize(("k", "tol"), [(0.01, 1e-8), (7, 1e-2), (7, 1e-10), (150, 1e-6)])
def test_collinear_strips(kind, boundary, wave, k, tol):
    geometry = kind(THREE_STRIPS, boundary)
    ours = sw.solve(geometry, wave, k=k, method=sw.Panels(tol))
    exact = sw.solve(geometry, wave, k=k, tol=max(tol / 100, 1e-11))
    x, y = points_near(THREE_STRIPS)
    error = np.abs(ours.field(x, y) - exact.field(x, y)) / np.abs(incident(wave, k, x, y))
    assert error.max() <= tol
    assert relative_error(ours.far_field(THETA), exact.far_field(THETA)) <= tol


@both_boundaries
def test_gradient_and_density(boundary):
    screen, wave, k = sw.Screen(THREE_STRIPS, boundary), sw.PlaneWave(degrees=-52), 7
    ours = sw.solve(screen, wave, k=k, method=sw.Panels(1e-10))
    exact = sw.solve(screen, wave, k=k, tol=1e-12)
    x, y = np.meshgrid(np.linspace(-1.013, 3.013, 41), [0, -1e-300, 1e-7, -0.02, 1])
    assert np.abs(np.subtract(ours.gradient(x, y), exact.gradient(x, y))).max() < 1e-8 * k
    assert np.abs(ours.density(x[0]) - exact.density(x[0])).max() < 1e-8 * k


def test_a_hard_patch_of_soft_ground_is_half_of_a_slit():
    """The odd part of the field of a hard strip is that of soft ground with a hard patch."""
    patch = sw.Scene([sw.Wall([(0, 0), (1.5, 0)], "hard")], ground="soft")
    wave, k = sw.PlaneWave(degrees=-40), 9
    x, y = points_near([(0, 1.5)])
    ours = sw.solve(patch, wave, k=k, method=sw.Panels(1e-9)).scattered_field(x, np.abs(y))
    strip = sw.solve(sw.Screen([(0, 1.5)], "hard"), wave, k=k, tol=1e-12)
    assert np.abs(ours - 2 * strip.scattered_field(x, np.abs(y))).max() < 1e-9
