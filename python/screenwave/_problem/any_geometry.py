"""What can be asked of anything that can be solved: a screen, an aperture, a part or a scene."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from typing import TypeGuard

from .._base import _core
from .._base.errors import warn
from .dependence import Frequency
from .geometry import Geometry
from .materials import Boundary, Impedance, Sheet, native_material, varies
from .parts import Part, Polygon, Wall
from .scene import Scene

AnyGeometry = Geometry | Wall | Polygon | Scene


def checked_geometry(geometry: object) -> AnyGeometry:
    if not isinstance(geometry, AnyGeometry):
        is_list = isinstance(geometry, list | tuple) and any(isinstance(p, Part) for p in geometry)
        raise TypeError(
            "geometry must be a Screen, an Aperture, a Wall, a Polygon or a Scene, "
            f"not {reprlib.repr(geometry)}" + "; put the parts in a Scene" * is_list
        )
    return geometry


def is_perfect_line(geometry: AnyGeometry) -> TypeGuard[Geometry]:
    """Whether it is a screen or an aperture, and soft or hard. All else is solved as a scene."""
    return isinstance(geometry, Geometry) and isinstance(geometry.boundary, str)


def checked_perfect_line(geometry: object, user: str) -> Geometry:
    """For a `user` of geometries that takes no scenes."""
    checked = checked_geometry(geometry)
    if not is_perfect_line(checked):
        raise ValueError(
            f"{user} takes a Screen or an Aperture that is 'soft' or 'hard', and no scenes or "
            f"materials yet: got {geometry!r}. For those, solve and sweep give regular waves"
        )
    return checked


def question_soft_breakwater(geometry: AnyGeometry) -> None:
    """For water waves: a `Screen` is soft unless it is told otherwise. A part has no default."""
    if is_perfect_line(geometry) and geometry.boundary == "soft":
        warn("the geometry is soft, and a breakwater is hard: give boundary='hard'")
    elif isinstance(geometry, Scene) and geometry._has_soft_screen:
        warn("a Screen in the scene is soft, and a breakwater is hard: give it boundary='hard'")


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
    found = {id(b): b for b in geometry._boundaries() if not isinstance(b, str) and varies(b)}
    return list(found.values())


def substituted(
    geometry: AnyGeometry, old: Sequence[Boundary], new: Sequence[Boundary]
) -> AnyGeometry:
    replacements = dict(zip(map(id, old), new, strict=True))
    return geometry._mapped(lambda boundary: replacements.get(id(boundary), boundary))


def fixed_at(geometry: AnyGeometry, frequency: Frequency) -> AnyGeometry:
    """With numbers in place of its materials' functions."""
    materials = varying_materials(geometry)
    return substituted(geometry, materials, [material._at(frequency) for material in materials])


def native_geometry(geometry: AnyGeometry) -> _core.Geometry | _core.Scene:
    if is_perfect_line(geometry):
        return geometry._native
    assert not varying_materials(geometry), "its native materials are only stand-ins"
    if isinstance(geometry, Geometry):
        return _core.Scene.of_screen(geometry._native, native_material(geometry.boundary))
    if isinstance(geometry, Scene):
        return geometry._native
    return _core.Scene([geometry._native], None)
