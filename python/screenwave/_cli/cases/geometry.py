"""The tables [geometry], [[wall]] and [[polygon]]."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..._base.columns import INTERVALS
from ..._files.drawings import is_a_drawing, read_drawings
from ..._files.pairs import read_pairs
from ..._files.section import Section
from ..._problem.any_geometry import AnyGeometry
from ..._problem.geometry import Aperture, Geometry, Grating, Screen
from ..._problem.parts import Part, Polygon, Wall
from ..._problem.scene import Scene
from .document import SHAPES, Document, decimal_in
from .materials import Materials

_LINES = ("screen", "aperture", "grating")
_OF_A_LINE = (*SHAPES, "origin", "degrees")
_OF_A_DRAWING = ("material_by", "precision", "scale")


def read_geometry(document: Document, materials: Materials, *, is_hard: bool) -> AnyGeometry:
    """With `is_hard`, a screen is hard unless it says otherwise."""
    has_parts = "wall" in document.top or "polygon" in document.top
    section = document.section("geometry", optional=has_parts)
    kind = (
        section.choice("kind", ("screen", "aperture", "scene", "grating"))
        if "kind" in section
        else None
    )
    if kind == "grating":
        others = [f"[[{name}]]" for name in ("wall", "polygon") if name in document.top]
        others += [section.path(key) for key in ("drawing", "ground") if key in section]
        if others:
            raise ValueError(f"a grating that repeats for ever stands alone, without {others[0]}")
    elif "period" in section:
        raise ValueError(
            'geometry.period goes with kind = "grating"; that of water waves belongs in '
            "[wave] or [sea]"
        )
    key = "drawing" if "drawing" in section else None
    if key is None and "file" in section and kind in (None, "scene"):
        key = "file" if kind or is_a_drawing(Path(section.texts("file")[0])) else None
    is_line = kind in _LINES or (kind is None and not (key or has_parts))
    unused = [
        k
        for k in _OF_A_LINE * (not is_line) + _OF_A_DRAWING * (not key)
        if k in section and k != key
    ]
    if unused and unused[0] in _OF_A_DRAWING:
        raise ValueError(f"{section.path(unused[0])} goes with a drawing, and there is none")
    if unused:
        raise ValueError(
            f'{section.path(unused[0])} goes with kind = "screen", "aperture" or "grating"'
        )

    items: list[Any] = [_line(document, section, materials, is_hard)] if is_line else []
    options: dict[str, Any] = {}
    if key is not None:
        options = {"boundary": materials.rule(section)} | section.given("precision")
        items += read_drawings(
            document.files(section, key, may_be_several=True),
            section.given("scale").get("scale"),
            decimal_in(section),
            precision=options.get("precision"),
        )
    # A wall lines a solid whichever comes first, and of two walls the later counts.
    for name in ("polygon", "wall"):
        items += [_part(name, each, section, materials) for each in document.sections(name)]
    if len(items) == 1 and is_line and "ground" not in section:
        return items[0]  # type: ignore[no-any-return]
    scene = Scene(
        items, materials.one(section, "ground") if "ground" in section else None, **options
    )
    document.notes += scene.notes
    return scene


def _line(document: Document, section: Section, materials: Materials, is_hard: bool) -> Geometry:
    if "kind" not in section:
        raise ValueError(
            'geometry.kind is missing: give "screen", "aperture" or "grating" for strips on one '
            "line, or for any other shape a drawing, [[wall]] or [[polygon]]"
        )
    word = section.choice("kind", _LINES)
    kind = Aperture if word == "aperture" else Screen
    if word == "grating" and "grating" in section:
        raise ValueError(
            'geometry.grating is a count of strips, for kind = "screen" or "aperture"; one that '
            "repeats for ever takes such as intervals = [[0, 0.5]] and period = 1"
        )
    given: dict[str, Any] = {"boundary": "hard"} if is_hard else {}
    if "boundary" in section:
        given["boundary"] = materials.one(section, "boundary")
    geometry: Geometry
    match section.one_of(*SHAPES):
        case "intervals":
            geometry = kind(section.pairs("intervals"), **given)
        case "file":
            (path,) = document.files(section, "file")
            try:
                table = read_pairs(path, INTERVALS, decimal_in(section))
            except ValueError:
                if is_a_drawing(path):
                    raise ValueError(f"give {path.name} as drawing, with no kind") from None
                raise
            document.note(path, table.remarks.notes)
            document.units += [(f"{path.name} is", unit) for unit in table.remarks.units]
            geometry = kind(table.values, **given)
        case "grating":
            shape = section.table("grating", ("count", "period", "width"))
            if "count" not in shape:
                raise ValueError(
                    'geometry.grating.count is missing; to repeat for ever, give kind = "grating" '
                    "with intervals and period"
                )
            given |= {key: shape.number(key) for key in ("period", "width")}
            geometry = kind.grating(count=shape.whole("count"), **given)
        case _:
            shape = section.table("cantor", ("level", "length"))
            geometry = kind.cantor(level=shape.whole("level"), **given, **shape.given("length"))
    if word == "grating":
        geometry = Grating(geometry.intervals, section.number("period"), geometry.boundary)
    return geometry.placed(
        origin=section.pair("origin") if "origin" in section else (0, 0), **section.given("degrees")
    )


def _part(name: str, section: Section, geometry: Section, materials: Materials) -> Part:
    given: dict[str, Any] = {
        key: materials.for_segments(section, key)
        for key in ("boundary", "left", "right")
        if key in section
    }
    if not given:
        if "boundary" not in geometry and materials.default() is None:
            raise ValueError(materials.missing(section.path("boundary")))
        given["boundary"] = (
            materials.one(geometry, "boundary") if "boundary" in geometry else "soft"
        )
    if "infinite" in section:
        given["infinite"] = section.choice("infinite", ("start", "end", "both"))
    vertices = section.pairs("vertices")
    try:
        return Wall(vertices, **given) if name == "wall" else Polygon(vertices, **given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{section.name}: {error}") from None
