"""Walls, polygons and scenes as values, and what is refused."""

import array
import copy
import math
import pickle

import astropy.units as u
import numpy as np
import pandas as pd
import pytest

import screenwave as sw

BEND, SQUARE = [(0, 1), (0, 0), (2, 0)], [(0, 0), (1, 0), (1, 1), (0, 1)]
LINING, SHEET = sw.Impedance(admittance=0.3), sw.Sheet(permeability=1)
WALL, BLOCK, WAVE = sw.Wall(BEND, "hard"), sw.Polygon(SQUARE, "soft"), sw.PlaneWave(degrees=-60)
OVER_GROUND = sw.Scene([BLOCK], ground="hard")


def solve(geometry, wave=WAVE, **keywords):
    return sw.solve(geometry, wave, k=2, **keywords)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: sw.Wall(BEND), TypeError, "needs boundary"),
        (lambda: sw.Wall(BEND, left="hard"), TypeError, "both left and right; got left"),
        (lambda: sw.Wall(BEND, "hard", right="soft"), TypeError, "got boundary and right"),
        (lambda: sw.Polygon(SQUARE), TypeError, "boundary"),
        (lambda: sw.Wall(BEND, "rigid"), ValueError, "boundary must be.*'rigid'"),
        (lambda: sw.Wall(BEND, ["hard", 0.4]), ValueError, r"boundary\[1\] must be.*0.4"),
        (lambda: sw.Wall(BEND, {"hard", "soft"}), ValueError, "boundary must be"),
        (lambda: sw.Wall(BEND, lambda f: LINING), ValueError, "a value may be a function"),
        (lambda: sw.Wall(BEND, ["hard"] * 3), ValueError, "segment"),
        (lambda: sw.Wall(BEND, []), ValueError, "segment"),
        (lambda: sw.Wall(BEND, left=SHEET, right="hard"), ValueError, "Sheet is the whole wall"),
        (lambda: sw.Wall(BEND, "hard", infinite=True), ValueError, "infinite must say"),
        (lambda: sw.Wall([], "hard"), ValueError, "vertices"),
        (lambda: sw.Wall([(0, 0)], "hard"), ValueError, "vertices"),
        (lambda: sw.Wall([0, 1, 2], "hard"), ValueError, "vertices must be a list of pairs"),
        (lambda: sw.Wall([(0, 0), (1, math.inf)], "hard"), ValueError, "vertices must be finite"),
        (lambda: sw.Wall([0, 1j], "hard"), TypeError, "vertices.*complex"),
        (lambda: sw.Wall(BEND * u.km, "hard"), ValueError, "vertices is in km"),
        (lambda: sw.Wall(np.ma.masked_equal(BEND, 2), "hard"), ValueError, "vertices.*nan"),
        (lambda: sw.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)], "hard"), ValueError, "itself"),
        (lambda: sw.Polygon(SQUARE, SHEET), ValueError, "must be opaque"),
        (lambda: sw.Scene([WALL], ground=SHEET), ValueError, "ground must be opaque"),
        (lambda: sw.Scene([WALL], ground=True), ValueError, "ground must be.*True"),
        (lambda: sw.Scene([WALL, BEND]), TypeError, r"parts\[1\] must be a Wall"),
        (lambda: sw.Scene([OVER_GROUND]), TypeError, "list their .parts"),
        (lambda: solve(sw.Aperture([(0, 1)], LINING), method=sw.Panels()), ValueError, "EdgeWaves"),
        (lambda: solve(sw.Screen([(0, math.inf)], SHEET), method=sw.Panels()), ValueError, "end"),
        (lambda: sw.Panels(tol=0), ValueError, "tol"),
        (lambda: solve(WALL, tol="fine"), TypeError, "tol must be a real number"),
        (lambda: solve(WALL, tol=1e-3, method=sw.Panels()), TypeError, "not both"),
        (lambda: solve([WALL, BLOCK]), TypeError, "put the parts in a Scene"),
        (lambda: solve(BLOCK, sw.LineSource(0.5, 0.5)), ValueError, "solid"),
        (lambda: solve(OVER_GROUND, sw.LineSource(3, -1)), ValueError, "ground"),
        (lambda: solve(WALL, method=sw.EdgeWaves()), ValueError, "Panels"),
        (lambda: solve(sw.Screen([(0, 1)], SHEET), method=sw.Galerkin()), ValueError, "Edge"),
        (lambda: solve(WALL).amplitudes(0, 0.5), ValueError, "Galerkin"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_vertices_and_materials_come_in_any_container():
    x, y = np.transpose(BEND)
    table = pd.DataFrame({"name": list("abc"), "northing": y, "easting": x})
    for vertices in (np.float32(BEND), zip(x, y, strict=True), table, BEND * u.m, {"y": y, "x": x}):
        assert sw.Wall(vertices, "hard") == WALL
    sides = ["soft", "hard"]
    for boundary in (iter(sides), np.array(sides), pd.Series(sides)):
        assert sw.Wall(BEND, boundary) == sw.Wall(BEND, left=sides, right=sides)


def test_a_part_keeps_its_own_copy():
    vertices, sides = np.array(BEND, float), ["soft", "hard"]
    wall = sw.Wall(vertices, sides)
    vertices[:], sides[0] = 7, "hard"
    assert wall == sw.Wall(BEND, ["soft", "hard"])


def test_they_are_values():
    values = [
        WALL,
        sw.Wall(BEND, left=[LINING, "soft"], right="hard"),
        sw.Wall(BEND, left="hard", right=[LINING, "soft"]),
        sw.Wall(BEND, SHEET),
        BLOCK,
        sw.Polygon(SQUARE, ["soft", "hard", LINING, "soft"]),
        sw.Scene(BLOCK),
        OVER_GROUND,
        sw.Scene([], ground=LINING),
        sw.Screen.cantor(level=1, length=3, boundary=SHEET).placed(origin=(1, 2), degrees=30),
        sw.Panels(),
    ]
    assert len(set(values)) == len(values)
    for value in values:
        copy = pickle.loads(pickle.dumps(value))
        assert (copy, hash(copy), eval(repr(value), vars(sw))) == (value, hash(value), value)
    with pytest.raises(AttributeError):
        WALL.left = "soft"
    assert len(repr(sw.Wall([(n, n % 2) for n in range(1000)], ["hard"] * 999))) < 200


def test_a_screen_in_a_scene_is_a_wall_for_each_strip():
    screen = sw.Screen([(2, 3), (0, 1)], LINING).placed(origin=(5, 1), degrees=90)
    assert sw.Scene([screen]).parts == (
        sw.Wall([(5, 1), (5, 2)], LINING),
        sw.Wall([(5, 3), (5, 4)], LINING),
    )


BERM = sw.Polygon([(-4, 0), (4, 0), (0, 3)], "hard")


@pytest.mark.parametrize(
    ("part", "words"),
    [
        (sw.Wall([(-2.666, 1), (-1.333, 2)], LINING), r"part 1 runs just inside a solid near \(-1"),
        (sw.Wall([(-3.428571, 0.428571), (-0.571429, 2.571429)], LINING), "just inside a solid"),
        (sw.Wall([(-9, -1e-6), (-5, 0)], LINING), "part 1 runs just under the ground"),
        (sw.Polygon([(5, 0), (9, 0), (9, -0.2), (5, -0.2)], LINING), "part 1 is gone"),
        (sw.Wall([(6, 0), (6, -3)], sw.Impedance(admittance=lambda k: k)), "wholly under"),
    ],
)
def test_a_part_that_is_gone_by_a_slip_warns_once(part, words):
    with pytest.warns(UserWarning, match=words) as caught:
        scene = sw.Scene([BERM, part], ground="hard")
    assert len(caught) == 1
    assert solve(copy.deepcopy(scene)).geometry.parts[0] == BERM


@pytest.mark.parametrize(
    "vertices",
    [[(-4 + 4 / 3, 1), (-4 / 3, 2)], [(-9, 0), (9, 0)], [(0, -1), (0, 5)], [(-1, 1), (1, 1)]],
    ids=["a lining", "a road", "a deep post", "well inside"],
)
def test_what_is_plainly_meant_does_not_warn(vertices, recwarn):
    sw.Scene([BERM, sw.Wall(vertices, LINING)], ground="hard")
    assert not recwarn


class LineString:
    geom_type = "LineString"


@pytest.mark.parametrize(
    ("vertices", "words"),
    [
        ((array.array("d", [5, 5]), array.array("d", [0, 3])), r"give zip\(x, y\)"),
        (pd.DataFrame(SQUARE, columns=["x", "y"], index=[0, 0, 1, 1]), "into 2 shapes"),
        (LineString(), r"not a LineString; give line\.coords"),
        ([(0, 0, 5), (1, 0, 5), (1, 1, 5)], "third column"),
    ],
)
def test_what_shapely_and_geopandas_give_is_not_misread(vertices, words):
    with pytest.raises((TypeError, ValueError), match=words):
        sw.Wall(vertices, "hard")


def test_the_coordinates_of_one_shape_are_a_wall():
    assert sw.Wall(pd.DataFrame(BEND, columns=["x", "y"], index=[7, 7, 7]), "hard") == WALL


def test_a_soft_screen_among_breakwaters_is_questioned():
    with pytest.warns(UserWarning, match="a Screen in the scene is soft"):
        sw.Solver(sw.Scene([sw.Screen([(5, 9)]), WALL]), period=8, depth=5)


def test_two_parts_are_not_a_part_and_its_ground():
    with pytest.raises(TypeError, match=r"Scene\(\[a, b\]\)"):
        sw.Scene(WALL, BLOCK)


@pytest.mark.parametrize("method", [sw.CornerWaves(1e-6), sw.Panels(1e-6)], ids=repr)
def test_a_point_on_a_long_sloping_wall_is_on_its_left_between_two_piers_too(method):
    coast = sw.Wall([(-700, -200), (700, 200)], "hard")
    piers = [sw.Wall([(-9, -4), (-9, 0)], "hard"), sw.Wall([(9, 1), (10, 6)], "hard")]
    solver = sw.Solver(sw.Scene([coast, *piers]), k=0.05, method=method)
    on, left, right = solver.solve(sw.PlaneWave(degrees=-70)).field(0, [0, 1e-7, -1e-7])
    assert abs(on - left) < 1e-6 < abs(on - right)
    with pytest.raises(ValueError, match="lies on a wall"):
        solver.solve(sw.LineSource(0, 0))


def test_points_on_a_quay_between_two_piers_are_in_the_fluid():
    land = sw.Polygon([(-3000, -1000), (3000, 1000), (3000, -1000)], "hard")
    piers = [sw.Wall([(-20, -30), (-25, 25)], "hard"), sw.Wall([(20, -20), (30, 45)], "hard")]
    solution = sw.solve(sw.Scene([land, *piers]), sw.PlaneWave(degrees=-70), k=0.01, tol=1e-4)
    y = np.arange(-2.0, 3)
    assert solution.field(3 * y, y) == pytest.approx(solution.field(3 * y, y + 1e-6), abs=1e-4)
