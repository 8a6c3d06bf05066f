"""Parts together, with or without ground."""

from __future__ import annotations

import os
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol, Self

import numpy as np

from .._base import _core
from .._base.arguments import show_list
from .._base.errors import warn
from .geometry import Aperture, Screen
from .materials import Boundary, checked_boundary, native_material
from .parts import Ends, Part, Polygon, Wall

if TYPE_CHECKING:
    from .drawn.materials import Rule

_State = tuple[tuple[Part, ...], Boundary | None, tuple[str, ...], bool]


class Shapes(Protocol):
    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


@dataclass(frozen=True, init=False, repr=False)
class Scene:
    """Walls and solids anywhere in the plane, or above flat ground.

    Parts may touch, cross, overlap and branch. Solids merge, and what lies inside a solid or under
    the ground is gone. A wall along a solid's face lines it, and one along the ground is a patch of
    other ground. Of any other parts that lie on each other, the later gives the material. A lining
    that is just behind its face, or a part that is wholly under the ground, earns a warning.

    Args:
        parts: Any number of `Wall`, `Polygon`, `Screen` and `Aperture`, and of shapes that have
            `__geo_interface__`, as those of Shapely and GeoPandas do. Lines are walls, and areas
            are solids. Shapes are tidied as `read_scene` tidies those of a file.
        ground: "soft", "hard" or an `Impedance` that fills y < 0. The scattered field, the far
            field and the insertion loss are then relative to the bare ground.
        boundary: The material of the shapes, as for `read_scene`.
        precision: Of the shapes, as for `read_scene`.

    Attributes:
        parts: A tuple of them, in which a `Screen` or an `Aperture` has become a `Wall` for each
            strip.
        ground: Its material, or None.
        notes: What was merged or passed over in a drawing, a sentence each.

    Example:
        >>> barrier = sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], ground="hard")
        >>> solution = sw.solve(barrier, sw.LineSource(-5, 0), frequency=500, speed=343)
        >>> print(f"{solution.insertion_loss(10, 0):.1f} dB")
        13.1 dB
    """

    parts: tuple[Part, ...]
    ground: Boundary | None
    notes: tuple[str, ...] = field(compare=False)
    _native: _core.Scene = field(compare=False)
    # A Screen is soft unless it is told otherwise, which a solve for water waves must question.
    _has_soft_screen: bool = field(compare=False)

    def __init__(
        self,
        parts: Iterable[Part | Screen | Aperture | Shapes] | Part | Screen | Aperture | Shapes,
        ground: Boundary | None = None,
        *,
        boundary: Rule | None = None,
        precision: float | None = None,
    ) -> None:
        items, ground = _named_items(parts), _checked_ground(ground)
        shapes: dict[str, object] = {}
        listed: list[Part] = []
        first = 0
        for name, item in items.items():
            if _is_shape(item):
                first = first if shapes else len(listed)
                shapes[name] = item
            else:
                listed += _parts_of(name, item)
        soft = any(isinstance(item, Screen) and item.boundary == "soft" for item in items.values())
        if shapes:
            from .drawn.shapes import drawn_parts

            drawn = drawn_parts(shapes, boundary, precision, has_ground=ground is not None)
            listed[first:first] = drawn.parts
            self.__setstate__((tuple(listed), ground, (), soft))
            drawn.review(self._native, first)
            vars(self).update(notes=tuple(drawn.notes))
        elif boundary is not None or precision is not None:
            raise TypeError("boundary and precision are for shapes; a part has its own boundary")
        else:
            self.__setstate__((tuple(listed), ground, (), soft))
            for doubt in self._native.doubts():
                warn(doubt)

    def _boundaries(self) -> Iterator[Boundary]:
        for part in self.parts:
            yield from part._boundaries()
        if self.ground is not None:
            yield self.ground

    def _mapped(self, change: Callable[[Boundary], Boundary]) -> Self:
        ground = None if self.ground is None else change(self.ground)
        mapped = object.__new__(type(self))
        parts = tuple(part._mapped(change) for part in self.parts)
        mapped.__setstate__((parts, ground, self.notes, self._has_soft_screen))
        return mapped

    def __repr__(self) -> str:
        ground = "" if self.ground is None else f", ground={self.ground!r}"
        return f"{type(self).__name__}({show_list(self.parts, repr)}{ground})"

    def __getstate__(self) -> _State:
        return self.parts, self.ground, self.notes, self._has_soft_screen

    def __setstate__(self, state: _State) -> None:
        """Takes what has been checked, and does not warn of it again."""
        parts, ground, notes, soft = state
        native = _core.Scene(
            [part._native for part in parts], None if ground is None else native_material(ground)
        )
        vars(self).update(
            parts=parts, ground=ground, notes=notes, _native=native, _has_soft_screen=soft
        )


def _named_items(parts: object) -> dict[str, object]:
    """Each by its name in a message."""
    if isinstance(parts, Part | Screen | Aperture | Scene) or _is_shape(parts):
        return {"parts": parts}
    if isinstance(parts, str | os.PathLike):
        raise TypeError(f"parts must be a list of parts; read_scene reads the file {parts}")
    if isinstance(parts, Iterable) and not hasattr(parts, "columns"):
        return {f"parts[{index}]": item for index, item in enumerate(parts)}
    raise TypeError(
        f"parts must be a list of Wall, Polygon and Screen, not a {type(parts).__name__}"
    )


def _is_shape(item: object) -> bool:
    if isinstance(item, Part | Screen | Aperture) or type(item) is list:
        return False
    # What drawings need is imported on first use, to keep `import screenwave` quick.
    from .._base.features import Drawing, is_drawn

    return isinstance(item, Drawing) or is_drawn(item)


def _checked_ground(ground: object) -> Boundary | None:
    if ground is None:
        return None
    if isinstance(ground, Part | Screen):
        raise TypeError("the second argument is the ground; list the parts, as in Scene([a, b])")
    return checked_boundary("ground", ground, opaque=True)


def _walls_of(line: Screen | Aperture) -> list[Part]:
    """An infinite one is given for a length of the span, or of 1."""
    ends = np.ravel(line.intervals)
    if isinstance(line, Aperture):
        ends = np.concatenate([[-np.inf], ends, [np.inf]])
    length = float(np.ptp(ends[np.isfinite(ends)])) or 1.0
    walls: list[Part] = []
    for start, end in ends.reshape(-1, 2):
        if start != end:
            infinite: Ends | None = "start" if np.isinf(start) else "end" if np.isinf(end) else None
            along = [
                end - length if np.isinf(start) else start,
                start + length if np.isinf(end) else end,
            ]
            walls.append(
                Wall(np.stack(line._to_plane(along), axis=-1), line.boundary, infinite=infinite)
            )
    return walls


def _parts_of(name: str, item: object) -> list[Part]:
    if isinstance(item, Wall | Polygon):
        return [item]
    if isinstance(item, Screen | Aperture):
        return _walls_of(item)
    raise TypeError(
        f"{name} must be a Wall, Polygon, Screen or Aperture, not {reprlib.repr(item)}"
        + "; to join scenes, list their .parts" * isinstance(item, Scene)
    )
