"""The shapes of a drawing, with their attributes, from anything that has `__geo_interface__`."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self

import numpy as np

from .errors import warn
from .types import Reals

Kind = Literal["point", "line", "area"]
Attributes = Mapping[str, Any]

_KINDS: dict[str, Kind] = {
    "Point": "point",
    "LineString": "line",
    "LinearRing": "line",
    "Polygon": "area",
}
# Longitudes and latitudes of one site lie within so many degrees of each other, and so many times
# further from (0, 0). Lengths that someone has typed begin near the origin.
_WIDEST_SITE = 0.5
_LEAST_OFFSET = 20.0
_STRETCHED_GRID = re.compile(
    r"(pseudo|web|world).mercator|EPSG\W+(3857|3395|900913)$", re.IGNORECASE
)
_LABELS_SHOWN = 3


@dataclass(frozen=True)
class Feature:
    """One point, line or area.

    Attributes:
        rings: Rows (x, y). An area has its outline, and then its holes.
        label: Names it in a message.
        rows: In a table, the attributes of each vertex.
    """

    kind: Kind
    rings: list[Reals]
    attributes: Attributes
    label: str
    rows: Sequence[Attributes] = ()


@dataclass
class Drawing:
    """The features of one file or object.

    Attributes:
        notes: What was passed over in it.
        in_degrees: Whether it says that it is in longitude and latitude. None if it does not say.
        unit: Of its lengths, if it says.
        grid: The name of its coordinate system, if it says.
    """

    name: str
    features: list[Feature] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    in_degrees: bool | None = None
    unit: str = ""
    grid: str = ""

    @classmethod
    def of(cls, name: str, shapes: Any) -> Self:
        drawing = cls(name)
        if hasattr(crs := getattr(shapes, "crs", None), "is_geographic"):
            assert crs is not None
            drawing.in_degrees, drawing.grid = crs.is_geographic, crs.name
            drawing.unit = unit_symbol(crs.axis_info[0].unit_name) if crs.axis_info else ""
        drawing.add(getattr(shapes, "__geo_interface__", shapes), {}, name)
        return drawing

    def note(self, text: str) -> None:
        if (note := f"{self.name}: {text}") not in self.notes:
            self.notes.append(note)

    def add(self, shape: Any, attributes: Attributes, label: str) -> None:
        """Takes a mapping in the form of GeoJSON."""
        try:
            self.features += self._flattened(shape, attributes, label)
        except (AttributeError, LookupError, TypeError, RecursionError):
            raise ValueError(f"{label} is not valid GeoJSON: {reprlib.repr(shape)}") from None

    def ring(self, coordinates: Any, label: str) -> Reals:
        """Rows (x, y), without any heights."""
        try:
            rows = np.array([(*point, 0.0)[:3] for point in coordinates if len(point) > 1], float)
        except (ValueError, OverflowError):
            rows = np.zeros(0)
        if len(rows) != len(coordinates) or not np.isfinite(rows[..., :2]).all():
            raise ValueError(
                f"{label} has coordinates that are not finite numbers: {reprlib.repr(coordinates)}"
            )
        rows = rows.reshape(-1, 3)
        if np.nan_to_num(rows[:, 2]).any():
            self.note("the third coordinate, a height, was not used")
        return rows[:, :2]

    def check_lengths(self, advice: str, *, is_vouched_for: bool = False) -> None:
        """Refuses longitude and latitude. `advice` is for lengths that only look like them."""
        cure = "project it onto a grid in metres, such as its UTM zone, in a GIS or with GeoPandas"
        rings = [ring for feature in self.features for ring in feature.rings if len(ring)]
        points = np.concatenate(rings or [np.zeros((1, 2))])
        extent, (x, y) = np.ptp(points, axis=0).max(), np.abs(points).max(axis=0)
        if self.in_degrees and max(x, y) <= 360:
            raise ValueError(f"{self.name} is in longitude and latitude; {cure}")
        if self.in_degrees:  # which GeoPandas says of any GeoJSON that names no system
            self.unit = self.grid = ""
        if self.in_degrees is not None or is_vouched_for:
            return
        is_on_earth = min(x, y) <= 90 and max(x, y) <= 180
        if is_on_earth and 0 < extent < min(_WIDEST_SITE, min(x, y), max(x, y) / _LEAST_OFFSET):
            raise ValueError(
                f"{self.name} seems to be in longitude and latitude, since it lies within "
                f"{extent:.2g} of {describe_point(*points[0])}; {cure}. If these are lengths, "
                f"{advice}"
            )

    def question_units(self, advice: str) -> None:
        if self.unit not in ("", "m"):
            warn(f"{self.name} says that it is in {self.unit}, and was not converted; {advice}")
        if _STRETCHED_GRID.search(self.grid):
            warn(
                f"{self.name} is on {self.grid}, which stretches lengths, by 1.6 at a latitude of "
                "52°; project it onto a local grid, such as its UTM zone"
            )

    def _flattened(self, shape: Any, attributes: Attributes, label: str) -> Iterator[Feature]:
        kind = "Null" if shape is None else shape["type"]
        if kind == "FeatureCollection":
            for number, feature in enumerate(shape["features"], 1):
                yield from self._flattened(feature, attributes, f"{label}, shape {number}")
        elif kind == "Feature":
            own = {**attributes, **(shape.get("properties") or {})}
            yield from self._flattened(shape["geometry"], own, label)
        elif kind == "GeometryCollection":
            for member in shape["geometries"]:
                yield from self._flattened(member, attributes, label)
        elif kind == "Null" or not len(shape["coordinates"]):
            self.note("shapes that have no coordinates were passed over")
        elif kind.startswith("Multi"):
            for each in shape["coordinates"]:
                yield from self._flattened(
                    {"type": kind.removeprefix("Multi"), "coordinates": each}, attributes, label
                )
        else:
            given = shape["coordinates"]
            rings = {"point": [[given]], "line": [given], "area": given}[_KINDS[kind]]
            yield Feature(_KINDS[kind], [self.ring(r, label) for r in rings], attributes, label)


def is_drawn(value: object) -> bool:
    """Whether it has `__geo_interface__`, or is a mapping in that form."""
    if isinstance(value, Mapping):
        return "type" in value and not value.keys().isdisjoint(
            ("coordinates", "features", "geometry", "geometries")
        )
    # Reading the attribute would convert a whole table.
    return "__geo_interface__" in dir(value)


def with_layer(attributes: Attributes, default: str | None) -> dict[str, Any]:
    """With the key "layer", which files that come from CAD write with a capital."""
    own = (value for key, value in attributes.items() if str(key).casefold() == "layer")
    return {**attributes, "layer": next(own, default)}


def unit_symbol(name: str) -> str:
    name = name.casefold()
    return "m" if name in ("metre", "meter") else "ft" if "foot" in name else name


def describe_point(x: float, y: float) -> str:
    return f"({x:.10g}, {y:.10g})"


def some_of(labels: Sequence[str], separator: str = "; ") -> str:
    """The first few, for a message."""
    shapes: dict[str, list[str]] = {}
    for label in dict.fromkeys(labels):
        source, _, number = label.partition(", shape ")
        shapes.setdefault(source, []).extend([number] if number else [])
    distinct = [
        f"{source}, shape{'s' * (len(numbers) > 1)} {_first_few(numbers, ', ', 3 * _LABELS_SHOWN)}"
        if numbers
        else source
        for source, numbers in shapes.items()
    ]
    return _first_few(distinct, separator, _LABELS_SHOWN)


def _first_few(items: list[str], separator: str, count: int) -> str:
    more = len(items) - count
    return separator.join(items[:count]) + f"{separator}and {more} more" * (more > 0)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
