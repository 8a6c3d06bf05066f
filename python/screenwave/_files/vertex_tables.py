"""Tables of vertices, and of points, whose other columns are attributes."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import Any

import numpy as np

from .._base.columns import POINTS, Columns, words
from .._base.errors import warn
from .._base.features import Drawing, Feature, Kind
from .._base.points import question_heights
from .cells import Decimal, is_number, parse_number
from .pairs import Table, read_pairs
from .section import plain_word
from .text import quoted

# For the column that tells one shape from the next, the likeliest first.
_GROUPING_WORDS = (
    *("part", "shape", "feature", "wall", "polygon", "polyline", "object", "structure", "line"),
    *("fid", "id", "name", "label", "layer"),
)
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("wall", "line", "linestring", "polyline", "open", "thin"), "line"),
    **dict.fromkeys(("polygon", "solid", "area", "closed"), "area"),
}


def read_point_table(path: Path, decimal: Decimal | None, roles: Columns = POINTS) -> Drawing:
    drawing, table = _read(path, decimal, roles)
    question_heights(str(path), table.header.names, roles)
    columns = table.cells()
    if numbers := [quoted(name) for name, cells in columns.items() if all(map(is_number, cells))]:
        drawing.note(f"only {roles} were read as numbers, not {', '.join(numbers[:8])}")
    for index, (row, place) in enumerate(zip(table.rows, table.values, strict=True)):
        attributes = {name: cells[index] for name, cells in columns.items()}
        drawing.features.append(Feature("point", [place[None]], attributes, f"line {row.line}"))
    return drawing


def read_vertex_table(path: Path, decimal: Decimal | None) -> Drawing:
    """A shape is a solid if its last vertex repeats its first, or a column says that it is."""
    drawing, table = _read(path, decimal, POINTS)
    # A spreadsheet often has a shape's name and material in its first row alone.
    columns = table.cells()
    starts = _starts(path, table, {name: _filled(cells, {0}) for name, cells in columns.items()})
    columns = {name: _filled(cells, set(starts)) for name, cells in columns.items()}
    if any(words(name) in (["z"], ["height"], ["elevation"]) for name in columns):
        drawing.note("the third coordinate, a height, was not used")
    rows = [
        {name: _value(cells[index], table.decimal) for name, cells in columns.items()}
        for index in range(len(table.rows))
    ]
    for start, end in itertools.pairwise([*starts, len(rows)]):
        ring, first = table.values[start:end], rows[start]
        label = f"{path.name}, from line {table.rows[start].line}"
        if len(ring) == 1:
            alone = table.rows[start].remark("this is the only vertex of its shape; check its name")
            raise ValueError(f"{path}: {alone}")
        is_closed = len(ring) > 3 and (ring[0] == ring[-1]).all()
        kind = _kind_in(first) or ("area" if is_closed else "line")
        if not is_closed and (ring[2:-1] == ring[0]).all(axis=1).any():
            warn(f"{label}: the outline closes and then goes on; give each shape a name of its own")
        if kind == "line" and not is_closed and len(ring) > 3:
            drawing.note(
                "a shape whose last vertex does not repeat its first is a thin wall, not a solid"
            )
        own = rows[start:end]
        if kind == "area" and not is_closed:
            ring, own = np.concatenate([ring, ring[:1]]), [*own, first]
        drawing.features.append(Feature(kind, [ring], first, label, own))
    return drawing


def _read(path: Path, decimal: Decimal | None, roles: Columns) -> tuple[Drawing, Table]:
    table = read_pairs(path, roles, decimal, reads_all=True)
    if not (is_finite := np.isfinite(table.values).all(axis=1)).all():
        raise ValueError(f"{path}: {table.rows[is_finite.argmin()].remark('it must be finite')}")
    drawing = Drawing(path.name, unit=next(iter(table.remarks.units), ""))
    drawing.in_degrees = False if drawing.unit else None
    for note in table.remarks.notes:
        drawing.note(note)
    return drawing, table


def _filled(cells: list[str], starts: set[int]) -> list[str]:
    """An empty cell repeats the one above, but for those at the starts."""
    filled: list[str] = []
    for index, cell in enumerate(cells):
        filled.append(cell if cell or index in starts else filled[-1])
    return filled


def _value(cell: str, decimal: Decimal) -> Any:
    for mark in (decimal, "." if decimal == "," else ","):
        if (number := parse_number(cell, mark)) is not None:
            return int(number) if cell.isdigit() else number
    return cell or None


def _kind_in(attributes: dict[str, Any]) -> Kind | None:
    said = (
        v for name, v in attributes.items() if words(name) in (["kind"], ["type"], ["geometry"])
    )
    return next(filter(None, (_KINDS.get(str(value).casefold()) for value in said)), None)


def _starts(path: Path, table: Table, columns: dict[str, list[str]]) -> list[int]:
    """The first row of each shape."""

    def changes(cells: list[str]) -> list[int]:
        plain = [plain_word(cell).rstrip(".") for cell in cells]
        return [0, *(n for n in range(1, len(plain)) if plain[n] != plain[n - 1])]

    def is_grouping(starts: list[int]) -> bool:
        """A column that numbers the vertices changes in every row."""
        return 1 < len(starts) <= len(table.rows) / 2

    for word in _GROUPING_WORDS:
        for name, cells in columns.items():
            if word in words(name) and is_grouping(starts := changes(cells)):
                return starts
    for name, cells in columns.items():
        starts = changes(cells)
        is_material = not {"material", "boundary"}.isdisjoint(words(name))
        if is_grouping(starts) and not is_material and not all(map(is_number, cells)):
            warn(
                f"{path}: the column {quoted(name)} was taken to tell one shape from the next, "
                "which is a guess; to be sure, call it part"
            )
            return starts
    lines = [row.line for row in table.rows]
    if is_grouping([0, *(n for n in range(1, len(lines)) if lines[n] > lines[n - 1] + 1)]):
        warn(
            f"{path}: the rows were read as one shape, although other lines come between them; "
            "for several shapes, add a column called part"
        )
    return [0]
