"""The Galerkin method at the ends of its ranges, and past them."""

import numpy as np
import pytest

import screenwave as sw

TWO_STRIPS = sw.Screen([(0, 1), (1.5, 1.75)])
WAVE = sw.PlaneWave(radians=-1)
THETA = np.linspace(-np.pi, 0, 41)


def test_too_many_unknowns_point_to_edge_waves():
    grating = sw.Screen.grating(count=20_000, period=1, width=0.5)
    with pytest.raises(ValueError, match=r"1800000 unknowns.*EdgeWaves"):
        sw.Solver(grating, k=1, method=sw.Galerkin())


def test_thousands_of_very_narrow_gaps_point_to_edge_waves():
    grating = sw.Screen.grating(count=3000, period=1, width=1 - 1e-10)
    with pytest.raises(ValueError, match=r"GB to join 3000 intervals.*EdgeWaves"):
        sw.Solver(grating, k=1, method=sw.Galerkin(degree=0))


@pytest.mark.parametrize(
    ("k", "method"),
    [
        (1, sw.Galerkin(grading=1e-300)),
        (1, sw.Galerkin(layers=100, grading=0.05)),
        (1e-19, sw.Galerkin(layers=100)),
        (1, sw.Galerkin(grading=1 - 1e-15)),
    ],
)
def test_elements_that_cannot_be_represented_are_refused(k, method):
    with pytest.raises(ValueError, match=r"grading.*EdgeWaves"):
        sw.Solver(TWO_STRIPS, k=k, method=method)


@pytest.mark.parametrize(
    ("geometry", "k", "method", "error"),
    [
        (TWO_STRIPS, 1e-19, sw.Galerkin(degree=7), 1e-10),
        (TWO_STRIPS, 1e-6, sw.Galerkin(degree=20), 1e-12),
        (TWO_STRIPS, 20, sw.Galerkin(degree=16), 1e-8),
        (sw.Screen([(0, 1)]), 1, sw.Galerkin(degree=2, layers=100, grading=0.1), 1e-4),
        (TWO_STRIPS, 300, sw.Galerkin(degree=7, layers=60, grading=0.6, alpha=0), 1e-9),
        (TWO_STRIPS, 20, sw.Galerkin(degree=6, layers=40, grading=(5**0.5 - 1) / 2), 1e-7),
        (sw.Screen([(-1, 0), (1e-18, 1)]), 30, sw.Galerkin(degree=12), 1e-9),
        (sw.Screen([(0, 1e-9), (1, 1e4)]), 10, sw.Galerkin(degree=8), 1e-7),
        (sw.Screen.grating(count=100, period=2, width=1), np.pi, sw.Galerkin(), 1e-6),
    ],
    ids=lambda value: str(value)[:50],
)
def test_extreme_problems_agree_with_edge_waves(geometry, k, method, error):
    theta = np.append(THETA, WAVE.radians)
    exact = sw.solve(geometry, WAVE, k=k, tol=1e-12 if error < 1e-9 else 1e-10).far_field(theta)
    solution = sw.solve(geometry, WAVE, k=k, method=method)
    assert np.abs(solution.far_field(theta) - exact).max() < error * np.abs(exact).max()
    assert solution.error_estimate < 10 * error


def test_threads_do_not_change_the_bits():
    def coefficients(threads):
        sw.set_threads(threads)
        # One strip shares out its LU, and many share out themselves.
        large = sw.solve(
            sw.Screen([(0, 1)]), WAVE, k=1e3, method=sw.Galerkin(15, layers=50, alpha=0)
        )
        many = sw.solve(sw.Screen.cantor(level=4), WAVE, k=1e3, method=sw.Galerkin())
        return np.concatenate([large.coefficients, many.coefficients])

    before = sw.build_info()["threads"]
    try:
        np.testing.assert_array_equal(coefficients(1), coefficients(3))
    finally:
        sw.set_threads(before)
