"""The model space of a DXF file. Closed outlines are areas, and the rest are lines."""

from __future__ import annotations

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._base.errors import require, warn
from .._base.features import Drawing, Feature, counted, some_of
from .._base.types import Reals
from .gis import LARGEST_MEGABYTES, Member
from .text import read_bytes

_OUTLINES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_TEXTS = ("TEXT", "MTEXT", "ATTRIB")
# These say something of the drawing, and are not in it.
_ANNOTATIONS = (
    *(*_TEXTS, "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER"),
    *("TOLERANCE", "ACAD_TABLE", "VIEWPORT", "IMAGE", "WIPEOUT", "XLINE", "RAY"),
)
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 13: "µm", 14: "dm", 21: "ft"}
# With no precision given, a curve is followed to this share of its size: a circle gets 64 sides.
_CURVE_SHARE = 1e-3
# A point takes the name of a text that is within so many heights of its letters.
_NAME_REACH = 5.0
# Blocks within blocks multiply, and may refer to themselves.
_MOST_ENTITIES = 1_000_000
_DEEPEST_BLOCKS = 30
# The first section begins within so many bytes, after any comments.
_HEAD_BYTES = 10_000


def read_dxf(path: Member, precision: float | None) -> Drawing:
    """`precision` is in the drawing's own unit."""
    (ezdxf,) = require("ezdxf")
    document = _document(ezdxf, read_bytes(path, LARGEST_MEGABYTES))
    drawing = Drawing(path.name, unit=_UNITS.get(document.header.get("$INSUNITS", 0), ""))
    hidden = {
        layer.dxf.name.casefold()
        for layer in document.layers
        if layer.is_off() or layer.is_frozen()
    }
    others: Counter[tuple[str, str]] = Counter()
    texts, spans, wide, curves = [], [], [], 0
    for count, (entity, layer) in enumerate(_entities(document.modelspace(), "0", 0)):
        kind = entity.dxftype()
        if count >= _MOST_ENTITIES:
            raise ValueError(f"it has more entities than the limit of {_MOST_ENTITIES:,}")
        attributes = {"layer": layer, "entity": kind, "color": entity.dxf.get("color", 256)}
        label = f"{path.name}, {kind} {len(drawing.features) + 1} on layer {layer!r}"
        if layer.casefold() in hidden:
            drawing.note(f"the layer {layer!r} is off or frozen, and was passed over")
        elif kind == "POINT":
            place = drawing.ring([entity.dxf.location.xyz], label)
            drawing.features.append(Feature("point", [place], attributes, label))
        elif kind == "INSERT":
            # A block with attributes is how CAD marks a named point.
            tags = {attrib.dxf.tag: attrib.dxf.text for attrib in entity.attribs}
            place = drawing.ring([entity.ocs().to_wcs(entity.dxf.insert).xyz], label)
            drawing.features.append(Feature("point", [place], tags | attributes, label))
        elif kind in _OUTLINES and not _is_mesh(entity):
            vertices, is_curved = _vertices(entity, precision)
            ring, curves = drawing.ring(vertices, label), curves + is_curved
            is_closed = len(ring) > 3 and np.allclose(
                ring[0] - ring[-1], 0, atol=1e-9 * np.ptp(ring - ring[0])
            )
            shape = Feature(
                "area" if is_closed else "line",
                [ring[:-1] if is_closed else ring],
                attributes,
                label,
            )
            drawing.features.append(shape)
            spans += vertices
            wide += [label] * bool(getattr(entity, "has_width", False))
        else:
            others[kind, layer] += 1
            texts += [entity] * (kind in _TEXTS)
    if spans and (extent := np.ptp(spans, axis=0))[:2].min() == 0 < extent[2]:
        raise ValueError("it is drawn in an upright plane; turn it into the x–y plane")
    if curves and precision is None:
        warn(
            f"{path.name}: {counted(curves, 'curve')} became straight segments, within "
            f"{_CURVE_SHARE:.1%} of the size of each; for a distance of your own, give precision"
        )
    if wide:
        warn(f"a polyline's width is not used, so draw a thick wall's outline: {some_of(wide)}")
    _account_for(others, drawing)
    _name_points(drawing, texts)
    return drawing


