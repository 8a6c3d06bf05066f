"""Which method a scene gets, and what is said when none will do."""

import numpy as np
import pytest

import screenwave as sw
from open_scenes import SHAPES, regular_polygon, shape

WAVE = sw.PlaneWave(degrees=-57)
PLATES = sw.Scene([sw.Wall([(0, 0), (1, 0)], "hard"), sw.Wall([(0.2, 0.6), (1.1, 0.6)], "hard")])
ROOM = sw.Wall([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], "hard")


@pytest.mark.parametrize("name", SHAPES)
def test_an_open_scene_has_the_same_unknowns_at_any_high_frequency(name):
    low, high = (sw.Solver(shape(name, "hard"), k=k) for k in (1e4, 1e7))
    assert low.method == high.method == sw.CornerWaves(1e-8)
    assert low.unknowns == high.unknowns


def test_the_faster_method_is_taken():
    narrow = sw.Wall([(1, 0.1), (0, 0), (1, 0)], "hard")
    assert sw.Solver(narrow, k=1).method == sw.Panels(1e-5)
    assert sw.Solver(narrow, k=1e4, tol=1e-4).method == sw.CornerWaves(1e-4)
    assert sw.sweep(narrow, k=[1, 1e4], degrees=[-57]).attrs["method"] == repr(sw.CornerWaves())


def test_a_tiny_hard_scene_keeps_its_far_field():
    square = shape("square", "hard")
    assert sw.solve(square, WAVE, k=1e-3, tol=1e-8).method == sw.Panels(1e-8)
    with pytest.warns(sw.AccuracyWarning, match="the field is still good"):
        sw.solve(square, WAVE, k=1e-3, method=sw.CornerWaves(1e-8))


def test_trapped_rays_go_to_panels_and_are_named():
    assert sw.solve(PLATES, WAVE, k=300).method == sw.Panels()
    faces = r"part 0 from \(0, 0\) to \(1, 0\)", r"part 1 from \(0.2, 0.6\) to \(1.1, 0.6\)"
    for face in faces:
        with pytest.raises(ValueError, match=f"rays are trapped between .*{face}.*Use Panels"):
            sw.Solver(PLATES, k=1, method=sw.CornerWaves())
        with pytest.raises(MemoryError, match=f"lower the frequency.*{face}.*turned, shortened"):
            sw.Solver(PLATES, k=1e7)
    roof = sw.Scene(sw.Wall([(0, 0), (0, 1), (1, 1)], "hard"), ground="hard")
    with pytest.raises(ValueError, match=r"trapped between.*the ground"):
        sw.Solver(roof, k=1, method=sw.CornerWaves())


def test_panels_names_the_method_that_would_fit():
    with pytest.raises(MemoryError, match="Or use CornerWaves"):
        sw.Solver(shape("square", "hard"), k=1e7, method=sw.Panels())


@pytest.mark.parametrize(
    ("scene", "reason"),
    [
        (sw.Wall([(0, 0), (1, 0), (1, 1)], ["soft", "hard"]), "both soft and hard"),
        (sw.Scene(sw.Wall([(0, 0), (0, 1)], "soft"), ground="hard"), "both soft and hard"),
        (regular_polygon(3, sw.Impedance(admittance=1)), "part 0 of this scene has a material"),
        (sw.Scene([], ground=sw.Impedance(admittance=1)), "the ground of this scene is neither"),
        (regular_polygon(10_001, "hard"), "up to 10000 segments, but this scene has 10001"),
    ],
    ids=range(5),
)
def test_what_corner_waves_cannot_do(scene, reason):
    with pytest.raises(ValueError, match=f"{reason}.*Use Panels"):
        sw.Solver(scene, k=1, method=sw.CornerWaves())


def test_a_closed_room_matters_only_to_a_source_inside_it():
    outside = sw.solve(ROOM, WAVE, k=1e5)
    assert outside.method == sw.CornerWaves()
    assert abs(outside.field(0.3, 0.4)) < 1e-15
    solid = sw.solve(shape("square", "hard"), WAVE, k=1e5)
    assert outside.field(2, 0.3) == pytest.approx(solid.field(2, 0.3), abs=1e-8)
    inside = sw.LineSource(0.3, 0.4)
    with pytest.raises(ValueError, match=r"line source at \(0.3, 0.4\).*trapped.*use Panels"):
        sw.Solver(ROOM, k=1e5).solve(inside)
    with pytest.raises(MemoryError, match=r"CornerWaves.*cannot help.*trapped between"):
        sw.solve(ROOM, inside, k=1e7)
    assert sw.solve(ROOM, inside, k=5).method == sw.Solver(ROOM, k=5).method == sw.Panels()
    assert sw.solve(ROOM, WAVE, k=5).method == sw.CornerWaves()


def test_a_scene_with_very_many_rays_is_given_up():
    places = np.random.default_rng(0).uniform(0, 30, (150, 2))
    forest = sw.Scene(
        sw.Wall([each, np.add(each, (0.3, 0.01 * n))], "soft") for n, each in enumerate(places)
    )
    assert sw.Solver(forest, k=0.1, tol=1e-2).method == sw.Panels(1e-2)


def test_a_source_too_near_a_very_sharp_vertex_is_refused():
    needle = sw.Wall([(1, 0.02), (0, 0), (1, 0)], "hard", infinite="both")
    with pytest.raises(ValueError, match=r"wedge of 1.1 degrees.*use Panels"):
        sw.solve(needle, sw.LineSource(1e-3, 1e-5), k=1)
