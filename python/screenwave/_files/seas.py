"""Tables of states of the sea, and of a directional spectrum, as keywords for their classes."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np

from .._base.columns import Columns, unit_in, words
from .._base.errors import warn
from .._base.quantities import per_degree
from .cells import Decimal, parse_number
from .pairs import Table, read_pairs
from .text import quoted

_DIRECTIONS = ("bearing", "degrees", "direction", "dir", "mwd")
_FILLERS = "peak|significant|regular|wave|mean|main|coming|from|north|of|s|sec|hz|deg"
_STATES = Columns(
    (("peak_period", "period", "tp", "ts", "t"), _DIRECTIONS), ((), ()), (), _FILLERS, (), ()
)
_SPECTRUM = Columns((("frequency", "freq", "f"), _DIRECTIONS), ((), ()), (), _FILLERS, (), ())

_PERIODS = {
    **dict.fromkeys(("tp", "peak"), "peak_period"),
    **dict.fromkeys(("ts", "significant"), "significant_period"),
    "regular": "period",
}
_NAMES = {"name", "label", "id", "case", "state", "sea", "scenario", "condition"}
_OTHERS = {
    **dict.fromkeys(("height", "hs", "hm", "hmo", "hsig"), "height"),
    **dict.fromkeys(("spreading", "spread", "dspr"), "spreading"),
    **dict.fromkeys(("smax", "max"), "s_max"),
    "depth": "depth",
    "gamma": "gamma",
    "γ": "gamma",
}


def read_states(
    path: Path, decimal: Decimal | None
) -> tuple[list[tuple[int, str, dict[str, float]]], list[str]]:
    """Each row's line, name and keywords, and notes. An empty cell gives no keyword."""
    table = read_pairs(path, _STATES, decimal, reads_all=True)
    period, direction = _names(path, table, "peak_period and bearing")
    kinds = [_PERIODS[word] for word in words(period) if word in _PERIODS]
    if not kinds:
        raise ValueError(
            f"{path}: the column {quoted(period)} does not say which period it is; call it "
            "peak_period, significant_period or regular_period"
        )
    keys = kinds[0], _direction_key(path, direction)
    rows = [dict(zip(keys, pair, strict=True)) for pair in table.values.tolist()]
    notes, taken, names = table.remarks.notes, set(), [""] * len(rows)
    for name, cells in table.cells().items():
        key = next((_OTHERS[word] for word in words(name) if word in _OTHERS), None)
        if key == "s_max" and set(words(name)) - {"s", "max", "smax"}:
            key = None  # such as Hmax
        if key is None and not any(names) and not _NAMES.isdisjoint(words(name)):
            names = cells
            continue
        if key is None:
            notes.append(f"the column {quoted(name)} was not read")
            continue
        if key in taken:
            raise ValueError(f"{path}: two columns could be the {key}; remove or rename one")
        taken.add(key)
        if unit_in(name) not in ("", "m"):
            warn(f"{path}: the column {quoted(name)} was taken as metres, unconverted")
        for row, number in zip(rows, _numbers(path, table, cells), strict=True):
            row |= {} if number is None else {key: number}
    return list(zip((row.line for row in table.rows), names, rows, strict=True)), notes


def read_spectrum(path: Path, decimal: Decimal | None) -> tuple[dict[str, Any], list[str]]:
    """From a row for each frequency and direction. Those that it leaves out have no energy."""
    table = read_pairs(path, _SPECTRUM, decimal, reads_all=True)
    _, direction = _names(path, table, "frequency, bearing and density")
    others = table.cells()
    named = [n for n in others if not {"density", "efth", "energy"}.isdisjoint(words(n))] or [
        *others
    ]
    if len(named) != 1:
        raise ValueError(
            f"{path}: beside frequency and direction, it needs a column called density"
        )
    (hertz, rows), (angles, columns) = (np.unique(v, return_inverse=True) for v in table.values.T)
    if len(set(zip(rows.tolist(), columns.tolist(), strict=True))) < rows.size:
        raise ValueError(f"{path}: a frequency and direction come twice; keep one spectrum in it")
    if hertz.size * angles.size > 100 * rows.size:
        raise ValueError(f"{path}: its frequencies and directions do not make a grid")
    density = np.zeros((hertz.size, angles.size))
    density[rows, columns] = [number or 0.0 for number in _numbers(path, table, others[named[0]])]
    density *= per_degree(named[0])
    given = {"density": density, "frequency": hertz, _direction_key(path, direction): angles}
    return given, table.remarks.notes


def _names(path: Path, table: Table, example: str) -> tuple[str, str]:
    if not table.header.names:
        raise ValueError(f"{path}: it needs a header that names its columns, such as {example}")
    first, second = (table.header.names[place] for place in table.header.places)
    return first, second


def _direction_key(path: Path, name: str) -> str:
    if re.search(r"(?<![a-z])(to|towards?|going)(?![a-z])", name.casefold()):
        raise ValueError(
            f"{path}: the column {quoted(name)} says where the waves go; add 180° to a compass "
            "direction, and call it bearing"
        )
    if words(name) == ["degrees"]:
        return "degrees"
    if {"bearing", "from"}.isdisjoint(words(name)):
        warn(
            f"{path}: the column {quoted(name)} was taken as the compass bearing that the waves "
            "come from; to be sure, call it bearing"
        )
    return "bearing"


def _numbers(path: Path, table: Table, cells: list[str]) -> list[float | None]:
    # The first two columns may be whole numbers, which show no decimal mark.
    mark: Decimal = "," if any("," in cell for cell in cells) else table.decimal
    numbers = [parse_number(cell, mark) for cell in cells]
    for row, cell, number in zip(table.rows, cells, numbers, strict=True):
        if cell and number is None:
            raise ValueError(f"{path}: {row.remark(f'{quoted(cell)} is not a number')}")
    return numbers
