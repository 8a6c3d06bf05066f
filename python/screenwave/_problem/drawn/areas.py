"""What only Shapely does: holes, outlines that cross themselves, and simpler outlines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..._base.errors import require
from ..._base.types import Reals
from ..parts import Polygon

# As a share of the largest coordinate: well above the distance at which a scene joins points.
_GRID = 1e-12


def simplified(ring: Reals, precision: float) -> Reals:
    """Without the vertices that lie within `precision` of the line through the rest."""
    if len(ring) < 3:
        return ring
    (shapely,) = require("shapely")
    is_ring = len(ring) > 3 and (ring[0] == ring[-1]).all()
    line = shapely.LinearRing(ring) if is_ring else shapely.LineString(ring)
    return np.asarray(shapely.get_coordinates(line.simplify(precision)))


def plain_outlines(rings: Sequence[Reals]) -> tuple[list[Reals], bool]:
    """Outlines that cover the same area with no holes or crossings, and whether it was valid."""
    (shapely,) = require("shapely")
    area = shapely.Polygon(rings[0], [ring for ring in rings[1:] if len(ring) > 3])
    outlines = []
    for piece in _without_holes(shapely, shapely.make_valid(area)):
        pieces = [piece]
        if not is_plain(shapely.get_coordinates(piece)):
            # It nearly touches itself. On a grid it does so, and falls apart there.
            grid = 2.0 ** np.ceil(np.log2(_GRID * np.abs(piece.bounds).max()))
            pieces = list(_without_holes(shapely, shapely.set_precision(piece, grid)))
        outlines += [shapely.get_coordinates(each) for each in pieces]
    return outlines, area.is_valid


def is_plain(outline: Reals) -> bool:
    """Whether it can be a `Polygon`."""
    try:
        Polygon(outline, "hard")
    except ValueError:
        return False
    return True


def _without_holes(shapely: Any, shape: Any) -> Iterator[Any]:
    """Cuts through each hole. The scene merges the pieces again."""
    if shape.geom_type != "Polygon":
        for member in getattr(shape, "geoms", ()):
            yield from _without_holes(shapely, member)
    elif not shape.interiors:
        yield from [shape] * (not shape.is_empty)
    else:
        left, bottom, right, top = shape.buffer(shape.length, quad_segs=1).bounds
        cut = shapely.Polygon(shape.interiors[len(shape.interiors) // 2]).point_on_surface().x
        for half in (shapely.box(left, bottom, cut, top), shapely.box(cut, bottom, right, top)):
            yield from _without_holes(shapely, shape.intersection(half))
