"""The thin walls and the solids of which a scene is made."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._base import _core
from .._base.arguments import checked_points, show_list
from .._base.quantities import is_instance
from .._base.types import Reals
from .materials import Boundary, Sheet, checked_boundary, native_material

# One for every segment, or one for each.
Boundaries = Boundary | tuple[Boundary, ...]
Ends = Literal["start", "end", "both"]
Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True, init=False, repr=False)
class Wall:
    """A thin wall along straight segments. Alone or in a `Scene`, it can be solved.

    Args:
        vertices: Two or more points (x, y), or a table with those columns. Repeated ones are
            harmless. Lengths are in any one unit; k is in its inverse.
        boundary: "soft", "hard", an `Impedance` or a `Sheet`, or a list with one for each segment.
            There is no default.
        left: With `right`, in place of `boundary`: the opaque material on the left, as one walks
            from the first vertex, or a list of them.
        right: Likewise.
        infinite: "start", "end" or "both": the wall runs on for ever past its first vertex, its
            last, or both, along its segment there. The scene must then be all soft or all hard.

    Attributes:
        vertices: The pairs (x, y), as given.
        left: The material on the left, or a tuple with one for each segment.
        right: Likewise.
        infinite: As given, or None.

    Example:
        >>> sw.Wall([(0, 0), (100, 0), (150, 40)], boundary="hard")
        Wall([(0, 0), (100, 0), (150, 40)], boundary='hard')
        >>> sw.Wall([(0, -90), (200, -90)], left=sw.Impedance(reflection=0.4), right="hard")
        Wall([(0, -90), (200, -90)], left=Impedance(reflection=0.4), right='hard')
    """

    vertices: Points
    left: Boundaries
    right: Boundaries
    infinite: Ends | None
    _native: _core.Part = field(compare=False)

    def __init__(
        self,
        vertices: ArrayLike,
        boundary: Boundary | Iterable[Boundary] | None = None,
        *,
        left: Boundary | Iterable[Boundary] | None = None,
        right: Boundary | Iterable[Boundary] | None = None,
        infinite: Ends | None = None,
    ) -> None:
        infinite = _checked_ends(infinite)
        points = _checked_vertices(vertices)
        sides = {"boundary": boundary, "left": left, "right": right}
        given = [name for name, value in sides.items() if value is not None]
        if given == ["boundary"]:
            lefts = rights = _checked_boundaries("boundary", boundary)
        elif given == ["left", "right"]:
            lefts, rights = _checked_boundaries("left", left), _checked_boundaries("right", right)
        else:
            raise TypeError(
                "a Wall needs boundary, such as boundary='hard', or else both left and right; "
                f"got {' and '.join(given) or 'none'}"
            )
        _check_sheets(each_of(lefts), each_of(rights))
        vars(self).update(
            vertices=_as_tuples(points),
            left=lefts,
            right=rights,
            infinite=infinite,
            _native=_core.Part.wall(
                points, _natives(lefts), _natives(rights), _core.Infinite[infinite or "none"]
            ),
        )

    @property
    def _path(self) -> Reals:
        """The vertices in the order in which `density` passes them."""
        return np.array(self.vertices)

    def _boundaries(self) -> Iterator[Boundary]:
        return itertools.chain(each_of(self.left), each_of(self.right))

    def _mapped(self, change: Callable[[Boundary], Boundary]) -> Self:
        left, right = _mapped(self.left, change), _mapped(self.right, change)
        return type(self)(self._path, left=left, right=right, infinite=self.infinite)

    def __repr__(self) -> str:
        if self.left == self.right:
            sides = f"boundary={_show(self.left)}"
        else:
            sides = f"left={_show(self.left)}, right={_show(self.right)}"
        ends = f", infinite={self.infinite!r}" if self.infinite else ""
        return f"{type(self).__name__}({_show_vertices(self.vertices)}, {sides}{ends})"

    def __reduce__(self) -> tuple[Any, ...]:
        make = partial(type(self), left=self.left, right=self.right, infinite=self.infinite)
        return make, (self.vertices,)


@dataclass(frozen=True, init=False, repr=False)
class Polygon:
    """A solid. Alone or in a `Scene`, it can be solved. The field inside it is NaN.

    Args:
        vertices: Three or more points (x, y), either way round, or a table with those columns. The
            last may repeat the first. The outline may not cross itself.
        boundary: "soft", "hard" or an `Impedance`, or a list with one for each side, beginning
            with that from the first vertex to the second.

    Attributes:
        vertices: The pairs (x, y), as given.
        boundary: The material, or a tuple with one for each side.

    Example:
        >>> block = sw.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], boundary="soft")
        >>> solution = sw.solve(block, sw.PlaneWave(degrees=-57), k=6)
        >>> np.round(abs(solution.field([-0.7, 0.5], 0.3)), 3)
        array([0.929,   nan])
    """

    vertices: Points
    boundary: Boundaries
    _native: _core.Part = field(compare=False)

    def __init__(self, vertices: ArrayLike, boundary: Boundary | Iterable[Boundary]) -> None:
        points, sides = _checked_vertices(vertices), _checked_boundaries("boundary", boundary)
        for side in each_of(sides):
            if isinstance(side, Sheet):
                raise ValueError(
                    f"a Polygon is solid, so its boundary must be opaque, not {side!r}; for a "
                    "hollow shell, use a Wall that ends at its first vertex"
                )
        native = _core.Part.polygon(points, _natives(sides))
        vars(self).update(vertices=_as_tuples(points), boundary=sides, _native=native)

    @property
    def _path(self) -> Reals:
        """The vertices in the order in which `density` passes them."""
        return np.array(self.vertices + self.vertices[:1])

    def _boundaries(self) -> Iterator[Boundary]:
        return iter(each_of(self.boundary))

    def _mapped(self, change: Callable[[Boundary], Boundary]) -> Self:
        return type(self)(np.array(self.vertices), _mapped(self.boundary, change))

    def __repr__(self) -> str:
        vertices = _show_vertices(self.vertices)
        return f"{type(self).__name__}({vertices}, boundary={_show(self.boundary)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.vertices, self.boundary)


Part = Wall | Polygon


def each_of(boundaries: Boundaries) -> tuple[Boundary, ...]:
    return boundaries if isinstance(boundaries, tuple) else (boundaries,)


def _checked_ends(infinite: Any) -> Ends | None:
    if infinite is None or infinite is False:
        return None
    choices: tuple[Ends, ...] = get_args(Ends)
    if not isinstance(infinite, str) or infinite not in choices:
        raise ValueError(
            f"infinite must say which end runs on: 'start', 'end', 'both' or None, not {infinite!r}"
        )
    return choices[choices.index(infinite)]


def _checked_vertices(vertices: object) -> Reals:
    if hasattr(vertices, "geom_type"):
        raise TypeError(
            f"vertices must be pairs (x, y), not a {type(vertices).__name__}; give line.coords or "
            "polygon.exterior.coords, or give the shapes to Scene(shapes, boundary=...)"
        )
    if isinstance(vertices, tuple) and vertices and is_instance(vertices[0], "array", "array"):
        # Shapely's `xy`. With two points, it would pass as two others.
        raise ValueError("vertices must be pairs (x, y), not every x and every y; give zip(x, y)")
    if (features := _features_in(vertices)) > 1:
        raise ValueError(
            f"vertices has an index that groups its rows into {features} shapes, which would be "
            "joined into one; make a part for each, with groupby(level=0), or reset the index"
        )
    return np.ascontiguousarray(checked_points("vertices", vertices))


def _features_in(table: Any) -> int:
    """GeoPandas lists the coordinates of all its shapes in one table, each under its own label."""
    if not is_instance(table, "pandas", "DataFrame"):
        return 1
    runs = [len(list(run)) for _, run in itertools.groupby(table.index.get_level_values(0))]
    return len(runs) if min(runs, default=0) > 1 else 1


def _as_tuples(points: Reals) -> Points:
    return tuple((x, y) for x, y in points.tolist())


def _checked_boundaries(name: str, value: object) -> Boundaries:
    is_list = isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
    # A set has no order, and a mapping would give its keys.
    if not is_list or isinstance(value, str | bytes | Mapping | AbstractSet):
        return checked_boundary(name, value)
    assert isinstance(value, Iterable)
    return tuple(checked_boundary(f"{name}[{index}]", item) for index, item in enumerate(value))


def _check_sheets(lefts: Sequence[Boundary], rights: Sequence[Boundary]) -> None:
    """The library checks this too, but sees neither functions nor a sheet that is opaque."""
    count = max(len(lefts), len(rights))
    sides = (side * count if len(side) == 1 else side for side in (list(lefts), list(rights)))
    for left, right in zip(*sides, strict=False):
        if (isinstance(left, Sheet) or isinstance(right, Sheet)) and left != right:
            raise ValueError(
                f"a Sheet is the whole wall, and cannot be one side of it: got left={left!r} and "
                f"right={right!r}; give it as boundary, or on both sides of its segment"
            )


def _natives(boundaries: Boundaries) -> list[_core.Material]:
    return [native_material(boundary) for boundary in each_of(boundaries)]


def _mapped(boundaries: Boundaries, change: Callable[[Boundary], Boundary]) -> Boundaries:
    return tuple(map(change, boundaries)) if isinstance(boundaries, tuple) else change(boundaries)


def _show(boundaries: Boundaries) -> str:
    return show_list(boundaries, repr) if isinstance(boundaries, tuple) else repr(boundaries)


def _show_vertices(vertices: Points) -> str:
    return show_list(vertices, lambda point: f"({point[0]:.12g}, {point[1]:.12g})")
