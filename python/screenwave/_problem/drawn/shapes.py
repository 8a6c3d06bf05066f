"""What a `Scene` is given besides parts: drawings from files, and objects that hold shapes."""

from __future__ import annotations

from collections.abc import Mapping

from ..._base.arguments import positive_number
from ..._base.features import Drawing, some_of
from ..._base.quantities import LENGTH
from .materials import Rule
from .parts import DrawnParts


def drawn_parts(
    shapes: Mapping[str, object],
    boundary: Rule | None,
    precision: float | None,
    *,
    has_ground: bool,
) -> DrawnParts:
    """The keys name the shapes in messages."""
    drawings = [
        item if isinstance(item, Drawing) else Drawing.of(name, item)
        for name, item in shapes.items()
    ]
    if not any(isinstance(item, Drawing) for item in shapes.values()):
        _check_coordinates(drawings)  # the reader of a file has its own advice
    reach = None if precision is None else positive_number("precision", precision, LENGTH)
    drawn = DrawnParts(drawings, boundary, reach, has_ground=has_ground)
    if not drawn.parts:
        raise ValueError(f"there is no wall or solid in {some_of([d.name for d in drawings])}")
    return drawn


def _check_coordinates(drawings: list[Drawing]) -> None:
    """Of shapes that came as objects. One alone may be as small as a site is in degrees."""
    unstated = [f for each in drawings if each.in_degrees is None for f in each.features]
    for drawing in [*(d for d in drawings if d.in_degrees is not None), Drawing("parts", unstated)]:
        drawing.check_lengths("make a Wall or a Polygon of each shape's coordinates")
        drawing.question_units("project it with to_crs, unless your wavelength is in that unit too")
