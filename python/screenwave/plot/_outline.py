"""Where the walls and solids of a scene are."""

from __future__ import annotations

import numpy as np

from .._base import _core
from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, native_geometry
from .._problem.geometry import Geometry
from .._problem.parts import Part
from .._problem.scene import Scene


def segments(geometry: AnyGeometry) -> Reals:
    """Those that the waves meet, by (segment, end, coordinate). An endless one is cut short."""
    if isinstance(geometry, Geometry):
        return np.stack(geometry._to_plane(np.clip(geometry.intervals, *geometry._extent)), axis=-1)
    return segments_by_material(geometry)[0]


def segments_by_material(scene: Part | Scene) -> tuple[Reals, Reals, Reals]:
    """All `segments`, the faces of impedance, each with its fluid on the left, and the sheets."""
    native = native_geometry(scene)
    assert isinstance(native, _core.Scene)
    rows = np.array(native.segments(), dtype=float).reshape(-1, 7)
    ends = rows[:, :4].reshape(-1, 2, 2)
    on_left, on_right, is_sheet = rows[:, 4:].T > 0
    return ends, np.concatenate([ends[on_left], ends[on_right, ::-1]]), ends[is_sheet]


def diameter(points: Reals) -> float:
    """The diagonal of the box that holds them. Their last axis is (x, y)."""
    return float(np.hypot(*np.ptp(points.reshape(-1, 2), axis=0))) if points.size else 0.0
