"""Where boundary elements go wrong: resonances, strong singularities, near contacts, extremes."""

import numpy as np
import pytest
from scipy import optimize, special

import screenwave as sw
from accuracy_tools import both_boundaries, recorded_warnings, relative_error
from random_scenes import probes

SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], dtype=float)
WAVE = sw.PlaneWave(degrees=-57)
THETA = np.linspace(0, np.pi, 61)


def solve(scene, k, tol, wave=WAVE):
    return sw.solve(scene, wave, k=k, method=sw.Panels(tol))


def assert_meets_tol(parts, k, tol, wave=WAVE):
    """With no warning. Returns the solution."""
    scene = sw.Scene(parts)
    x, y = probes(np.random.default_rng(0), [np.array(part.vertices) for part in parts])
    with recorded_warnings():
        exact = solve(scene, k, tol / 300, wave)
        field = exact.field(x, y)
    ours = solve(scene, k, tol, wave)
    assert np.nanmax(np.abs(ours.field(x, y) - field)) <= tol
    assert relative_error(ours.far_field(THETA), exact.far_field(THETA)) <= tol
    return ours


@pytest.mark.parametrize("boundary", ["soft", "hard", sw.Impedance(admittance=1e-9)], ids=str)
@pytest.mark.parametrize("squares", [1, 2, 50])
def test_nothing_happens_at_an_eigenvalue_of_a_solids_inside(boundary, squares):
    """Three modes share the last. The field there is the mean of those on either side."""
    k, step = np.pi * np.sqrt(squares), 1e-5
    square = sw.Polygon(SQUARE, boundary)
    x, y = np.array([0.3, 1, -0.2, 2]), np.array([0, 1, 0.5, 2])
    below, at, above = (solve(square, k + each, 1e-9).field(x, y) for each in (-step, 0, step))
    assert np.abs(at - (below + above) / 2).max() < 2e-9


@pytest.mark.parametrize("tol", [1e-2, 1e-5, 1e-8])
def test_a_cavity_on_the_peak_of_its_resonance(tol):
    cavity = sw.Wall([(0.55, 1), *SQUARE[[2, 1, 0, 3]], (0.45, 1)], "soft")
    peak = optimize.minimize_scalar(
        lambda k: abs(solve(cavity, k, 1e-5).field(0.5, 0.5)) ** -2,
        bracket=(4.40, 4.42, 4.46),
        tol=1e-8,
    )
    assert abs(assert_meets_tol([cavity], peak.x, tol).field(0.5, 0.5)) > 50


@both_boundaries
def test_a_sealed_box_at_its_eigenvalue_warns_and_is_right_outside(boundary):
    k = np.pi * np.sqrt(5)
    with pytest.warns(sw.AccuracyWarning, match="resonance"):
        ours = solve(sw.Wall([*SQUARE, SQUARE[0]], boundary), k, 1e-6).far_field(THETA)
    assert (
        relative_error(ours, solve(sw.Polygon(SQUARE, boundary), k, 1e-9).far_field(THETA)) < 1e-6
    )


@pytest.mark.parametrize("tol", [1e-2, 1e-6, 1e-10])
def test_the_field_rises_as_a_fourth_root_where_soft_meets_hard(tol):
    solution = assert_meets_tol([sw.Wall([(0, 0), (1, 0)], left="soft", right="hard")], 5, tol)
    distances = 10.0 ** -np.arange(1, 45, 0.5)
    assert np.abs(solution.field(distances, 0)).max() <= tol
    near, nearer = solution.field([-1e-16, -1e-20], 0)
    assert abs(nearer - near / 10) <= tol + 1e-12
    assert tol > 1e-5 or abs(near) > 1e-5


@both_boundaries
@pytest.mark.parametrize(
    "walls",
    [
        [[(0, 0), (1, 0)], [(0.4, 1e-9), (0.6, 1)]],
        [[(0, 0), (1, 0)], [(0.3, 1e-4), (1.2, 1e-4)]],
        [[(1, 1e-3), (0, 0), (0.9, 0)]],
    ],
    ids=["tip near a wall", "parallel", "narrow wedge"],
)
def test_near_contacts(boundary, walls):
    assert_meets_tol([sw.Wall(vertices, boundary) for vertices in walls], 8, 1e-6)


@both_boundaries
def test_a_thin_plate_tends_to_a_strip(boundary):
    strip = sw.solve(sw.Screen([(0, 1)], boundary), WAVE, k=8).far_field(THETA)
    plate = solve(sw.Polygon(SQUARE * [1, 1e-5], boundary), 8, 1e-5).far_field(THETA)
    assert 1e-6 < relative_error(plate, strip) < 1e-3


@pytest.mark.parametrize(("admittance", "limit"), [(1e7, "soft"), (1e-7, "hard")])
def test_an_impedance_tends_to_its_limits(admittance, limit):
    ours, perfect = (
        solve(sw.Polygon(SQUARE, boundary), 3, 1e-6).far_field(THETA)
        for boundary in (sw.Impedance(admittance=admittance), limit)
    )
    assert 1e-8 < relative_error(ours, perfect) < 2e-6


