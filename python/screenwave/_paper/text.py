"""The result as text for a terminal."""

from __future__ import annotations

import textwrap
from itertools import groupby
from typing import Any

from .setup import TABLE_DEGREE
from .tables import Row

_WIDTH = 100

# For each table its caption, and the heading and format of each column.
_TABLES = {
    "table1": (
        "Table 1. Errors on the strips",
        {
            "unknowns_per_wavelength": ("N/wave", ".2f"),
            "error": ("e_p", ".2e"),
            "order": ("mu", ".2f"),
            "relative_error": ("r_p", ".2e"),
            "condition_number": ("COND", ".2e"),
            "relative_time": ("time", ".2f"),
        },
    ),
    "table2": (
        "Table 2. Errors in the far field",
        {
            "error": ("max|F7 - Fp|", ".2e"),
            "order": ("zeta", ".2f"),
            "relative_error": ("relative", ".2e"),
            "maximum": ("max|F7|", ".2e"),
        },
    ),
}


def report(result: dict[str, Any]) -> str:
    """Both tables, the notes and the files of what `regenerate` returned."""
    lines = [result["paper"], "Each cell is ours (published)."]
    for name, (caption, columns) in _TABLES.items():
        for incidence, rows in groupby(result[name], key=lambda row: row["incidence"]):
            lines += ["", f"{caption}, p = {TABLE_DEGREE}, {incidence} incidence"]
            lines += _aligned(list(rows), columns)
    lines.append("")
    lines += [textwrap.fill(note, _WIDTH, subsequent_indent="  ") for note in result["notes"]]
    lines += ["", f"Written in {result['seconds']:.0f} s:"] * bool(result["files"])
    return "\n".join(lines + [f"  {file}" for file in result["files"]])


def _aligned(rows: list[Row], columns: dict[str, tuple[str, str]]) -> list[str]:
    cells = [["k", *(heading for heading, _ in columns.values())]]
    for row in rows:
        cells.append([str(row["k"]), *(_cell(row, n, form) for n, (_, form) in columns.items())])
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.rjust, line, widths)) for line in cells]


def _cell(row: Row, name: str, form: str) -> str:
    ours, theirs = (_number(row[key], form) for key in (name, f"{name}_published"))
    # The unknowns in a wavelength are a definition, not a result.
    return f"{ours} ({theirs})" if ours and name != "unknowns_per_wavelength" else ours


def _number(value: float | None, form: str) -> str:
    return "" if value is None else format(value, form).replace("e-0", "e-").replace("e+0", "e")
