"""The Galerkin method at the ends of its ranges, and past them."""

import re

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
    grating = sw.Screen.grating(count=15_000, period=1, width=1 - 1e-10)
    with pytest.raises(ValueError, match=r"GB to join 15000 intervals.*EdgeWaves"):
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


def test_a_thousand_strips_agree_with_edge_waves():
    grating, x = sw.Screen.grating(count=1000, period=2, width=1), np.linspace(-5, 2005, 9)
    solver, exact = sw.Solver(grating, k=3, method=sw.Galerkin()), sw.solve(grating, WAVE, k=3)
    solution = solver.solve(WAVE)
    assert solver.unknowns == 90_000
    assert solution.cross_section == pytest.approx(exact.cross_section, rel=1e-6)
    np.testing.assert_allclose(solution.field(x, 1), exact.field(x, 1), atol=1e-5)
    with pytest.raises(ValueError, match="matrix of 90000 unknowns would take 130 GB"):
        _ = solver.matrix


@pytest.mark.parametrize(
    ("k", "settings"),
    [(7e8, {}), (1e10, {}), (1e5, {"degree": 3}), (1e4, {"grading": 0.5}), (30, {"layers": 2})],
)
@pytest.mark.filterwarnings("ignore:the error reached")  # rounding, at the highest k
def test_an_unresolved_tip_is_reported_with_the_layers_that_mend_it(k, settings):
    off_peak = np.radians(np.arange(-175, -70))
    exact = sw.solve(TWO_STRIPS, WAVE, k=k, tol=1e-5).far_field(off_peak)

    def error(solution):
        return np.abs(solution.far_field(off_peak) - exact).max() / np.abs(exact).max()

    with pytest.warns(sw.AccuracyWarning, match="cannot resolve a tip") as caught:
        coarse = sw.solve(TWO_STRIPS, WAVE, k=k, method=sw.Galerkin(**settings))
    layers = int(re.search(r"layers=(\d+)", str(caught[0].message))[1])
    mended = sw.solve(TWO_STRIPS, WAVE, k=k, method=sw.Galerkin(**settings | {"layers": layers}))
    assert error(mended) < 0.01 < error(coarse)
    assert abs(mended.field(0, 0)) < 0.02  # a soft tip's field is zero


def test_a_sweep_marks_the_unresolved_tips():
    with pytest.warns(sw.AccuracyWarning, match="1 of 2 cases.*layers="):
        data = sw.sweep(TWO_STRIPS, k=[10, 7e8], degrees=-45, method=sw.Galerkin())
    assert data.warned.values.ravel().tolist() == [False, True]


def test_where_no_number_of_layers_would_do_the_grading_is_named():
    with pytest.warns(sw.AccuracyWarning, match=r"grading=0.15 with layers=11 "):
        sw.solve(TWO_STRIPS, WAVE, k=1e4, method=sw.Galerkin(degree=1, grading=0.95))
