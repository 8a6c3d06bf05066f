"""Reading a table of two numbers a row: intervals, or points."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.columns import Columns
from .._base.errors import warn
from .cells import Decimal, is_number, parse_number
from .heading import Header, Remarks, read_heading
from .rows import COMMENT_MARKS, DELIMITERS, Row, split, unwrapped
from .text import quoted, read_text

LARGEST_MEGABYTES = 64
MOST_ROWS = 1_000_000

_LINES_SAMPLED = 20
_EMPTY = re.compile(r"""[\s,;|"]*+$|\s*+```""")
# A spreadsheet's #N/A or #REF! is no comment.
_COMMENT = re.compile(r"\s*+(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|//|%)")
_NUMBERED = re.compile(r"\s*#\d")
_SUMMARIES = {"total", "totals", "grand total", "subtotal", "sum", "mean", "average"}

_Lines = list[tuple[int, str]]


class Table(NamedTuple):
    """The rows' numbers, and what the reader passed over or had to guess."""

    values: NDArray[np.float64]
    remarks: Remarks
    rows: list[Row]
    header: Header
    decimal: Decimal

    def cells(self) -> dict[str, list[str]]:
        """Those of the other columns, by their names."""
        return {
            name: [row.cells[place] for row in self.rows]
            for place, name in enumerate(self.header.names)
            if name and place not in self.header.places
        }


def read_pairs(
    path: Path, columns: Columns, decimal: Decimal | None, *, reads_all: bool = False
) -> Table:
    """Issues each doubt as a warning. With `reads_all`, the caller takes the other columns too."""
    try:
        lines = read_text(path, LARGEST_MEGABYTES).lines
        table = parse_pairs(lines, columns, decimal, reads_all=reads_all)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    for doubt in table.remarks.doubts:
        warn(f"{path}: {doubt}")
    return table


def parse_pairs(
    lines: list[str], columns: Columns, decimal: Decimal | None, *, reads_all: bool = False
) -> Table:
    kept: _Lines = []
    comments: _Lines = []
    for number, line in unwrapped(lines):
        if line and not _EMPTY.match(line):
            (comments if _COMMENT.match(line) else kept).append((number, line))
    if not kept and not any(_NUMBERED.match(line) for _, line in comments):
        raise ValueError("the file has no rows of numbers")
    if len(kept) > MOST_ROWS + _LINES_SAMPLED:
        raise ValueError(f"there are more rows than the limit of {MOST_ROWS}; use the Python API")
    delimiter = _choose_delimiter(kept, comments)
    rows = [Row(number, line, split(line, delimiter)) for number, line in kept]
    remarks = Remarks([], [], set())
    if labelled := _numbered_rows(rows, comments, delimiter):
        remarks.notes.append(f"{quoted(labelled[0].cells[0])} was read as a label, not a comment")
        taken = {row.line for row in labelled}
        rows, comments = sorted(rows + labelled), [c for c in comments if c[0] not in taken]
    start = next((index for index, row in enumerate(rows) if row.has_pair), None)
    if start is None:
        last = rows[-1] if rows else Row(*comments[-1], [])
        raise last.error(
            f"no row has two numbers, {columns}, without units and set apart by a comma, "
            "semicolon, tab or space"
        )
    first, bare = rows[start], [_uncommented(*comment, delimiter) for comment in comments]
    above = [row for row in bare if row.line < first.line]
    header = read_heading(rows[:start], above, first, columns, remarks)
    _question_comments(bare, first, remarks)
    cells = list(_chosen_cells(rows[start:], header, columns))
    values, mark = _to_numbers(rows[start:], cells, delimiter, decimal)
    table = Table(values.reshape(-1, 2), remarks, rows[start:], header, mark)
    if not reads_all and (others := list(table.cells())[:8]):
        remarks.notes.append(f"only {columns} were read, not {', '.join(map(quoted, others))}")
    return table


