"""Hard strips far below a wavelength, where F is tiny and the edges' terms cancel."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import Reference, directions_with_peaks, recorded_warnings, relative_error

DEFAULT_TOL = 1e-8
# In each the longest strip has length 1, so k is its length in radians.
INTERVALS = {
    "one": [(0, 1)],
    "close": [(0, 1), (1.01, 1.5), (2, 3)],
    "apart": [(0, 1), (300, 301)],
}
WAVES = [
    sw.PlaneWave(degrees=-90),
    sw.PlaneWave(degrees=130),
    sw.PlaneWave(direction=(1, -1e-9)),
    sw.LineSource(0.3, 2.0),
]


def far_field_error(solution):
    theta = directions_with_peaks(solution.wave)
    exact = Reference(solution.geometry, solution.wave, solution.k).far_field(theta)
    return relative_error(solution.far_field(theta), exact)


@pytest.mark.parametrize("k", [0.1, 1e-2, 3e-3])
@pytest.mark.parametrize("name", INTERVALS)
def test_default_tolerance_is_met_without_a_warning(name, k):
    for solution in sw.Solver(sw.Screen(INTERVALS[name], "hard"), k=k).solve_many(WAVES):
        assert far_field_error(solution) < DEFAULT_TOL, solution


@pytest.mark.parametrize("k", [1e-3, 1e-4, 1e-6, 1e-9])
@pytest.mark.parametrize("name", INTERVALS)
def test_smaller_strips_meet_it_or_warn(name, k):
    solver = sw.Solver(sw.Screen(INTERVALS[name], "hard"), k=k)
    for wave in WAVES:
        with recorded_warnings() as caught:
            solution = solver.solve(wave)
        assert caught or far_field_error(solution) < DEFAULT_TOL, solution


@pytest.mark.parametrize("k", [1e-2, 1e-5, 1e-9])
@pytest.mark.parametrize("name", INTERVALS)
def test_soft_strips_have_no_such_limit(name, k):
    for solution in sw.Solver(sw.Screen(INTERVALS[name]), k=k, tol=1e-10).solve_many(WAVES):
        assert far_field_error(solution) < 1e-10, solution


def test_cross_section_keeps_its_digits_where_the_optical_theorem_loses_them():
    """Im F is smaller than |F| by k², so the theorem would turn 1e-8 into 1e-3."""
    screen, wave, k = sw.Screen([(0, 1)], "hard"), sw.PlaneWave(degrees=-70), 1e-2
    theta = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    exact = np.mean(np.abs(Reference(screen, wave, k).far_field(theta)) ** 2) / (4 * k)
    assert sw.solve(screen, wave, k=k).cross_section == pytest.approx(exact, rel=1e-7, abs=0)
