"""Walls, polygons and scenes as values, and what is refused."""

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
SEA = sw.water.RandomSea(significant_period=8, depth=10, degrees=-90)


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
        (lambda: sw.Wall(BEND, "hard", infinite="end"), ValueError, "infinite='end'.*Screen"),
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
        (lambda: sw.Scene([sw.Aperture([(0, 1)])]), ValueError, "infinite wall"),
        (lambda: sw.Scene([sw.Screen([(0, math.inf)])]), ValueError, "infinite wall"),
        (lambda: sw.Aperture([(0, 1)], LINING), ValueError, "Aperture is an infinite wall"),
        (lambda: sw.Screen([(0, math.inf)], LINING), ValueError, "infinite wall"),
        (lambda: sw.Panels(tol=0), ValueError, "tol"),
        (lambda: solve(WALL, tol="fine"), TypeError, "tol must be a real number"),
        (lambda: solve(WALL, tol=1e-3, method=sw.Panels()), TypeError, "not both"),
        (lambda: solve([WALL, BLOCK]), TypeError, "put the parts in a Scene"),
        (lambda: solve(BLOCK, sw.LineSource(0.5, 0.5)), ValueError, "solid"),
        (lambda: solve(OVER_GROUND, sw.LineSource(3, -1)), ValueError, "ground"),
        (lambda: solve(WALL, method=sw.EdgeWaves()), ValueError, "Panels"),
        (lambda: solve(sw.Screen([(0, 1)], LINING), method=sw.EdgeWaves()), ValueError, "Panels"),
        (lambda: solve(sw.Screen([(0, 1)], SHEET), method=sw.Galerkin()), ValueError, "Panels"),
        (lambda: solve(WALL).amplitudes(0, 0.5), ValueError, "Galerkin"),
        (lambda: sw.water.diffraction_coefficient(WALL, SEA, 0, 1), ValueError, "no scenes"),
        (
            lambda: sw.plot.diffraction_coefficient(
                sw.Screen([(0, 1)], LINING), SEA, (0, 1), (0, 1)
            ),
            ValueError,
            "no scenes or materials",
        ),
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
