"""Scenes and points from users' drawings, whatever their format."""

from __future__ import annotations

import io
import os
import reprlib
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arguments import positive_number
from .._base.features import Drawing, is_drawn, with_layer
from .._base.points import points_of
from .._base.quantities import LENGTH
from .._problem.drawn.materials import Rule, checked_rule
from .._problem.materials import Boundary
from .._problem.scene import Scene
from .cells import Decimal
from .dxf import read_dxf
from .gis import LARGEST_MEGABYTES, SHAPEFILE_SUFFIXES, Member, read_geojson, read_shapefile
from .text import read_bytes
from .vertex_tables import read_point_table, read_vertex_table

AnyPath = str | os.PathLike[str]

_GEOJSON_SUFFIXES = (".geojson", ".json")
# What is read from a folder or an archive. A table there could be anything.
_FOUND_SUFFIXES = (".shp", ".geojson", ".dxf")
_ADVICE = {
    **dict.fromkeys((".dwg", ".dgn", ".svg", ".pdf"), "save it as DXF"),
    **dict.fromkeys(
        (".kml", ".kmz", ".gpx"),
        "it is in longitude and latitude; project it onto a grid in metres, as a shapefile",
    ),
    **dict.fromkeys(
        (".gpkg", ".gml", ".fgb", ".parquet"),
        "save it as a shapefile, or read it with GeoPandas and give that to Scene",
    ),
}


def read_scene(
    path: AnyPath | Iterable[AnyPath],
    boundary: Rule | None = None,
    ground: Boundary | None = None,
    *,
    precision: float | None = None,
    scale: float | None = None,
    decimal: Decimal | None = None,
) -> Scene:
    """Makes a scene of a drawing: lines are thin walls, and areas are solids.

    Shapes may overlap and share sides. The scene's `notes` say what was merged or passed over. What
    may change the answer earns a warning, as does a gap so narrow that it is probably a slip.
    Longitude and latitude are refused. Shapefiles and DXF need the "drawings" extra.

    Args:
        path: A shapefile, GeoJSON, DXF or a table of vertices, a folder or a zip archive of the
            first three, or a list of any of these.
        boundary: One material; or a dict with one for each layer, which outside DXF is the file's
            name without its suffix; or a function that is given a dict of a shape's attributes,
            "layer" among them. None for a material leaves the shape out, and {"left": ...,
            "right": ...} gives a wall two sides.
        ground: As for `Scene`.
        precision: A distance within which gaps are closed, outlines simplified and curves followed.
        scale: Multiplies the coordinates, such as 0.001 for millimetres. Without it, a drawing
            that names a unit other than the metre earns a warning.
        decimal: "." or ",": the decimal mark of a table, if that is in doubt.

    Returns:
        The `Scene`.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("pier.csv").write_text("x,y,kr\\n0,0,0.4\\n90,0,0.4\\n120,30,0.4\\n")
        >>> sw.read_scene("pier.csv", lambda shape: sw.Impedance(reflection=shape["kr"]))
        Scene([Wall([(0, 0), (90, 0), (120, 30)], boundary=Impedance(reflection=0.4))])
    """
    checked_rule(boundary)
    drawings: Any = read_drawings(path, scale, decimal, precision=precision)
    return Scene(drawings, ground, boundary=boundary, precision=precision)


def read_points(
    path: AnyPath | Iterable[AnyPath], *, scale: float | None = None, decimal: Decimal | None = None
) -> NDArray[np.void]:
    """Reads the points of a drawing or a table, with their names.

    Args:
        path: As for `read_scene`. In DXF a point takes the name of a text beside it.
        scale: As for `read_scene`.
        decimal: As for `read_scene`.

    Returns:
        A structured array with the fields `name`, `x` and `y`, which every argument `points` takes.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("berths.csv").write_text("Berth;Easting;Northing\\nFerry;120,5;40\\n")
        >>> sw.read_points("berths.csv").tolist()
        [('Ferry', 120.5, 40.0)]
    """
    places, names = points_of(read_drawings(path, scale, decimal, for_points=True))
    columns = {"name": np.array(names), "x": places[:, 0], "y": places[:, 1]}
    table = np.empty(len(names), [(name, values.dtype) for name, values in columns.items()])
    for name, values in columns.items():
        table[name] = values
    return table


