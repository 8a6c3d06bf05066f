"""Walls that run on for ever, and what they meet on the way."""

import copy
import pickle

import numpy as np
import pytest

import screenwave as sw

WAVE = sw.PlaneWave(degrees=-100)
X, Y = np.array([(0.3, 2), (-4, 1), (7, 0.5), (2, -3), (40, -7)]).T


def field(*parts, ground=None, wave=WAVE):
    return sw.solve(sw.Scene(parts, ground), wave, k=2, tol=1e-11).field(X, Y)


def arm(*vertices, infinite="end"):
    return sw.Wall(vertices, "hard", infinite=infinite)


def test_it_is_kept_shown_and_compared():
    wall = arm((0, 0), (1, 1))
    assert repr(wall) == "Wall([(0, 0), (1, 1)], boundary='hard', infinite='end')"
    assert pickle.loads(pickle.dumps(wall)) == copy.deepcopy(wall) == wall
    assert wall != arm((0, 0), (1, 1), infinite=None) != arm((0, 0), (1, 1), infinite="both")
    solution = sw.solve(sw.Scene([wall, arm((-1, 0), (-2, 0))]), WAVE, k=3)
    assert pickle.loads(pickle.dumps(solution)).field(1, 2) == solution.field(1, 2)


@pytest.mark.parametrize("value", [True, "left", "End", 1, ["end"]], ids=repr)
def test_it_must_name_an_end(value):
    with pytest.raises(ValueError, match="infinite must say which end"):
        arm((0, 0), (1, 1), infinite=value)


def test_only_the_direction_of_the_last_segment_matters():
    expected = field(arm((-1, 0), (0, 0), (1, -1)))
    for same in (
        arm((-1, 0), (0, 0), (1e-3, -1e-3)),
        arm((-1, 0), (0, 0), (1, -1), (500, -500), (500, -500)),
        arm((1, -1), (0, 0), (-1, 0), infinite="start"),
    ):
        np.testing.assert_allclose(field(same), expected, atol=1e-10)


def test_arms_meet_what_lies_beyond_their_vertices():
    crossed = field(arm((-1, 0), (0, 0)), arm((30, 30), (30, 29)))
    joined = field(arm((-1, 0), (30, 0), (31, 0)), arm((30, 30), (30, 0), (30, -1)))
    np.testing.assert_allclose(crossed, joined, atol=1e-10)
    grounded = field(arm((0, 3), (1, 2)), ground="hard")
    np.testing.assert_allclose(
        grounded, field(arm((0, 3), (3, 0), infinite=None), ground="hard"), atol=1e-10
    )
    overlapping = field(arm((-1, 1), (0, 0), (1, 0)), arm((9, 0), (3, 0), infinite="start"))
    np.testing.assert_allclose(overlapping, field(arm((-1, 1), (0, 0), (1, 0))), atol=1e-10)


def test_a_thick_breakwater_is_a_wall_with_parallel_arms():
    """The channel within would trap rays, but no wave gets there."""
    outline = [(1, 0), (0, 0), (0, -1), (1, -1)]
    endless = sw.solve(arm(*outline, infinite="both"), WAVE, k=2)
    long = sw.solve(sw.Polygon([(1e7, 0), *outline[1:3], (1e7, -1)], "hard"), WAVE, k=2, tol=1e-6)
    np.testing.assert_allclose(endless.field(X, Y), long.field(X, Y), atol=1e-3)
    assert abs(endless.field(5, -0.5)) < 1e-15


def test_a_wave_along_an_arm_comes_in_on_its_left():
    bent = arm((-1, 0), (0, 0), (1, 1), infinite="start")
    along = field(bent, wave=sw.PlaneWave(degrees=0))
    np.testing.assert_allclose(along, field(bent, wave=sw.PlaneWave(degrees=-1e-10)), atol=1e-9)


def turned(points, degrees, origin):
    placed = np.array(points) @ [1, 1j] * np.exp(1j * np.radians(degrees)) + origin
    return np.column_stack([placed.real, placed.imag])


