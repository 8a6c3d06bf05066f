"""The Chebyshev solver is right before anything is measured against it."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from accuracy_tools import (
    THREE_STRIPS,
    Reference,
    both_boundaries,
    edges,
    largest_distance,
    relative_error,
    rounding_floor,
)
from reference_cases import CASES
from rivals import chebyshev

WAVE = chebyshev.PlaneWave(0.6, -0.8)


def is_affordable(case):
    geometry = case.geometry
    finite = np.isfinite(geometry.intervals).all()
    return finite and case.k * geometry.span < 500 and edges(geometry).size < 100


@pytest.mark.parametrize("case", [case for case in CASES if is_affordable(case)], ids=str)
def test_reference_case(case):
    reference = Reference(case.geometry, case.wave, case.k)
    floor = rounding_floor(case.k, largest_distance(case.geometry, case.wave, case.x, case.y))
    assert np.all(np.abs(reference.field(case.x, case.y) - case.field) < 2e-13 + floor)
    assert relative_error(reference.far_field(case.theta), case.far_field) < 5e-13
    # The stored densities a millionth of a strip from a tip carry the rounding of 1 - t² there.
    np.testing.assert_allclose(reference.density(case.s), case.density, rtol=1e-9)


@both_boundaries
@pytest.mark.parametrize("k", [1e-3, 30])
@pytest.mark.parametrize("wave", [WAVE, chebyshev.LineSource(0.251, -0.001)], ids=str)
def test_boundary_condition_holds_up_to_the_tips(boundary, k, wave):
    start, end = np.transpose(THREE_STRIPS)[..., None]
    fraction = np.array([1e-12, 1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-9])
    x, to_tip = start + (end - start) * fraction, (end - start) * np.minimum(fraction, 1 - fraction)
    solution = chebyshev.solve(THREE_STRIPS, boundary, k, wave)
    for y in (0.0, -1e-40):
        u, du_dx, du_dy = solution.total(x, y)
        assert np.all(np.abs(du_dx if boundary == "soft" else du_dy) < 1e-11 * (k + 1 / to_tip))
        assert boundary == "hard" or np.abs(u).max() < 1e-13


@both_boundaries
def test_density_is_the_jump(boundary):
    solution = chebyshev.solve(THREE_STRIPS, boundary, 9.0, WAVE)
    s = np.array([-0.75 + 1e-7, -0.25, 0.3, 0.6, 2.0, 2.75 - 1e-5])
    jump = solution.scattered(s, 0.0) - solution.scattered(s, -1e-40)
    row = 2 if boundary == "soft" else 0
    np.testing.assert_allclose(jump[row], solution.density(s), rtol=1e-11, atol=1e-13)


@both_boundaries
def test_gradient_is_the_derivative_of_the_field(boundary):
    solution = chebyshev.solve(THREE_STRIPS, boundary, 9.0, WAVE)
    x, y, step = np.array([0.0, 0.3, 2.8, -4.0]), np.array([0.02, -0.01, 0.0, 3.0]), 1e-6
    _, du_dx, du_dy = solution.total(x, y)
    for exact, dx, dy in ((du_dx, step, 0), (du_dy, 0, step)):
        difference = solution.field(x + dx, y + dy) - solution.field(x - dx, y - dy)
        assert relative_error(difference / (2 * step), exact) < 1e-8


def test_a_source_beside_the_far_tip_loses_no_digits():
    solution = chebyshev.solve([(-20, 37)], "soft", 0.02, chebyshev.LineSource(37 + 2e-5, 2e-7))
    assert np.abs(solution.field([-20, 0, 37 - 1e-5, 37], 0)).max() < 1e-12


def test_an_unresolved_source_is_refused():
    with pytest.raises(ValueError, match="not among the sources"):
        chebyshev.Solver(THREE_STRIPS, "soft", 1.0).solve(chebyshev.LineSource(0, 1e-3))


def test_it_does_not_use_screenwave():
    script = "import sys, rivals.chebyshev; sys.exit('screenwave' in sys.modules)"
    subprocess.run(
        [sys.executable, "-c", script], cwd=Path(chebyshev.__file__).parents[1], check=True
    )
