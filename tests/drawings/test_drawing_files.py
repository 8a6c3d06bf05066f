"""The same harbour in every format, written by other libraries."""

import json
import shutil
import sys

import ezdxf
import geopandas
import numpy as np
import pytest
import shapefile
from shapely import LineString, Point, Polygon

import screenwave as sw

pytestmark = [
    pytest.mark.usefixtures("sandbox"),
    pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning"),
]

ORIGIN = np.array([512_000, 6_204_000])
LAND = (ORIGIN + np.array([(0, 0), (200, 0), (200, -40), (0, -40)])).tolist()
MOLE = (ORIGIN + np.array([(30, -5), (30, 60), (90, 80.5)])).tolist()
BERTH = ("Fähre", 512_060.0, 6_204_020.0)
MATERIALS = {"land": sw.Impedance(reflection=0.9), "mole": "hard"}


def assert_is_the_harbour(scene):
    solid, wall = sorted(scene.parts, key=lambda part: isinstance(part, sw.Wall))
    assert (set(solid.vertices), solid.boundary) == (set(map(tuple, LAND)), MATERIALS["land"])
    assert wall == sw.Wall(MOLE, "hard")


def frames(crs="EPSG:25832"):
    shapes = {
        "land": Polygon(LAND),
        "mole": LineString([(*p, 3) for p in MOLE]),
        "berths": Point(BERTH[1:]),
    }
    return {
        name: geopandas.GeoDataFrame(
            {"id": [7], "Naam": [BERTH[0]], "kind": [name]}, geometry=[shape], crs=crs
        )
        for name, shape in shapes.items()
    }


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "site").mkdir()
    for name, frame in frames().items():
        frame.to_file(tmp_path / "site" / f"{name}.shp", encoding="cp1252")
    return tmp_path / "site"


def test_shapefiles_as_a_list_a_pattern_a_folder_or_an_archive(folder):
    archive = shutil.make_archive("all", "zip", folder.parent, "site")
    for path in (
        [folder / "land.shp", str(folder / "mole.shp")],
        sorted(folder.iterdir()),
        folder,
        archive,
    ):
        assert_is_the_harbour(sw.read_scene(path, MATERIALS))
    assert_is_the_harbour(sw.read_scene(folder, lambda shape: MATERIALS[shape["kind"]]))
    assert sw.read_points(archive).tolist() == [BERTH]


def test_shapefiles_with_companions_missing_or_in_capitals(folder):
    for path in list(folder.iterdir()):
        if path.suffix in (".cpg", ".shx") or path.name == "land.dbf":
            path.unlink()
        else:
            path.rename(path.with_suffix(path.suffix.upper()))
    assert_is_the_harbour(sw.read_scene(folder, MATERIALS))
    assert sw.read_points(folder / "berths.SHP").tolist() == [BERTH]


def test_a_deleted_record_does_not_shift_the_attributes(tmp_path):
    with shapefile.Writer("walls") as writer:
        writer.field("face", "C", 4)
        for y, face in enumerate(["hard", "soft", "hard"]):
            writer.line([[(0, y), (9, y)]])
            writer.record(face)
    path = tmp_path / "walls.dbf"
    path.write_bytes(path.read_bytes().replace(b" hard", b"*hard", 1))
    scene = sw.read_scene("walls.shp", lambda shape: shape["face"])
    assert [(part.vertices[0][1], part.left) for part in scene.parts] == [(1, "soft"), (2, "hard")]


def test_geojson_in_any_encoding(tmp_path):
    whole = geopandas.pd.concat(frames().values())
    whole.to_file("site.geojson")
    (tmp_path / "wide.json").write_bytes(
        (tmp_path / "site.geojson").read_text("utf-8").encode("utf-16")
    )
    for path in ("site.geojson", "wide.json"):
        assert_is_the_harbour(sw.read_scene(path, lambda shape: MATERIALS[shape["kind"]]))
        assert sw.read_points(path).tolist() == [BERTH]


@pytest.mark.parametrize("name", ["land.shp", "land.geojson"])
def test_longitude_and_latitude_are_refused_by_name(name, tmp_path):
    frame = frames()["land"].to_crs("EPSG:4326")
    frame.to_file(name)
    (tmp_path / "bare.geojson").write_text(frame.to_json())
    for path in (name, "bare.geojson"):
        with pytest.raises(ValueError, match=f"{path} .* in longitude and latitude"):
            sw.read_scene(path, "hard")


def test_other_units_and_grids_are_questioned():
    frames("EPSG:2263")["land"].to_file("feet.shp")
    frames()["mole"].to_file("mole.shp")
    with pytest.warns(UserWarning, match="feet.shp says that it is in ft"):
        sw.read_scene("feet.shp", "hard")
    with pytest.warns(UserWarning, match="no coordinate was converted"):
        sw.read_scene(["feet.shp", "mole.shp"], "hard", scale=1)


