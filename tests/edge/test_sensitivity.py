"""Derivatives by the ends of the intervals."""

import json

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import THREE_STRIPS, all_problems, both_boundaries, relative_error
from reference_scenes import DATA, assert_close, wave_of

CASES = [
    c for c in json.loads((DATA / "beams-and-derivatives.json").read_text()) if "field_by_edge" in c
]
WAVE = sw.PlaneWave(degrees=-50)
WAVES = {
    "plane": WAVE,
    "source": sw.LineSource(0.3, -0.9),
    "both sides": 2j * WAVE + sw.PlaneWave(degrees=100) - 3 * sw.LineSource(-20, 1),
    "beam": sw.GaussianBeam(waist=0.8, focus=(1, 0.5), degrees=-80),
}
THETA = np.array([0.4, -2.2, 0.0, 3.0])
X, Y = np.array([0.1, 0.3, 2, -60]), np.array([0, 0, -0.7, 0.2])


def differences(make, ends, measure, step):
    """Of the sixth order, with the axes of the ends last."""
    ends = np.array(ends, float)
    rates = []
    for index in np.ndindex(ends.shape):
        moves = np.zeros((6, *ends.shape))
        moves[(slice(None), *index)] = step * np.array([-3, -2, -1, 1, 2, 3])
        values = [measure(make(ends + move)) for move in moves]
        rates.append(np.dot([-1, 9, -45, 45, -9, 1], values) / (60 * step))
    return np.reshape(np.transpose(rates), (-1, *ends.shape))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_values(case):
    screen = sw.Screen(case["intervals"], case["boundary"])
    solution = sw.solve(screen, wave_of(case), k=case["k"], tol=1e-11)
    allowed = 1e-11 + case["agreement"]
    assert_close(
        solution.sensitivity(theta=case["theta"]).ravel(), case["far_field_by_edge"], allowed
    )
    assert_close(
        solution.sensitivity(x=case["x"], y=case["y"]).ravel(), case["field_by_edge"], allowed
    )


@pytest.mark.parametrize("wave", WAVES.values(), ids=WAVES)
@pytest.mark.parametrize(
    "ends", [THREE_STRIPS, [(-np.inf, 0.2), (1, 1.5)]], ids=["finite", "endless"]
)
@all_problems
def test_they_are_the_derivatives(kind, boundary, ends, wave):
    theta = THETA if np.isfinite(ends).all() or wave is not WAVES["beam"] else []

    def make(moved):
        return sw.solve(kind(moved, boundary), wave, k=7, tol=1e-12)

    expected = differences(make, ends, lambda s: np.append(s.far_field(theta), s.field(X, Y)), 5e-4)
    solution = make(ends)
    ours = np.concatenate([solution.sensitivity(theta), solution.sensitivity(x=X, y=Y)])
    assert ours == pytest.approx(expected, abs=1e-7)


@all_problems
def test_a_placed_geometry_keeps_the_users_frame(kind, boundary):
    def make(moved):
        geometry = kind(moved, boundary).placed(origin=(2, -1), degrees=140)
        return sw.solve(geometry, 0.5j * WAVE, k=4, tol=1e-12)

    expected = differences(
        make, [(0, 1)], lambda s: np.append(s.far_field(THETA), s.field(X, Y)), 1e-3
    )
    solution = make([(0, 1)])
    assert solution.sensitivity(degrees=np.degrees(THETA)) == pytest.approx(expected[:4], abs=1e-8)
    assert solution.sensitivity(x=X, y=Y) == pytest.approx(expected[4:], abs=1e-8)


@both_boundaries
def test_moving_every_edge_moves_the_screen_at_any_frequency(boundary):
    k = 1e6
    solution = sw.solve(sw.Screen(THREE_STRIPS, boundary), WAVE, k=k, tol=1e-9)
    expected = 1j * k * (WAVE.direction[0] - np.cos(THETA)) * solution.far_field(THETA)
    assert relative_error(solution.sensitivity(THETA).sum(axis=(1, 2)), expected) < 1e-8


