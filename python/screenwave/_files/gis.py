"""Shapefiles and GeoJSON."""

from __future__ import annotations

import codecs
import contextlib
import io
import json
import re
import struct
import warnings
import zipfile
from pathlib import Path
from typing import Any

from .._base.errors import require
from .._base.features import Drawing, unit_symbol
from .text import decode, read_bytes

LARGEST_MEGABYTES = 64
SHAPEFILE_SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")

# A file, or one in an archive.
Member = Path | zipfile.Path

_PROJECTED = re.compile(r'(?:PROJCS|PROJCRS)\s*\[\s*"([^"]*)"', re.IGNORECASE)
_GEOGRAPHIC = re.compile(r"GEOGCS|GEO[GD]CRS", re.IGNORECASE)
_UNIT = re.compile(r'UNIT\s*\[\s*"([^"]*)"', re.IGNORECASE)
# The EPSG has its systems of longitude and latitude between 4000 and 4999.
_GEOGRAPHIC_NAME = re.compile(r"CRS(?:84|83|27)|EPSG\D+(?:[\d.]+\D+)?4\d\d\d$", re.IGNORECASE)


def companions(path: Member) -> dict[str, Member]:
    """The files of a shapefile by their suffixes, in whichever case those were saved."""
    stem = Path(path.name).stem
    folder: Any = path.parent
    named = ((Path(each.name), each) for each in folder.iterdir())
    return {
        name.suffix.lower(): each
        for name, each in named
        if name.stem == stem and name.suffix.lower() in SHAPEFILE_SUFFIXES
    }


def read_shapefile(path: Member) -> Drawing:
    (shapefile,) = require("shapefile")
    data = {
        suffix: read_bytes(each, LARGEST_MEGABYTES) for suffix, each in companions(path).items()
    }
    if ".shp" not in data:
        raise ValueError("the shapes of a shapefile are in its .shp file, which is missing")
    drawing = Drawing(path.name)
    _read_projection(drawing, decode(data.get(".prj", b"")).lines)
    files = {suffix[1:]: data[suffix] for suffix in (".shp", ".shx", ".dbf") if suffix in data}
    if "dbf" not in files:
        drawing.note("there is no .dbf file beside it, so its shapes have no attributes")
    try:
        with warnings.catch_warnings():
            # Its complaints are of damage, which would otherwise lose shapes in silence.
            warnings.filterwarnings("error", message=".*(corrupt|Declared file size)")
            shapes = _shapes(shapefile, files, data.get(".cpg", b""))
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, Warning) as error:
        raise ValueError(f"it is no shapefile, or is damaged: {str(error)[:200]}") from None
    for number, (shape, attributes) in enumerate(shapes, 1):
        label = f"{path.name}, shape {number}"
        if attributes is None:
            drawing.note("shapes that are marked as deleted were passed over")
        elif shape.shapeTypeName == "MULTIPATCH":
            raise ValueError("it holds surfaces in three dimensions; export their footprints")
        else:
            drawing.add(_geometry(shapefile, shape), attributes, label)
            if shape.shapeTypeName.endswith("Z"):
                drawing.note("the third coordinate, a height, was not used")
    return drawing


def _shapes(
    shapefile: Any, files: dict[str, bytes], code_page: bytes
) -> list[tuple[Any, dict[str, Any] | None]]:
    def read(encoding: str, errors: str) -> list[tuple[Any, dict[str, Any] | None]]:
        copies = {key: io.BytesIO(content) for key, content in files.items()}
        reader = shapefile.Reader(**copies, encoding=encoding, encodingErrors=errors)
        shapes = list(reader.iterShapes())
        if any(shape.shapeType not in shapefile.SHAPETYPE_LOOKUP for shape in shapes):
            raise ValueError("a shape is of no known type")
        if "dbf" not in files:
            return [(shape, {}) for shape in shapes]
        if reader.numRecords != len(shapes):
            raise ValueError(f"it has {len(shapes)} shapes, and {reader.numRecords} records")
        # One at a time, since the reader's own pairing slips at a deleted record.
        records = map(reader.record, range(len(shapes)))
        return [
            (s, None if r is None else r.as_dict()) for s, r in zip(shapes, records, strict=True)
        ]

    stated = code_page.decode("ascii", "ignore").strip().removeprefix("ANSI ")
    with contextlib.suppress(LookupError):
        return read(codecs.lookup(re.sub("^8859", "iso8859-", stated)).name, "replace")
    shapes = read("utf-8", "replace")
    return read("cp1252", "replace") if "\ufffd" in str([each for _, each in shapes]) else shapes


def _geometry(shapefile: Any, shape: Any) -> Any:
    if shape.shapeType == shapefile.NULL or not shape.points:
        return None
    if shape.shapeTypeName.startswith("POLYGON") and len(shape.parts) == 1:
        return {"type": "Polygon", "coordinates": [shape.points]}  # whichever way it runs
    return shape.__geo_interface__


def _read_projection(drawing: Drawing, lines: list[str]) -> None:
    text = " ".join(lines)
    if projected := _PROJECTED.search(text):
        # The last is the unit of its lengths, unless heights have a system of their own.
        units = _UNIT.findall(re.split("VERT_?CS|VERTCRS", text)[0])
        drawing.in_degrees, drawing.grid = False, projected[1]
        drawing.unit = unit_symbol(units[-1]) if units else ""
    elif _GEOGRAPHIC.search(text):
        drawing.in_degrees = True


def read_geojson(path: Member) -> Drawing:
    try:
        document = json.loads("\n".join(decode(read_bytes(path, LARGEST_MEGABYTES)).lines))
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"it is not valid JSON: {error}") from None
    if isinstance(document, list):
        document = {"type": "FeatureCollection", "features": document}
    drawing = Drawing.of(path.name, document)
    with contextlib.suppress(LookupError, TypeError):
        name = document["crs"]["properties"]["name"]
        drawing.in_degrees = bool(_GEOGRAPHIC_NAME.search(name))
        drawing.grid = re.sub(r".*EPSG\W+", "EPSG:", name)
    return drawing