@pytest.mark.parametrize(("version", "form"), [("R2010", "asc"), ("R2018", "bin"), ("R12", "asc")])
def test_dxf_in_millimetres_with_a_block(version, form):
    document = ezdxf.new(version, units=4)
    space, block = document.modelspace(), document.blocks.new("mole")
    space.add_polyline2d(1000 * np.array(LAND), close=True, dxfattribs={"layer": "Land"})
    block.add_polyline3d([(*(1000 * (point - ORIGIN)), 2500) for point in np.array(MOLE)])
    space.add_blockref("mole", 1000 * ORIGIN, dxfattribs={"layer": "MOLE"})
    place = 1000 * np.array(BERTH[1:])
    space.add_point(place)
    space.add_text(BERTH[0], height=2000).set_placement(place + 1500)
    document.layers.add("old").freeze()
    space.add_line((0, 0), (9, 9), dxfattribs={"layer": "old"})
    document.saveas("site.dxf", fmt=form)
    scene = sw.read_scene("site.dxf", MATERIALS, scale=0.001)
    assert_is_the_harbour(scene)
    assert "site.dxf: the layer 'old' is off or frozen, and was passed over" in scene.notes
    assert sw.read_points("site.dxf", scale=0.001).tolist() == [BERTH]
    with pytest.raises(ValueError, match="no material for the layer 'MOLE'"):
        sw.read_scene("site.dxf", {"land": "hard"}, scale=0.001)


@pytest.mark.parametrize("ending", ["  \n", "\t\r\n", "\r"])
def test_dxf_with_padded_lines_or_old_line_ends(ending, tmp_path):
    document = ezdxf.new()
    document.modelspace().add_lwpolyline(LAND, close=True, dxfattribs={"layer": "land"})
    document.modelspace().add_lwpolyline(MOLE, dxfattribs={"layer": "mole"})
    document.saveas("site.dxf")
    lines = (tmp_path / "site.dxf").read_text().splitlines()
    (tmp_path / "site.dxf").write_bytes("".join(line + ending for line in lines).encode())
    assert_is_the_harbour(sw.read_scene("site.dxf", MATERIALS))


def test_dxf_curves_and_mirrored_planes():
    document = ezdxf.new()
    document.modelspace().add_circle((5, 0), 2, dxfattribs={"extrusion": (0, 0, -1)})
    document.modelspace().add_lwpolyline([(0, 0, 1), (2, 0, 0)], "xyb")
    document.saveas("round.dxf")
    with pytest.warns(UserWarning, match="2 curves became straight segments"):
        sw.read_scene("round.dxf", "soft")
    for part, centre, radius in zip(
        sw.read_scene("round.dxf", "soft", precision=1e-3).parts,
        [(-5, 0), (1, 0)],
        [2, 1],
        strict=True,
    ):
        middles = (part._path[1:] + part._path[:-1]) / 2
        assert np.hypot(*(middles - centre).T) == pytest.approx(radius, abs=2e-3)


def test_dxf_that_cannot_be_taken_says_why():
    document = ezdxf.new()
    document.modelspace().add_polyline3d([(0, 0, 0), (0, 0, 3), (1, 0, 4)])
    document.saveas("upright.dxf")
    with pytest.raises(ValueError, match="upright plane"):
        sw.read_scene("upright.dxf", "hard")
    document.modelspace().add_line((0, 9), (9, 9))
    document.modelspace().add_3dface([(0, 0), (1, 0), (1, 1)])
    document.saveas("faces.dxf")
    with pytest.warns(UserWarning, match="left out 1 3DFACE"):
        sw.read_scene("faces.dxf", "hard")


def rows(template):
    named = [("land", p) for p in [*LAND, LAND[0]]] + [("mole", p) for p in MOLE]
    return "".join(
        template.format(name=name, x=x, y=y, n=n) + "\n" for n, (name, (x, y)) in enumerate(named)
    )


@pytest.mark.parametrize(
    "text",
    [
        "part,x,y\n" + rows("{name},{x},{y}"),
        "North harbour\n\nId;Northing (m);Easting (m);Z;Part\n"
        + rows("{n};{y};{x};2;{name}").replace(".", ","),
        "part\tx\ty\n"
        + rows("{name}\t{x}\t{y}")
        .replace("\nland", "\n")
        .replace("mole", "", 3)
        .replace("\t512030.0", "mole\t512030.0", 1),
    ],
)
def test_tables_of_vertices(text, tmp_path):
    (tmp_path / "site.csv").write_bytes(text.encode("utf-16"))
    assert_is_the_harbour(
        sw.read_scene("site.csv", lambda row: MATERIALS[row.get("part") or row["Part"]])
    )


