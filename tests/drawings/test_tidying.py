"""Shapes as they really are drawn."""

import pickle
import warnings

import geopandas
import numpy as np
import pytest
import shapely
from shapely import LineString, MultiPolygon, Point, Polygon, box

import screenwave as sw
from fresh_process import run
from screenwave._problem.any_geometry import in_fluid

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LAND = box(0, -40, 200, 0)
WAVE = sw.PlaneWave(degrees=-70)


def field(scene, x=(60, 130, -30), y=(20, 45, -20), wave=WAVE):
    return sw.solve(scene, wave, k=0.1, method=sw.Panels(1e-4)).field(x, y)


def plain(*shapes):
    return sw.Scene(
        sw.Polygon(s.exterior.coords, "hard") if s.area else sw.Wall(s.coords, "hard")
        for s in shapes
    )


def test_shared_sides_and_a_root_in_the_land_are_merged_and_noted():
    shapes = [box(0, -40, 90, 0), box(90, -40, 200, 0), LineString([(30, -5, 2), (30, 60, 3)])]
    scene = sw.Scene([*shapes, Point(1, 2)], boundary="rigid")
    np.testing.assert_allclose(
        field(scene), field(plain(LAND, LineString([(30, 0), (30, 60)]))), atol=1e-4
    )
    assert scene.notes == (
        "parts[2]: the third coordinate, a height, was not used",
        "parts[3]: 1 point, no part of a scene",
        "merged with other solids or the ground: parts[0]; parts[1]",
        "cut off inside a solid or the ground: parts[2]",
    )
    assert pickle.loads(pickle.dumps(scene)).notes == scene.notes


def test_a_crack_and_a_sliver_between_solids_are_mended_with_a_warning():
    east = Polygon([(90.0004, -40), (200, -40), (200, 0), (90.0002, 0), (90.0006, -13)])
    sliver = Polygon([(90, 0), (90.0002, 0), (90, -30)])
    with pytest.warns(UserWarning) as caught:  # noqa: PT030  # both are checked below
        scene = sw.Scene([box(0, -40, 90, 0), east, sliver], boundary="hard")
    assert "left out as a sliver" in str(caught[0].message)
    assert "made to touch" in str(caught[1].message)
    np.testing.assert_allclose(field(scene), field(plain(LAND)), atol=1e-4)


@pytest.mark.parametrize("width", [1e-4, 0.3])
@pytest.mark.parametrize(
    "other", [LAND, LineString([(0, 0), (200, 0)]), LineString([(30, 0), (30, -40)])]
)
def test_a_narrow_gap_is_pointed_out_and_precision_closes_it(other, width):
    shapes = [other, LineString([(30, width), (30, 160)])]
    with pytest.warns(UserWarning, match=f"may be a slip: {width:g} wide at \\(30, ") as caught:
        leaky = sw.Scene(shapes, boundary="hard")
    closed = sw.Scene(shapes, boundary="hard", precision=float(str(caught[0].message).split()[-1]))
    exact = field(plain(other, LineString([(30, 0), (30, 160)])))
    assert np.abs(field(closed) - exact).max() < 1e-4 < 0.05 < np.abs(field(leaky) - exact).max()


def test_a_gap_under_a_barrier():
    barrier = LineString([(0, 0.004), (0, 3)])
    with pytest.warns(UserWarning, match="0.004 wide"):
        sw.Scene(barrier, "hard", boundary="hard")
    assert sw.Scene(barrier, "hard", boundary="hard", precision=0.01).parts[0].vertices[0] == (0, 0)


def test_what_is_meant_to_be_narrow_is_not_questioned():
    grating = [LineString([(2 * n, 0), (2 * n + 1, 0)]) for n in range(500)]
    step = LineString([(0, 9), (100, 9), (100, 9.001), (200, 9.001)])
    assert len(sw.Scene([*grating, step, box(0, 20, 200, 20.05)], boundary="hard").parts) == 502
    assert len(sw.Scene(Point(0, 0).buffer(100, quad_segs=2000), boundary="hard").parts) == 1


def test_a_hole_stays_fluid():
    pond, island = box(20, -30, 60, -10), box(45, -25, 50, -20)
    shape = MultiPolygon(
        [Polygon(LAND.exterior, [pond.exterior, box(100, -9, 110, -5).exterior]), island]
    )
    scene = sw.Scene(shape, boundary=sw.Impedance(reflection=0.5))
    assert "parts has 2 holes, sealed in" in scene.notes
    outside = field(scene, [60, 30, 47, 10], [20, -20, -22, -20])
    assert outside[0] == pytest.approx(
        field(sw.Scene(LAND, boundary=sw.Impedance(reflection=0.5)))[0], abs=1e-4
    )
    assert abs(outside[1]) < 1e-4
    assert np.isnan(outside[2:]).all()


def test_an_outline_that_crosses_itself_is_the_area_that_it_encloses():
    with pytest.warns(UserWarning, match="crosses or touches itself"):
        bow = sw.Scene(Polygon([(0, 0), (40, -20), (40, 0), (0, -20)]), boundary="hard")
    loops = Polygon([(0, 0), (20, -10), (0, -20)]), Polygon([(40, 0), (20, -10), (40, -20)])
    np.testing.assert_allclose(field(bow), field(plain(*loops)), atol=1e-4)