def _choose_delimiter(kept: _Lines, comments: _Lines) -> str:
    def score(delimiter: str) -> list[int]:
        return [
            sum(Row(*line, split(line[1], delimiter)).has_pair for line in sample)
            for sample in (kept[:_LINES_SAMPLED] + kept[-_LINES_SAMPLED:], numbered)
        ]

    numbered = [line for line in comments if _NUMBERED.match(line[1])][:_LINES_SAMPLED]
    return max(DELIMITERS, key=score)


def _uncommented(number: int, line: str, delimiter: str) -> Row:
    text = line.lstrip(COMMENT_MARKS)
    # Prose may be of any length.
    return Row(number, line, split(text[:1000], delimiter))


def _numbered_rows(rows: list[Row], comments: _Lines, delimiter: str) -> list[Row]:
    """Rows such as "#2,10,20", unless another row starts with a number, as they would without #."""
    if not rows or any(row.has_pair and is_number(row.cells[0]) for row in rows):
        return []
    widths = {len(row.cells) for row in rows}
    found = (Row(*line, split(line[1], delimiter)) for line in comments if _NUMBERED.match(line[1]))
    return [row for row in found if len(row.cells) in widths and row.has_pair]


def _question_comments(comments: list[Row], first: Row, remarks: Remarks) -> None:
    """A comment with a row's numbers, and at most one word more, may be a row."""
    most_words = sum(not is_number(cell) for cell in first.filled) + 1
    alike = [
        row
        for row in comments
        if row.has_pair and sum(not is_number(cell) for cell in row.filled) <= most_words
    ]
    if alike:
        others = f", as were {len(alike) - 1} more" * (len(alike) > 1)
        remarks.doubts.append(
            alike[0].remark(
                f"this looks like a row, but was left out as a comment{others}; delete it, or if "
                "it is a row, remove the mark or put its label in quotes"
            )
        )


def _chosen_cells(rows: list[Row], header: Header, columns: Columns) -> Iterator[str]:
    for row in rows:
        cells = row.cells if header.width else row.filled
        if header.width and len(cells) != header.width:
            raise row.error(f"the header has {header.width} cells, and this row {len(cells)}")
        if header.width and _SUMMARIES.intersection(cell.casefold().strip(":") for cell in cells):
            raise row.error("this looks like a total of the rows above; delete it, or rename it")
        if not header.width and len(cells) != 2:
            advice = (
                f"; call two of them {columns} in a header, and with decimal commas use semicolons "
                "between cells"
            )
            found = f"{len(cells)}{advice * (len(cells) > 2)}"
            raise row.error(f"expected two numbers, {columns}, and found {found}")
        for place in header.places:
            yield cells[place]


def _to_numbers(
    rows: list[Row], cells: list[str], delimiter: str, decimal: Decimal | None
) -> tuple[NDArray[np.float64], Decimal]:
    """Reads the cells, two a row, with one decimal mark, which the file must leave in no doubt."""
    # "1.200" is a thousand and more only where a spreadsheet with decimal commas may have written
    # it: between semicolons, or between tabs beside numbers that have no point.
    may_be_comma = (
        any("," in cell for cell in cells)
        or delimiter == ";"
        or (delimiter == "\t" and not all("." in cell for cell in cells))
    )
    marks: list[Decimal] = [decimal] if decimal else [".", ","] if may_be_comma else ["."]
    # NumPy turns None into NaN.
    readings = np.array([[parse_number(cell, mark) for cell in cells] for mark in marks], float)
    failures = np.isnan(readings).sum(axis=1)
    whole = readings[failures == 0]
    if not whole.size:
        index = int(np.isnan(readings[failures.argmin()]).argmax())
        mark = marks[failures.argmin()]
        also = f" with the decimal mark {mark!r} of the rest" if is_number(cells[index]) else ""
        raise rows[index // 2].error(f"{quoted(cells[index])} is not a number{also}")
    if (differs := whole[0] != whole[-1]).any():
        index = int(differs.argmax())
        raise rows[index // 2].error(
            f"{quoted(cells[index])} may be {whole[0, index]:.12g} or {whole[-1, index]:.12g}; "
            'beside the file\'s name, give decimal = "." or decimal = ","'
        )
    return np.asarray(whole[0]), marks[int(failures.argmin())]
