"""The edge-wave method against stored and published values."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import edges, incident, largest_distance, relative_error, rounding_floor
from reference_cases import CASES

TOL = 1e-10
SLIT_TRANSMISSION = {
    "soft": {0.8: 0.26058989, 1: 0.54540195, 1.5: 1.18271352, 2: 1.18425767, 3: 0.97201840},
    "hard": {0.8: 1.01430766, 1: 0.99084524, 1.5: 0.98262199, 2: 0.99477628, 3: 1.00389089},
}


@pytest.mark.parametrize("case", CASES, ids=str)
def test_reference_case(case):
    geometry, wave, k = case.geometry, case.wave, case.k
    solution = sw.solve(geometry, wave, k=k, tol=TOL)
    assert solution.method == sw.EdgeWaves(tol=TOL)

    allowed = TOL + rounding_floor(k, largest_distance(geometry, wave, case.x, case.y))
    error = np.abs(solution.field(case.x, case.y) - case.field)
    np.testing.assert_array_less(error, allowed * np.abs(incident(wave, k, case.x, case.y)))
    if case.theta.size:
        allowed = TOL + rounding_floor(k, largest_distance(geometry, wave))
        assert relative_error(solution.far_field(case.theta), case.far_field) < allowed
    if case.cross_section is not None:
        # The optical theorem turns the promise on F into this one.
        allowed = TOL * np.abs(case.far_field).max() / k
        assert solution.cross_section == pytest.approx(case.cross_section, rel=0, abs=allowed)


@pytest.mark.parametrize("case", [case for case in CASES if case.s.size], ids=str)
def test_reference_density(case):
    """A jump in u is good to twice `tol`; one in ∂u/∂y to that times its natural size."""
    solution = sw.solve(case.geometry, case.wave, k=case.k, tol=TOL)
    to_tip = np.abs(case.s[:, None] - edges(case.geometry)).min(axis=1)
    scale = case.k + np.sqrt((case.k + 1 / np.ptp(case.geometry.intervals[0])) / to_tip)
    allowed = 2 * TOL * (scale if case.geometry.boundary == "soft" else 1)
    np.testing.assert_array_less(np.abs(solution.density(case.s) - case.density), allowed)


def slit_transmission(boundary, ka):
    slit = sw.Aperture([(-1, 1)], boundary)
    return sw.solve(slit, sw.PlaneWave(degrees=-90), k=ka, tol=1e-9).transmission


@pytest.mark.parametrize("boundary", SLIT_TRANSMISSION)
def test_slit_table(boundary):
    for ka, published in SLIT_TRANSMISSION[boundary].items():
        assert slit_transmission(boundary, ka) == pytest.approx(published, rel=0, abs=6e-9)


@pytest.mark.parametrize("ka", [0.1, 0.02, 0.005])
def test_rayleigh_limit_of_a_slit_in_a_soft_wall(ka):
    limit = np.pi**2 * ka**3 / 32
    assert abs(slit_transmission("soft", ka) / limit - 1) < ka**2 * abs(np.log(ka))


@pytest.mark.parametrize("ka", [0.1, 1e-2, 1e-4])
def test_rayleigh_limit_of_a_slit_in_a_hard_wall(ka):
    limit = np.pi**2 / (4 * ka * ((np.euler_gamma + np.log(ka / 4)) ** 2 + np.pi**2 / 4))
    assert abs(slit_transmission("hard", ka) / limit - 1) < ka**2


def test_semi_infinite_breakwater():
    """The first diffraction example of ACES prints 0.58, and Sommerfeld's solution 0.575025."""
    arm = sw.Screen([(0, np.inf)], "hard")
    solution = sw.solve(arm, sw.PlaneWave(degrees=313), wavelength=109.82)
    assert abs(solution.field(33, -17)) == pytest.approx(0.575025, rel=0, abs=5e-7)
