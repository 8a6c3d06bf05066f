"""What only Shapely does: holes, outlines that cross themselves, and simpler outlines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..._base.errors import require
from ..._base.types import Reals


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
    pieces = _without_holes(shapely, shapely.make_valid(area))
    return [shapely.get_coordinates(piece.exterior) for piece in pieces], area.is_valid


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
