"""Where the walls and solids of a scene are."""

from __future__ import annotations

import numpy as np

from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, native_scene
from .._problem.geometry import Geometry, Grating
from .._problem.layout import Layout
from .._problem.parts import Part
from .._problem.scene import Scene
from .._problem.waves import LineSource, Wave, terms_of
from ._gratings import few_periods


def corners(geometry: AnyGeometry) -> Reals:
    """Rows (x, y) of the finite ends of the segments. A wall that has none gives its middle.

    A grating gives the ends of a few periods.
    """
    if isinstance(geometry, Grating):
        return np.stack(geometry._to_plane(few_periods(geometry)), axis=-1)
    if isinstance(geometry, Geometry):
        return segments(geometry).reshape(-1, 2)
    ends, _, _, is_endless = Layout.of(native_scene(geometry))
    return np.concatenate([ends[~is_endless], ends[is_endless.all(axis=1)].mean(axis=1)])


def source_points(wave: Wave) -> Reals:
    """Rows (x, y) of the line sources."""
    return np.reshape([(w.x, w.y) for _, w in terms_of(wave) if isinstance(w, LineSource)], (-1, 2))


def segments(geometry: AnyGeometry, beyond: Reals | None = None) -> Reals:
    """Those that the waves meet, by (segment, end, coordinate). An endless one is cut short: in a
    scene, past the box round the points `beyond`."""
    if isinstance(geometry, Geometry):
        return np.stack(geometry._to_plane(np.clip(geometry.intervals, *geometry._extent)), axis=-1)
    return segments_by_material(geometry, beyond)[0]


def segments_by_material(scene: Part | Scene, beyond: Reals | None) -> tuple[Reals, Reals, Reals]:
    """All `segments`, the faces of impedance, each with its fluid on the left, and the sheets."""
    layout = Layout.of(native_scene(scene))
    ends = layout.ends if beyond is None else layout.ends_beyond(beyond)
    on_left, on_right = layout.is_lined.T
    return ends, np.concatenate([ends[on_left], ends[on_right, ::-1]]), ends[layout.is_sheet]
