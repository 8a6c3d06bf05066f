"""Parts from the features of drawings, as they come, and an account of what became of them."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..._base import _core
from ..._base.errors import warn
from ..._base.features import Drawing, Feature, counted, describe_point, some_of
from ..._base.types import Reals
from ..layout import Layout, diameter, is_fluid
from ..materials import Sheet
from ..parts import Part, Polygon, Wall
from .areas import is_plain, plain_outlines, simplified
from .gaps import narrow_gaps
from .joining import joined, without_repeats
from .materials import Rule, Sides, checked_rule, with_materials

MOST_VERTICES = 100_000
# As shares of the largest shape's size. Up to the first, coordinates differ by rounding alone. A
# crack between solids, or a solid, that is thinner than the second is a flaw of the drawing.
_ROUNDING = 1e-9
_FLAW = 1e-5
_GAPS_SOUGHT = 50


@dataclass
class _Shape:
    feature: Feature
    sides: Sides
    rings: list[Reals]

    @property
    def is_solid(self) -> bool:
        return self.feature.kind == "area" and not isinstance(self.sides[0], Sheet)


class DrawnParts:
    """Tidies the features when it is made, and reviews the scene once that is.

    Attributes:
        parts: The walls and solids.
        notes: What was merged or passed over. What may change the answer is a warning instead.
    """

    def __init__(
        self,
        drawings: Sequence[Drawing],
        boundary: Rule | None,
        precision: float | None,
        *,
        has_ground: bool,
    ) -> None:
        self.notes = [note for drawing in drawings for note in drawing.notes]
        self._has_ground, self._labels = has_ground, list[str]()
        _question_grids(drawings)
        shapes = self._shapes(drawings, boundary)
        if precision is not None:
            self._simplify(shapes, precision)
        if (count := _vertices(shapes)) > MOST_VERTICES:
            raise ValueError(
                f"the drawing has {count:,} vertices, above the limit of {MOST_VERTICES:,}; clip "
                "it to the site, or give a precision, within which outlines are simplified"
            )
        self._size = max((diameter(shape.rings[0]) for shape in shapes), default=0.0)
        shapes = self._without_flaws(shapes)
        self._join(shapes, precision)
        self.parts: list[Part] = []
        for shape in shapes:
            try:
                made = list(self._parts_of(shape))
            except ValueError as error:
                raise ValueError(f"{shape.feature.label}: {error}") from None
            self.parts += made
            self._labels += [shape.feature.label] * len(made)

    def review(self, scene: _core.Scene, first: int) -> None:
        """Says what the scene has made of the parts, which it has from that index on."""

        def named(match: re.Match[str]) -> str:
            index = int(match[1]) - first
            return self._labels[index] if 0 <= index < len(self._labels) else match[0]

        for doubt in scene.doubts():
            warn(re.sub(r"^part (\d+)", named, doubt))
        self._note_what_is_hidden(scene)
        found = narrow_gaps(
            Layout.of(scene).ends, lambda at: bool(is_fluid(scene, at)), has_ground=self._has_ground
        )
        gaps: list[tuple[float, Reals]] = []
        for width, place in itertools.islice(found, _GAPS_SOUGHT):
            # A gap between two tips is seen from both.
            if all(np.hypot(*(place - other)) > 2 * width for _, other in gaps):
                gaps.append((width, place))
        if gaps:
            places = [f"{width:.2g} wide at {describe_point(*place)}" for width, place in gaps]
            warn(
                f"the drawing has a gap so narrow that it may be a slip: {some_of(places)}. Even a "
                f"hairline lets waves through; to close it, give precision = {2 * gaps[-1][0]:.1g}"
            )

    def _shapes(self, drawings: Sequence[Drawing], boundary: Rule | None) -> list[_Shape]:
        rule, shapes, unwanted = checked_rule(boundary), [], []
        for drawing in drawings:
            features = [feature for feature in drawing.features if feature.kind != "point"]
            if points := len(drawing.features) - len(features):
                self.notes.append(f"{drawing.name}: {counted(points, 'point')}, no part of a scene")
            for feature in features:
                chosen = list(with_materials(feature, rule))
                unwanted += [feature.label] * (not chosen)
                shapes += [_Shape(each, sides, _rings_of(each)) for each, sides in chosen]
        if unwanted:
            self.notes.append(f"left out, with no material: {some_of(unwanted)}")
        return shapes

    def _simplify(self, shapes: list[_Shape], precision: float) -> None:
        before = _vertices(shapes)
        for shape in shapes:
            shape.rings = [simplified(ring, precision) for ring in shape.rings]
        if (after := _vertices(shapes)) < before:
            self.notes.append(f"simplified {before:,} vertices to {after:,}, within {precision:g}")

    def _without_flaws(self, shapes: list[_Shape]) -> list[_Shape]:
        thinnest = _FLAW * self._size

        def is_flaw(shape: _Shape) -> bool:
            outline = shape.rings[0]
            if shape.is_solid:
                # The loops of an outline that crosses itself may cancel in its area.
                return len(outline) < 4 or (
                    _width(outline) <= thinnest
                    and all(_width(loop) <= thinnest for loop in _outlines([outline])[0])
                )
            return diameter(outline) <= _ROUNDING * self._size

        flaws = [is_flaw(shape) for shape in shapes]
        if labels := [shape.feature.label for shape in itertools.compress(shapes, flaws)]:
            warn(
                f"left out as a sliver, or for having no size: {some_of(labels)}. If it is meant "
                "as a thin wall, draw it as a line"
            )
        return [shape for shape, flaw in zip(shapes, flaws, strict=True) if not flaw]

    def _join(self, shapes: list[_Shape], precision: float | None) -> None:
        solids = [shape for shape in shapes if shape.is_solid]
        walls = [shape for shape in shapes if not shape.is_solid]
        rounding = _ROUNDING * self._size
        reach = max(precision or 0.0, rounding)
        cracks = self._close(solids, _FLAW * self._size) if reach < _FLAW * self._size else None
        if cracks:
            warn(f"solids were made to touch where they nearly did: {cracks}")
        if closed := self._close(solids + walls, reach):
            self.notes.append(f"made shapes touch where they nearly did: {closed}")
        for ring in (ring for shape in shapes for ring in shape.rings if self._has_ground):
            heights = np.abs(ring[:, 1])
            if ((heights > rounding) & (heights <= reach)).any():
                note = f"put vertices within {reach:g} of the ground on it"
                self.notes += [note] * (note not in self.notes)
            ring[heights <= reach, 1] = 0

    def _close(self, shapes: list[_Shape], reach: float) -> str | None:
        """Describes the gaps that it has closed, unless they were only rounding."""
        rings, closed = joined([ring for shape in shapes for ring in shape.rings], reach)
        remaining = iter(rings)
        for shape in shapes:
            shape.rings = [next(remaining) for _ in shape.rings]
        closed = [gap for gap in closed if gap[0] > _ROUNDING * self._size]
        if not closed:
            return None
        width, place = max(closed, key=lambda gap: gap[0])
        places = counted(len(closed), "place")
        return f"{places}, the furthest by {width:.2g} at {describe_point(*place)}"

    def _parts_of(self, shape: _Shape) -> Iterator[Part]:
        (left, right), label = shape.sides, shape.feature.label
        rings = [without_repeats(ring) for ring in shape.rings]
        if len(rings[0]) < (4 if shape.is_solid else 2):
            self.notes.append(f"left out, being smaller than the precision: {label}")
            return
        if not shape.is_solid:
            if shape.feature.kind == "area":
                self.notes.append(f"{label} lets waves through, so it is a shell and not a solid")
            yield from (Wall(ring, left=left, right=right) for ring in rings if len(ring) > 1)
            return
        if len(rings) > 1:
            self.notes.append(f"{label} has {counted(len(rings) - 1, 'hole')}, sealed in")
        outlines, was_valid = _outlines(rings)
        if not was_valid:
            warn(f"{label} crosses or touches itself, and was taken as the area that it encloses")
        yield from (Polygon(o, left) for o in outlines if _width(o) > _ROUNDING * self._size)

    def _note_what_is_hidden(self, scene: _core.Scene) -> None:
        shown: dict[bool, dict[str, list[bool]]] = {True: {}, False: {}}
        for part, label in zip(self.parts, self._labels, strict=True):
            path = part._path
            along = path[:-1] + np.linspace(0, 1, 9)[:, None, None] * np.diff(path, axis=0)
            own = shown[isinstance(part, Polygon)].setdefault(label, [])
            own += is_fluid(scene, along).ravel().tolist()
        solids, walls = shown[True], shown[False]
        gone = [label for label, places in (walls | solids).items() if not any(places)]
        if len(gone) == len(walls | solids) - 1 > 0 and not solids.keys() <= set(gone):
            (frame,) = solids.keys() - set(gone)
            warn(
                f"every other shape lies inside {frame}, and is gone; if that is a frame or the "
                "fluid, leave it out"
            )
        elif lost := [label for label in gone if label in walls]:
            warn(f"wholly inside a solid or under the ground, and so gone: {some_of(lost)}")
        if merged := [label for label, places in solids.items() if not all(places)]:
            self.notes.append(f"merged with other solids or the ground: {some_of(merged)}")
        if cut := [label for label, places in walls.items() if any(places) and not all(places)]:
            self.notes.append(f"cut off inside a solid or the ground: {some_of(cut)}")


def _rings_of(feature: Feature) -> list[Reals]:
    closing = 1 if feature.kind == "area" else 0
    return [without_repeats(np.concatenate([ring, ring[:closing]])) for ring in feature.rings]


def _vertices(shapes: list[_Shape]) -> int:
    return sum(len(ring) for shape in shapes for ring in shape.rings)


def _outlines(rings: list[Reals]) -> tuple[list[Reals], bool]:
    """As `plain_outlines`, which most shapes can do without."""
    return (rings, True) if len(rings) == 1 and is_plain(rings[0]) else plain_outlines(rings)


def _width(outline: Reals) -> float:
    """That of a thin triangle with the same area and perimeter."""
    (x, y), perimeter = (outline - outline[0]).T, np.hypot(*np.diff(outline, axis=0).T).sum()
    return float(2 * abs(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1])) / perimeter)


def _question_grids(drawings: Sequence[Drawing]) -> None:
    def plain(grid: str) -> str:
        return re.sub(r"[\W_]|19|20", "", grid.casefold())

    named = {plain(drawing.grid): drawing for drawing in drawings if drawing.grid}
    # GeoJSON gives a number and the others a name, which cannot be compared.
    numbered = sum(grid.startswith("epsg") for grid in named)
    if max(numbered, len(named) - numbered) > 1:
        grids = [f"{drawing.name} is on {drawing.grid}" for drawing in named.values()]
        warn(f"{some_of(grids, ', and ')}; no coordinate was converted from one to another")