def _document(ezdxf: Any, data: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(b"AC10"):
        raise ValueError("it is a DWG file; save it as DXF")
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return ezdxf.document.Drawing.load(binary_tags_loader(data))
        if b"EOF" not in data[-100:]:
            raise ValueError("it does not end with EOF")
        if re.search(rb"SECTION([ \t]+[\r\n]|\r[^\n])", data[:_HEAD_BYTES]):
            # Lines are padded, or end in CR alone. Otherwise a text's last space is its own.
            data = b"\n".join(line.rstrip() for line in data.splitlines())
        return recover.read(io.BytesIO(data.removeprefix(b"\xef\xbb\xbf")))[0]
    except (ezdxf.DXFError, ValueError, LookupError, StopIteration) as error:
        raise ValueError(f"it is no DXF file, or is damaged: {str(error)[:200]}") from None


def _entities(container: Iterable[Any], outer_layer: str, depth: int) -> Iterator[tuple[Any, str]]:
    """With blocks opened. What is on layer 0 of a block takes the layer of its reference."""
    if depth > _DEEPEST_BLOCKS:
        raise ValueError(f"its blocks are nested more than {_DEEPEST_BLOCKS} deep")
    for entity in container:
        own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = outer_layer if own == "0" else own
        if entity.dxftype() != "INSERT" or entity.attribs:
            yield entity, layer
        if entity.dxftype() != "INSERT":
            continue
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield from _entities(copy.virtual_entities(), layer, depth + 1)


def _is_mesh(entity: Any) -> bool:
    return entity.dxftype() == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)


def _vertices(entity: Any, precision: float | None) -> tuple[list[tuple[float, ...]], bool]:
    """In the drawing's own axes, and whether they stand for a curve."""
    from ezdxf.path import make_path

    # Arcs are first made into cubics, and so many keep that error below 1e-7 of the radius.
    path = make_path(entity, segments=16)
    controls: Reals = np.reshape([vertex.xyz for vertex in path.control_vertices()], (-1, 3))
    size = float(np.ptp(controls, axis=0).max()) if len(controls) else 0.0
    distance = max(precision or _CURVE_SHARE * size, 1e-7 * size, 1e-300)
    return [vertex.xyz for vertex in path.flattening(distance, segments=1)], path.has_curves


def _account_for(others: Counter[tuple[str, str]], drawing: Drawing) -> None:
    """A hatch is taken to fill outlines, if its layer has any."""
    outlined = {feature.attributes["layer"] for feature in drawing.features}
    passed, lost = [], []
    for (kind, layer), count in others.items():
        if kind in _ANNOTATIONS or (kind == "HATCH" and layer in outlined):
            passed.append(kind)
        else:
            lost.append(f"{count} {kind} on layer {layer!r}")
    if passed:
        drawing.note(f"passed over {some_of(passed, ', ')}")
    if lost:
        warn(f"{drawing.name}: left out {some_of(lost)}; if they matter, draw them as polylines")


def _name_points(drawing: Drawing, texts: list[Any]) -> None:
    """A point takes a text's name if each is the other's nearest."""
    points = [feature for feature in drawing.features if feature.kind == "point"]
    if not (points and texts) or len(points) * len(texts) > 10 * _MOST_ENTITIES:
        return
    offsets = np.array([p.rings[0] for p in points]) - [text.dxf.insert.xyz[:2] for text in texts]
    distances = np.hypot(offsets[..., 0], offsets[..., 1])
    for index, (point, nearest) in enumerate(zip(points, distances.argmin(axis=1), strict=True)):
        text = texts[nearest]
        height = text.dxf.char_height if text.dxftype() == "MTEXT" else text.dxf.height
        is_mutual = distances[:, nearest].argmin() == index
        if is_mutual and distances[index, nearest] <= _NAME_REACH * height:
            assert isinstance(point.attributes, dict)
            point.attributes["name"] = text.plain_text()