def test_a_tables_material_may_change_along_a_shape(tmp_path):
    corners = [(0, 0), (2, 0), (2, 1), (0, 1), (0, 0)]
    faces = ["hard", "soft", "soft", "hard", "hard"]
    for count, kind in ((5, sw.Polygon), (4, sw.Wall)):
        lines = [f"{x},{y},{face}" for (x, y), face in zip(corners[:count], faces, strict=False)]
        (tmp_path / "body.csv").write_text("\n".join(["x,y,material", *lines]))
        scenes = (
            sw.read_scene("body.csv", lambda row: row["material"]),
            kind(corners[:count], faces[: count - 1]),
        )
        ours, exact = (sw.solve(s, sw.PlaneWave(degrees=20), k=2).far_field([0, 2]) for s in scenes)
        np.testing.assert_allclose(ours, exact, rtol=1e-5)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("x,y\n0,0\n1,0\n\n0,5\n1,5\n", "read as one shape"),
        ("x,y,bauteil\n0,0,a\n1,0,a\n0,5,b\n1,5,b\n", "'bauteil' was taken to tell one shape"),
        ("x,y\n0,0\n1,0\n1,1\n0,0\n-5,-9\n", "closes and then goes on"),
    ],
)
def test_a_table_that_may_hold_several_shapes(text, doubt, tmp_path):
    (tmp_path / "walls.csv").write_text(text)
    with pytest.warns(UserWarning, match=doubt):
        sw.read_scene("walls.csv", "hard")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.geojson", b'{"type": ', "not valid JSON"),
        ("a.geojson", b'{"type": "Topology"}', "not valid GeoJSON"),
        (
            "a.geojson",
            json.dumps({"type": "LineString", "coordinates": [[0, 0], [1, None]]}).encode(),
            "not finite",
        ),
        ("a.shp", b"nonsense" * 30, "no shapefile, or is damaged"),
        ("a.dbf", b"", r"\.shp file, which is missing"),
        ("a.dxf", b"0\nSECTION\n2\nENTITIES\n0\nLINE\n", "no DXF file, or is damaged"),
        ("a.dxf", b"AC1032\0\0", "DWG"),
        ("a.csv", b"part,x,y\npeir,0,0\npier,1,0\npier,2,1\npier,3,0\n", "line 2.*only vertex"),
        ("a.zip", b"PK", "not a zip"),
        ("a.gpkg", b"", "GeoPandas"),
        ("a.csv", b"lon,lat\n5.1,52.1\n5.2,52.2\n", "not lat"),
    ],
)
def test_a_bad_file_is_named(name, content, message, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=f"{name}.*{message}"):
        sw.read_scene(name, "hard")


def test_a_shapefile_that_was_cut_short_is_refused(folder):
    (folder / "mole.shp").write_bytes((folder / "mole.shp").read_bytes()[:-30])
    with pytest.raises(ValueError, match=r"mole\.shp: it is no shapefile, or is damaged"):
        sw.read_scene(folder, "hard")


def test_only_some_formats_need_the_extra(folder, tmp_path, monkeypatch):
    (tmp_path / "site.csv").write_text("part,x,y\n" + rows("{name},{x},{y}"))
    for module in ("shapefile", "shapely", "ezdxf"):
        monkeypatch.setitem(sys.modules, module, None)
    assert_is_the_harbour(sw.read_scene("site.csv", lambda row: MATERIALS[row["part"]]))
    with pytest.raises(ImportError, match=r"needs pyshp.*\[drawings\]"):
        sw.read_scene(folder, "hard")


def test_points_may_be_shapes():
    wave, berths = sw.water.RegularWave(period=9, depth=8, bearing=0), frames()["berths"]
    table = sw.water.wave_heights(sw.Wall(MOLE, "hard"), wave, berths)
    assert (table["name"].item(), table.x.item(), table.y.item()) == BERTH


@pytest.mark.parametrize(
    ("crs", "doubt"), [("EPSG:3857", "stretches lengths"), ("EPSG:2263", "is in ft")]
)
def test_a_grid_whose_unit_is_no_true_metre(crs, doubt):
    frame = frames(crs)["land"]
    frame.to_file("land.shp")
    for read in (
        lambda: sw.Scene(frame, boundary="hard"),
        lambda: sw.read_scene("land.shp", "hard"),
    ):
        with pytest.warns(UserWarning, match=doubt):
            read()


def test_a_block_with_attributes_is_a_named_point():
    document = ezdxf.new()
    document.blocks.new("berth").add_circle((0, 0), 1)
    document.modelspace().add_blockref("berth", BERTH[1:]).add_attrib("NAME", BERTH[0])
    document.saveas("berths.dxf")
    assert sw.read_points("berths.dxf").tolist() == [BERTH]


def test_an_empty_cell_takes_nothing_from_another_shape(tmp_path):
    (tmp_path / "moles.csv").write_text("part,x,y,kt\nwest,0,0,0.3\n,9,0,\neast,0,5,\n,9,5,\n")
    scene = sw.read_scene("moles.csv", lambda row: "soft" if row["kt"] else "hard")
    assert [part.left for part in scene.parts] == ["soft", "hard"]
