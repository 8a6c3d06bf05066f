"""What can be asked of anything that can be solved: intervals on a line, a part or a scene."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from typing import TypeGuard

import numpy as np
from numpy.typing import NDArray

from .._base import _core
from .._base.errors import warn
from .._base.types import Reals
from .dependence import Frequency
from .geometry import Geometry
from .layout import is_fluid
from .materials import Boundary, Impedance, Sheet, varies
from .parts import Part, Polygon, Wall
from .scene import Scene

AnyGeometry = Geometry | Wall | Polygon | Scene


def checked_geometry(geometry: object) -> AnyGeometry:
    if not isinstance(geometry, AnyGeometry):
        is_list = isinstance(geometry, list | tuple) and any(isinstance(p, Part) for p in geometry)
        raise TypeError(
            "geometry must be a Screen, an Aperture, a Grating, a Wall, a Polygon or a Scene, "
            f"not {reprlib.repr(geometry)}" + "; put the parts in a Scene" * is_list
        )
    return geometry


def is_perfect_line(geometry: AnyGeometry) -> TypeGuard[Geometry]:
    """Whether it is a screen, an aperture or a grating, and soft or hard."""
    return isinstance(geometry, Geometry) and isinstance(geometry.boundary, str)


def question_soft_screen(geometry: AnyGeometry, what: str = "a breakwater") -> None:
    """A `Screen` is soft unless it is told otherwise. A part has no default."""
    if is_perfect_line(geometry) and geometry.boundary == "soft":
        warn(f"the geometry is soft, and {what} is hard: give boundary='hard'")
    elif isinstance(geometry, Scene) and geometry._has_soft_screen:
        warn(f"a Screen in the scene is soft, and {what} is hard: give it boundary='hard'")


def has_ground(geometry: AnyGeometry) -> bool:
    return isinstance(geometry, Scene) and geometry.ground is not None


def is_finite(geometry: AnyGeometry) -> bool:
    if isinstance(geometry, Geometry):
        return geometry._is_finite
    return not any(isinstance(part, Wall) and part.infinite for part in parts_of(geometry))


def parts_of(geometry: Part | Scene) -> tuple[Part, ...]:
    return geometry.parts if isinstance(geometry, Scene) else (geometry,)


def varying_materials(geometry: AnyGeometry) -> list[Impedance | Sheet]:
    """Those that depend on frequency, each once. They need not be hashable."""
    if is_perfect_line(geometry):
        return []
    found = {id(b): b for b in geometry._boundaries() if not isinstance(b, str) and varies(b)}
    return list(found.values())


def substituted(
    geometry: AnyGeometry, old: Sequence[Boundary], new: Sequence[Boundary]
) -> AnyGeometry:
    replacements = dict(zip(map(id, old), new, strict=True))
    return geometry._mapped(lambda boundary: replacements.get(id(boundary), boundary))


def fixed_at(geometry: AnyGeometry, frequency: Frequency) -> AnyGeometry:
    """With numbers in place of its materials' functions."""
    if not (materials := varying_materials(geometry)):
        return geometry
    return substituted(geometry, materials, [material._at(frequency) for material in materials])


def native_shape(geometry: AnyGeometry) -> _core.Geometry | _core.Scene:
    """Not to be solved: materials that depend on frequency have stand-ins in it."""
    return geometry._native if isinstance(geometry, Geometry) else native_scene(geometry)


def native_scene(geometry: AnyGeometry) -> _core.Scene:
    """`native_shape` of a part or a scene."""
    assert not isinstance(geometry, Geometry)
    if isinstance(geometry, Scene):
        return geometry._native
    return _core.Scene([geometry._native], None)


def native_geometry(geometry: AnyGeometry) -> _core.Geometry | _core.Scene:
    assert not varying_materials(geometry), "its materials have no values yet"
    return native_shape(geometry)


def in_fluid(geometry: AnyGeometry, points: Reals) -> NDArray[np.bool_]:
    """Whether points, whose last axis is (x, y), are finite and have a field."""
    fluid = np.array(np.isfinite(points).all(axis=-1))
    if isinstance(shape := native_shape(geometry), _core.Scene):
        fluid[fluid.copy()] = is_fluid(shape, points[fluid])
    return fluid