def test_precision_simplifies_a_digitised_coast():
    x = np.linspace(0, 200, 4001)
    coast = Polygon([*zip(x, 0.02 * np.sin(7 * x), strict=True), (200, -40), (0, -40)])
    scene = sw.Scene(coast, boundary="hard", precision=0.1)
    assert len(scene.parts[0].vertices) < 10
    np.testing.assert_allclose(field(scene), field(plain(LAND)), atol=0.01)


@pytest.mark.parametrize(
    ("shapes", "message"),
    [
        ([box(-9, -99, 300, 99), LAND], r"every other shape lies inside parts\[0\]"),
        ([LAND, box(0, 9, 9, 19), LineString([(9, -9), (50, -20)])], r"and so gone: parts\[2\]"),
        ([LAND, LineString([(5, 5), (5, 5)])], "having no size"),
    ],
)
def test_a_shape_that_is_lost_earns_a_warning(shapes, message):
    with pytest.warns(UserWarning, match=message):
        sw.Scene(shapes, boundary="hard")


def test_materials_come_from_attributes():
    shapes = [LAND, LineString([(30, 0), (30, 60)]), LineString([(0, 70), (9, 70)])]
    frame = geopandas.GeoDataFrame({"kr": [0.9, 0.4, None]}, geometry=shapes, crs="EPSG:28992")
    scene = sw.Scene(
        frame, boundary=lambda shape: shape["kr"] and sw.Impedance(reflection=shape["kr"])
    )
    assert [next(part._boundaries()).reflection for part in scene.parts] == [0.9, 0.4]
    assert "left out, with no material: parts, shape 3" in scene.notes
    with pytest.raises(
        ValueError, match=r"shape 1: .* did not find 'Kr'; the attributes are \{'kr'"
    ):
        sw.Scene(frame, boundary=lambda shape: shape["Kr"])
    lined = sw.Scene(
        [sw.Polygon(LAND.exterior.coords, "soft"), shapes[1]],
        boundary={"left": "hard", "right": "soft"},
    )
    assert lined.parts[1] == sw.Wall(shapes[1].coords, left="hard", right="soft")


def test_longitude_and_latitude_are_refused():
    harbour = LineString([(5.591, 52.658), (5.597, 52.661)])
    for shapes in (harbour, geopandas.GeoSeries([LAND.centroid.buffer(1)], crs="EPSG:4326")):
        with pytest.raises(ValueError, match="longitude and latitude"):
            sw.Scene(shapes, boundary="hard")
    assert sw.Scene(geopandas.GeoSeries([box(5e5, 6e6, 6e5, 7e6)], crs=4326), boundary="hard").parts
    assert sw.Scene(box(0.1, 0.1, 0.3, 0.2), boundary="soft").parts
    assert sw.Scene([LAND, box(20, 40, 20.2, 40.2)], boundary="soft").parts


def test_what_is_missing_or_too_much_is_named():
    with pytest.raises(TypeError, match="need boundary"):
        sw.Scene(LAND)
    with pytest.raises(TypeError, match="a part has its own boundary"):
        sw.Scene(sw.Wall([(0, 0), (1, 0)], "hard"), boundary="soft")
    with pytest.raises(ValueError, match="there is no wall or solid"):
        sw.Scene(Point(0, 0), boundary="hard")
    with pytest.raises(ValueError, match="above the limit of 100,000"):
        sw.Scene(LineString(np.arange(200_002).reshape(-1, 2)), boundary="hard")


@pytest.mark.parametrize("precision", [None, 0.5])
def test_random_shapes_that_nearly_touch_cover_what_shapely_says(precision):
    for seed in range(60):
        rng = np.random.default_rng(seed)
        jitter, origin = 10 ** rng.uniform(-12, -1), rng.choice([0, 5e5])
        corners = origin + 20 * rng.integers(0, 6, (4, 6, 2)) + jitter * rng.normal(size=(4, 6, 2))
        shapes = [shapely.make_valid(Polygon(each)) for each in corners]
        with warnings.catch_warnings(action="ignore"):
            scene = sw.Scene(shapes, boundary="hard", precision=precision)
        places = origin + rng.uniform(-5, 105, (200, 2))
        points = shapely.points(places)[:, None]
        is_clear = shapely.distance(shapely.linearrings(corners), points).min(axis=1) > 1.2
        is_land = shapely.contains(shapes, points).any(axis=1)
        assert (in_fluid(scene, places) != is_land)[is_clear].all(), seed


def test_a_scene_of_parts_imports_nothing_for_drawings():
    code = """
        import sys
        sw.solve(sw.Scene([sw.Wall([(0, 1), (1, 2)], "hard"), SCREEN]), WAVE, k=1)
        print([name for name in sys.modules if name.endswith((".drawn", "_base.features"))])
        """
    assert run(code) == "[]"
