"""Points that may have names."""

from __future__ import annotations

import reprlib
import unicodedata
from collections.abc import Mapping, Sequence, Sized
from typing import Any, NamedTuple

import numpy as np

from .arguments import checked_points
from .columns import POINTS, SECTION, Columns, find_columns, named_columns, words
from .errors import warn
from .features import Drawing, describe_point, is_drawn
from .quantities import is_instance, listed
from .types import Reals

# For the column of names, the likeliest first.
_NAME_WORDS = (
    *("name", "naam", "nom", "nombre", "nome", "navn", "namn", "label", "berth", "receiver"),
    *("station", "gauge", "point", "id"),
)


class NamedPoints(NamedTuple):
    """Rows (x, y), and a name for each, which may be empty."""

    places: Reals
    names: list[str]

    @property
    def labels(self) -> list[str]:
        """One that has no name is called by its coordinates."""
        pairs = zip(self.names, self.places, strict=True)
        return [name or describe_point(*place) for name, place in pairs]

    def coordinates(self) -> dict[str, Any]:
        """Those of a dataset, along the dimension `point`."""
        columns = {"x": self.places[:, 0], "y": self.places[:, 1], "name": np.array(self.labels)}
        return {name: (("point",), values) for name, values in columns.items()}


NO_POINTS = NamedPoints(np.zeros((0, 2)), [])


def named_points(name: str, value: object, roles: Columns = POINTS) -> NamedPoints:
    """From pairs, a table, a mapping of names to pairs, or shapes that are points."""
    value = listed(value)
    if isinstance(value, NamedPoints):
        return value
    if isinstance(value, Mapping) and value and all(map(is_drawn, value.values())):
        places = named_points(name, list(value.values())).places
        return named_points(name, dict(zip(value, places, strict=True)))
    shapes = value if isinstance(value, list | tuple) else [value]
    if shapes and all(map(is_drawn, shapes)):
        drawings = [Drawing.of(name, shape) for shape in shapes]
        for drawing in drawings:
            drawing.check_lengths("give them as pairs (x, y)")
        return points_of(drawings)
    columns = dict(named_columns(value, roles) or ())
    if (
        isinstance(value, Mapping)
        and not find_columns(list(columns), roles)
        and all(isinstance(pair, Sized) and len(pair) == 2 for pair in value.values())
    ):
        names = [on_one_line(str(key)) for key in value]
        return NamedPoints(checked_points(name, list(value.values())), names)
    places = checked_points(name, value, roles)
    question_heights(name, list(columns), roles)
    index: Any = value.index if is_instance(value, "pandas", "DataFrame") else ()  # type: ignore[attr-defined]
    cells = {key: np.ravel(column).tolist() for key, column in columns.items()}
    return NamedPoints(places, _names_in(cells | {"": list(index)}, len(places)))


def question_heights(name: str, headers: Sequence[str], roles: Columns) -> None:
    """In a cross-section y is the height, and a table from a survey has it as z."""
    found = [h for h in headers if any(roles.role(word) == 1 for word in words(h))]
    if roles is SECTION and len(found) > 1:
        warn(
            f"{name} has the columns {' and '.join(map(repr, found))}, and y was taken as the "
            "height; in a cross-section there is only a distance and a height"
        )


def points_of(drawings: Sequence[Drawing]) -> NamedPoints:
    places, names = [], []
    for drawing in drawings:
        points = [feature for feature in drawing.features if feature.kind == "point"]
        keys = dict.fromkeys(key for point in points for key in point.attributes)
        cells = {str(key): [point.attributes.get(key) for point in points] for key in keys}
        places += [point.rings[0][0] for point in points]
        names += _names_in(cells, len(points))
    if not places:
        sources = [drawing.name for drawing in drawings]
        raise ValueError(f"there is no point in {reprlib.repr(sources)[1:-1]}")
    return NamedPoints(checked_points("points", np.array(places)), names)


def _names_in(columns: Mapping[str, list[Any]], count: int) -> list[str]:
    """From the column that says so, or else from the first whose cells are different texts."""
    whole = {key: cells for key, cells in columns.items() if len(cells) == count}
    found = [cells for word in _NAME_WORDS for key, cells in whole.items() if _says(key, word)]
    found += [
        cells
        for key, cells in whole.items()
        if all(isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in cells)
        and len(set(cells)) == count
        and key not in ("layer", "entity")
    ]
    # NaN differs from itself.
    texts = ("" if cell is None or cell != cell else str(cell) for cell in (found or [[]])[0])
    return [on_one_line(text) for text in texts] or [""] * count


def _says(key: str, word: str) -> bool:
    said = words(key)
    return word in said and all(POINTS.role(each) is None for each in said)


def on_one_line(text: str) -> str:
    """Without control characters, which a terminal would act on."""
    visible = (" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
    return " ".join(unicodedata.normalize("NFC", "".join(visible)).split())