@pytest.mark.parametrize("admittance", [0, 0.5 - 0.3j, 1e30])
def test_polygons_tend_to_the_circle(admittance):
    """Of equal area. The error falls as the square of the number of sides, or faster."""
    k, orders = 3, np.arange(-25, 26)
    weights = -(special.jvp(orders, k) + 1j * admittance * special.jv(orders, k)) / (
        special.h1vp(orders, k) + 1j * admittance * special.hankel1(orders, k)
    )
    exact = -4j * np.exp(1j * np.outer(THETA - WAVE.radians, orders)) @ weights
    boundary = "soft" if admittance == 1e30 else sw.Impedance(admittance=admittance)
    errors = []
    for sides in (20, 60):
        turn = 2 * np.pi / sides
        corners = np.sqrt(turn / np.sin(turn)) * np.exp(1j * turn * np.arange(sides))
        polygon = sw.Polygon(np.column_stack([corners.real, corners.imag]), boundary)
        errors.append(relative_error(solve(polygon, k, 1e-4).far_field(THETA), exact))
    assert errors[1] < min(1e-3, errors[0] / 8)


def test_a_small_hard_square_scatters_as_the_square_of_k():
    low, lower = (solve(sw.Polygon(SQUARE - 0.5, "hard"), k, 1e-5) for k in (1e-3, 1e-4))
    assert relative_error(100 * lower.far_field(THETA), low.far_field(THETA)) < 2e-5
    with pytest.warns(sw.AccuracyWarning, match="far field is too weak"):
        solve(sw.Polygon(SQUARE, "hard"), 1e-7, 1e-5)


@pytest.mark.parametrize("weight", [2.0**700, 2.0**-700])
def test_a_weight_of_any_size_only_scales_the_answer(weight):
    bend = sw.Wall(SQUARE[:3], "hard")
    plain, scaled = (solve(bend, 3, 1e-6, wave) for wave in (WAVE, weight * WAVE))
    assert scaled.field(0.5, 0.5) / weight == pytest.approx(plain.field(0.5, 0.5), rel=1e-12)
    assert scaled.error_estimate == pytest.approx(plain.error_estimate, rel=1e-3)


def test_too_many_digits_warn_and_the_estimate_admits_it():
    with pytest.warns(sw.AccuracyWarning, match="rounding of double precision"):
        assert 1e-14 < solve(sw.Wall(SQUARE[:3], "hard"), 3, 1e-15).error_estimate < 1e-11


def test_a_polygon_of_too_many_sides_is_refused_before_any_work():
    angles = np.linspace(0, 2 * np.pi, 150_000, endpoint=False)
    polygon = sw.Polygon(np.column_stack([np.cos(angles), np.sin(angles)]), "hard")
    with pytest.raises(MemoryError, match=r"needs over .* would fit\. Use fewer vertices"):
        solve(polygon, 5, 1e-5)


@pytest.mark.usefixtures("restore_threads")
def test_the_bits_depend_neither_on_threads_nor_on_other_waves():
    scene = sw.Scene([sw.Wall(SQUARE + 1, "hard")], ground=sw.Impedance(admittance=0.2))
    waves = [sw.PlaneWave(degrees=-angle) for angle in range(10, 180, 15)] + [
        sw.LineSource(1.5, 1.01)
    ]
    x = np.linspace(0, 3, 50)
    sw.set_threads(3)
    together = [each.field(x, 1.2) for each in sw.Solver(scene, k=60).solve_many(waves)]
    sw.set_threads(1)
    for index in (4, -1):
        assert np.array_equal(sw.solve(scene, waves[index], k=60).field(x, 1.2), together[index])


@pytest.mark.parametrize("others", [[], [sw.Wall([(1, 0), (2, -1)], "soft")]])
def test_a_sheet_that_only_flips_the_sign_may_take_any_path(others):
    flip = sw.Sheet(reflection=0, transmission=-1)
    bent, other = (
        solve(sw.Scene([sw.Wall([(0, 0), corner, (1, 0), (1, 1)], flip), *others]), 3, 1e-9)
        for corner in ((0.5, 0), (0.4, 0.6))
    )
    x, y, between = [-1, 2, 0.4], [1, 0, 0.3], [1, 1, -1]
    np.testing.assert_allclose(bent.field(x, y), between * other.field(x, y), atol=1e-9)
    assert bent.unknowns < 400


@pytest.mark.parametrize(
    ("scene", "height"),
    [
        (sw.Wall([(0, 0), (20, 0), (20, 3)], "hard"), 1e-20),
        (sw.Wall([(0, 0), (20, 0), (20, 3)], sw.Impedance(admittance=0.2)), -1e-300),
        (sw.Scene([sw.Wall([(0, 0), (20, 0)], "hard")], ground="soft"), 1e-30),
        (sw.Screen([(0, 20)], "hard"), 1e-300),
    ],
)
def test_a_source_that_is_closer_to_a_wall_than_rounding_obeys_reciprocity(scene, height):
    close, distant = (9.3, height), (5, 2)
    there, back = (solve(scene, 1, 1e-6, sw.LineSource(*at)) for at in (close, distant))
    assert there.field(*distant) == pytest.approx(back.field(*close), abs=1e-7)