def read_drawings(
    given: object,
    scale: float | None,
    decimal: Decimal | None,
    *,
    precision: float | None = None,
    for_points: bool = False,
) -> list[Drawing]:
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {reprlib.repr(decimal)}")
    factor = 1.0 if scale is None else positive_number("scale", scale)
    reach = None if precision is None else positive_number("precision", precision, LENGTH) / factor
    drawings = []
    for file in files_in(given):
        with warnings.catch_warnings():
            if for_points:  # what became of the outlines is then no matter
                warnings.simplefilter("ignore", UserWarning)
            drawing = _read_shapes(file, reach)
        if drawing is None:
            assert isinstance(file, Path)
            drawing = (read_point_table if for_points else read_vertex_table)(file, decimal)
        drawing.check_lengths("give scale = 1", is_vouched_for=scale is not None)
        if scale is None:
            drawing.question_units("give a scale that makes metres of it, or scale = 1 to keep it")
        stem = Path(file.name).stem
        drawing.features = [
            replace(
                feature,
                rings=[factor * ring for ring in feature.rings],
                attributes=with_layer(feature.attributes, stem),
                rows=[with_layer(row, stem) for row in feature.rows],
            )
            for feature in drawing.features
        ]
        drawings.append(drawing)
    return drawings


def is_a_drawing(path: Path) -> bool:
    """As far as its name shows. Anything else is a table."""
    return path.suffix.lower() in (
        *SHAPEFILE_SUFFIXES,
        *_GEOJSON_SUFFIXES,
        ".dxf",
        ".zip",
        *_ADVICE,
    )


def files_in(given: Any) -> list[Member]:
    """Each drawing once, although a pattern may have matched all the files of a shapefile."""
    if is_drawn(given):
        raise TypeError("path must be that of a file; give shapes to Scene(shapes, boundary=...)")
    paths = (
        [given]
        if isinstance(given, str | os.PathLike) or not isinstance(given, Iterable)
        else list(given)
    )
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise TypeError(
            f"path must be that of a file, or a list of them, not {reprlib.repr(given)}"
        )
    found: dict[str, Member] = {}
    for path in (Path(path).expanduser() for path in paths):
        path.stat()  # names a file that is missing
        members: list[Member] = [path]
        if path.is_dir() or path.suffix.lower() == ".zip":
            members = sorted(_members(path if path.is_dir() else _archive(path)), key=str)
            if not members:
                raise ValueError(f"{path} holds no file that ends in {', '.join(_FOUND_SUFFIXES)}")
        for member in members:
            stem, suffix = os.path.splitext(str(member))
            found.setdefault(stem if suffix.lower() in SHAPEFILE_SUFFIXES else str(member), member)
    return list(found.values())


def _archive(path: Path) -> zipfile.Path:
    try:
        archive = zipfile.ZipFile(io.BytesIO(read_bytes(path, LARGEST_MEGABYTES)))
        archive.filename = str(path)
        return zipfile.Path(archive, "")
    except (zipfile.BadZipFile, ValueError) as error:
        raise ValueError(f"{path}: {error}") from None


def _members(folder: Member) -> Iterator[Member]:
    for member in folder.iterdir():
        if member.name.startswith((".", "__MACOSX")):
            continue
        if isinstance(member, zipfile.Path) and member.is_dir():
            yield from _members(member)
        elif Path(member.name).suffix.lower() in _FOUND_SUFFIXES:
            yield member


def _read_shapes(file: Member, precision: float | None) -> Drawing | None:
    """None for a table."""
    suffix = Path(file.name).suffix.lower()
    try:
        if suffix in _ADVICE:
            raise ValueError(f"this format is not read; {_ADVICE[suffix]}")
        if suffix in SHAPEFILE_SUFFIXES:
            return read_shapefile(file)
        if suffix == ".dxf":
            return read_dxf(file, precision)
        return read_geojson(file) if suffix in _GEOJSON_SUFFIXES else None
    except (ValueError, zipfile.BadZipFile) as error:
        place = file if isinstance(file, Path) else file.name
        raise ValueError(f"{place}: {str(error).removeprefix(f'{file.name}, ')}") from None