@all_problems
def test_weights_give_the_weighted_sum(kind, boundary):
    solution = sw.solve(kind(THREE_STRIPS, boundary), WAVE, k=30, tol=1e-11)
    rng = np.random.default_rng(1)
    weights = 1e200 * rng.normal(size=(3, 4, 2)) @ [1, 1j]
    for where in [
        {"theta": rng.uniform(-3, 3, (3, 4))},
        {"x": X, "y": np.array([[-1], [0.5], [30]])},
    ]:
        each = solution.sensitivity(**where)
        assert each.shape == (3, 4, 3, 2)
        total = solution.sensitivity(**where, weights=weights)
        assert relative_error(total, np.tensordot(weights, each)) < 1e-10
        assert (
            relative_error(solution.sensitivity(**where, weights=1), each.sum(axis=(0, 1))) < 1e-10
        )
    assert not solution.sensitivity(THETA, weights=0).any()


@pytest.mark.parametrize("method", [sw.Galerkin(), sw.Panels(), sw.CornerWaves()], ids=repr)
def test_any_methods_solution_has_them(method):
    ours, theirs = (sw.solve(sw.Screen(THREE_STRIPS), WAVE, k=5, method=m) for m in (None, method))
    assert theirs.sensitivity(1.0) == pytest.approx(ours.sensitivity(1.0), abs=1e-7)


def test_a_tip_and_a_missing_point_are_marked():
    solution = sw.solve(sw.Screen([(0, 1), (2, 3)]), WAVE, k=5)
    at_tip, missing, ordinary = solution.sensitivity(x=[1, np.nan, 5], y=0)
    assert np.isinf(at_tip).tolist() == [[False, True], [False, False]]
    assert np.isnan(missing).all()
    assert np.isfinite(ordinary).all()
    assert np.isnan(solution.sensitivity([1, 2], weights=[1, np.nan])).all()


@pytest.mark.parametrize(
    ("geometry", "arguments", "error", "message"),
    [
        (sw.Screen([(0, 1)]), {}, TypeError, "either directions"),
        (sw.Screen([(0, 1)]), {"x": 1}, TypeError, "both x and y"),
        (sw.Screen([(0, 1)]), {"theta": 1, "x": 1, "y": 1}, TypeError, "either directions"),
        (sw.Screen([(0, 1)]), {"theta": [1, 2], "weights": [1, 2, 3]}, ValueError, r"shape \(3,\)"),
        (sw.Screen([(0, 1)]), {"theta": 1, "weights": "one"}, TypeError, "weights"),
        (sw.Screen([(0, np.inf)]), {"theta": WAVE.radians}, ValueError, "infinite"),
        (sw.Screen([(0, 1)], sw.Sheet(conductance=1)), {"theta": 1}, ValueError, "soft or hard"),
        (sw.Grating([(0, 1)], 2), {"x": 1, "y": 1}, ValueError, "Screen or an Aperture"),
        (sw.Wall([(0, 0), (1, 0)], "hard"), {"theta": 1}, ValueError, "Screen or an Aperture"),
        (sw.Wall([(0, 0), (1, 0), (1, 1)], "hard"), {"theta": 1}, ValueError, "Screen or an"),
    ],
)
def test_mistakes_are_named(geometry, arguments, error, message):
    with pytest.raises(error, match=message):
        sw.solve(geometry, WAVE, k=2).sensitivity(**arguments)


def test_rounding_at_a_distant_point_is_reported_as_it_is_for_the_field():
    solution = sw.solve(sw.Screen([(0, 1)]), WAVE, k=1000)
    with pytest.warns(sw.AccuracyWarning, match="rounding.*distance to a field point"):
        solution.sensitivity(x=[1, 1e10], y=[1, 1e10])
