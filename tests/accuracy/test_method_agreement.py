"""The two methods share no mathematics, so each checks the other where no reference reaches."""

import numpy as np
import pytest

import five_strips
import screenwave as sw
from accuracy_tools import coarse_tips, directions_with_peaks, relative_error, rounding_floor


def edge_waves(geometry, k):
    """The tightest solver that rounding allows."""
    return sw.Solver(geometry, k=k, tol=max(1e-12, 1e-16 * k * geometry.span))


@pytest.mark.parametrize("phase", [1e-3, 1, 1e2, 1e4, 1e6, 1e8])
@pytest.mark.parametrize("kind", [sw.Screen, sw.Aperture])
def test_far_fields_agree_within_the_galerkin_estimate(kind, phase):
    geometry, k = kind(five_strips.INTERVALS), phase / five_strips.SPAN
    galerkin = sw.Solver(geometry, k=k, method=sw.Galerkin(degree=5))
    exact = edge_waves(geometry, k)
    for degrees in (-45, 110, -0.5, 180):
        wave = sw.PlaneWave(degrees=degrees)
        theta, solution = directions_with_peaks(wave, 200), galerkin.solve(wave)
        error = relative_error(solution.far_field(theta), exact.solve(wave).far_field(theta))
        assert error < 3 * solution.error_estimate + rounding_floor(k, geometry.span)
        assert solution.error_estimate < 2e-3


@pytest.mark.parametrize("phase", [1, 1e3, 1e6, 1e8])
@coarse_tips
def test_galerkin_fields_converge_to_the_edge_waves(phase):
    screen, k = sw.Screen(five_strips.INTERVALS), phase / five_strips.SPAN
    wave = sw.PlaneWave(direction=five_strips.DIRECTION)
    x, y = five_strips.RECTANGLE.perimeter(60)
    exact = edge_waves(screen, k).solve(wave).field(x, y)
    coarse, fine = (
        np.abs(sw.solve(screen, wave, k=k, method=sw.Galerkin(degree)).field(x, y) - exact).max()
        for degree in (2, 10)
    )
    assert fine < coarse / 100 + rounding_floor(k, screen.span)
    assert fine < 1e-5
