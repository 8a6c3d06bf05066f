"""The arithmetic of waves."""

import math
import pickle

import astropy.units as u
import numpy as np
import pytest

import screenwave as sw

A, B = sw.PlaneWave(degrees=-40), sw.LineSource(0.5, 2)


@pytest.mark.parametrize(
    ("wave", "terms"),
    [
        (A + B, [(1, A), (1, B)]),
        (A - B, [(1, A), (-1, B)]),
        (-A, [(-1, A)]),
        (0 - A, [(-1, A)]),
        (B * 3 / 2j, [(-1.5j, B)]),
        (2j * (A - 2 * B), [(2j, A), (-4j, B)]),
        (np.float32(2) * A, [(2, A)]),
        (np.complex128(1j) * (A + B), [(1j, A), (1j, B)]),
        (sum([A, B, A]), [(1, A), (1, B), (1, A)]),
        (np.array([2, 1j]) @ np.array([A, B]), [(2, A), (1j, B)]),
        (sw.Superposition(zip([2, 3], [A - B, B], strict=True)), [(2, A), (-2, B), (3, B)]),
    ],
)
def test_arithmetic(wave, terms):
    assert type(wave) is sw.Superposition
    assert list(wave.terms) == terms
    assert {pickle.loads(pickle.dumps(wave)), eval(repr(wave), vars(sw))} == {wave}


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: A + 1, TypeError, "unsupported operand"),
        (lambda: 1 - A, TypeError, "unsupported operand"),
        (lambda: A * B, TypeError, "weight must be one"),
        (lambda: True * A, TypeError, "weight must be one"),
        (lambda: np.ones(2) * A, TypeError, "weight must be one"),
        (lambda: A * (2j * u.Pa), TypeError, "weight must be a pure number"),
        (lambda: math.nan * A, ValueError, "weight must be finite"),
        (lambda: 1e200 * (1e200 * A), ValueError, "weight must be finite"),
        (lambda: A / 0, ZeroDivisionError, "divided by zero"),
        (lambda: sw.Superposition([]), ValueError, "terms is empty"),
        (lambda: sw.Superposition([(A, 1)]), TypeError, r"terms\[0\] must be a pair"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize(
    "geometry",
    [
        sw.Screen([(0, 1)]),
        sw.Aperture([(0, 1)]),
        sw.Scene([sw.Wall([(0, 0), (0, 1), (1, 1)], "hard")], ground=sw.Impedance(impedance=3)),
    ],
    ids=["screen", "aperture", "scene"],
)
def test_the_solution_is_the_sum_of_the_solutions(geometry):
    total, a, b = sw.Solver(geometry, k=4, tol=1e-6).solve_many([A / 2 - 3j * B, A, B])
    for read in (
        lambda s: s.field([2, -1], 0.5),
        lambda s: s.incident_field([2, -1], 0.5),
        lambda s: s.far_field([0.3, 2]),
    ):
        np.testing.assert_allclose(read(total), read(a) / 2 - 3j * read(b), atol=2e-5)
    assert not hasattr(total, "transmission")


@pytest.mark.parametrize("method", [sw.EdgeWaves(), sw.Panels(1e-7), sw.Galerkin(8)], ids=repr)
def test_every_method_takes_a_sum(method):
    screen, other = sw.Screen([(0, 1), (1.5, 3)]).placed(degrees=20), sw.PlaneWave(degrees=-100)
    total = pickle.loads(pickle.dumps(sw.solve(screen, A - 2j * other, k=6, method=method)))
    a, b = sw.Solver(screen, k=6, tol=1e-11).solve_many([A, other])
    theta = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    exact = a.far_field(theta) - 2j * b.far_field(theta)
    assert total.method == method
    np.testing.assert_allclose(total.far_field(theta), exact, atol=1e-6 * abs(exact).max())
    assert total.cross_section == pytest.approx(np.mean(abs(exact) ** 2) / (4 * 6), rel=1e-6)