@pytest.mark.parametrize("origin", [0, 512_300 + 6_104_800j], ids=["origin", "grid"])
@pytest.mark.parametrize(
    "outlines",
    [
        [[(0, 0), (10, 0)]],
        [[(-9, 0), (-20, 0)], [(0, 0), (10, 0)]],
        [[(-3, -4), (0, 0), (10, 0)]],
        [[(10, -9), (0, -9), (0, 0), (13, 0)]],
    ],
    ids=["straight", "gap", "bent", "thick"],
)
def test_rounded_vertices_do_not_decide_a_side(outlines, origin):
    """The wave comes in along an arm, and the points lie on it, far beyond its vertices."""
    points = [(x, y) for x in (5, 200, 3000, 1e4) for y in (0, 50, -50)]

    def moduli(degrees, origin, method=None):
        walls = [
            arm(*turned(each, degrees, origin), infinite="both" if len(each) == 4 else "end")
            for each in outlines
        ]
        wave = sw.PlaneWave(degrees=180 + degrees)
        solution = sw.solve(sw.Scene(walls), wave, k=0.09, method=method)
        return np.abs(solution.field(*turned(points, degrees, origin).T))

    expected = moduli(0, 0, sw.CornerWaves())
    assert expected[-2:].max() > 1.5 > 0.1 > expected[-2:].min()
    for degrees in range(0, 360, 13):
        np.testing.assert_allclose(moduli(degrees, origin), expected, atol=1e-6)


def test_a_whole_line_is_a_mirror():
    solution = sw.solve(arm((0, 0), (1, 0), infinite="both"), WAVE, k=2)
    mirrored = solution.incident_field(X, Y) + solution.incident_field(X, -Y)
    np.testing.assert_allclose(solution.field(X, Y), np.where(Y > 0, mirrored, 0), atol=1e-12)


def test_screens_and_apertures_with_infinite_walls_join_a_scene():
    for line in (sw.Screen([(-np.inf, 0), (1, 2)]), sw.Aperture([(-1, 0), (2, np.inf)])):
        placed = line.placed(origin=(1, 0.5), degrees=20)
        alone = sw.solve(placed, WAVE, k=2, tol=1e-11).field(X, Y)
        np.testing.assert_allclose(field(placed), alone, atol=1e-10)


def test_a_source_may_not_lie_on_an_arm_however_far_out():
    with pytest.raises(ValueError, match="lies on a wall, part 0"):
        field(arm((-1, 0), (0, 0), (1, -1)), wave=sw.LineSource(1e4, -1e4))


def test_what_no_method_can_do_is_said():
    with pytest.raises(ValueError, match="Panels needs finite walls"):
        sw.Solver(arm((-1, 0), (0, 0), (1, -1)), k=1, method=sw.Panels())
    with pytest.raises(ValueError, match=r"not lie on one line.*that is neither.*With ends"):
        sw.Solver(
            sw.Wall([(0, 1), (0, 0), (1, 0)], sw.Impedance(admittance=1), infinite="end"), k=1
        )
    with pytest.raises(ValueError, match=r"trapped between .* to infinity.*with ends"):
        field(arm((0, 0), (1, 0)), arm((0, 1), (1, 1)))
    with pytest.raises(ValueError, match="almost parallel to the infinite end of part 1"):
        field(arm((0, 0), (1, 1e-9)), arm((0, 1), (1, 1)))


def test_sweeps_and_pictures_leave_out_what_is_infinite():
    vee = sw.Scene([arm((1, 0), (2, -1)), arm((-1, 0), (-2, -1))])
    data = sw.sweep(vee, k=[1, 1e4], degrees=[-90, -60], points=[(0, -3)])
    assert "cross_section" not in data
    solution = sw.solve(vee, sw.PlaneWave(degrees=-90), k=1)
    assert data.field.values[0, 0, 0] == solution.field(0, -3)
    ax = solution.plot_field(x=(-900, 900), y=(-500, 100), samples=16)
    (walls,) = [line for line in ax.lines if line.get_gid() == "material"]
    assert np.nanmin(walls.get_ydata()) < -500
    assert np.isfinite(sw.plot.far_field(solution).lines[0].get_ydata()).any()
    assert sw.plot.density(sw.solve(vee, WAVE, k=1)).get_xlim()[1] > 3 * np.sqrt(2)


@pytest.mark.parametrize("spacing", [1, 2, 3, 4, 5])
def test_the_later_of_two_arms_on_one_line_prevails_however_they_are_typed(spacing):
    arm = sw.Wall([(0, 0), (spacing, 0)], "hard", infinite="end")
    eraser = sw.Wall([(5, 0), (6, 0)], sw.Sheet(reflection=0, transmission=1), infinite="end")
    found, expected = (
        sw.solve(geometry, sw.PlaneWave(degrees=-70), k=1).field([-50, 3, 60], -1)
        for geometry in (sw.Scene([arm, eraser]), sw.Screen([(0, 5)], "hard"))
    )
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-8)
