"""Reading a table of two numbers a row: intervals, or points."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .cells import Decimal, is_number, parse_number
from .text import quoted, read_text

LARGEST_MEGABYTES = 64
MOST_ROWS = 1_000_000

# On a tie the earlier wins: spaces come before the comma, which may be a decimal mark.
_DELIMITERS = ("\t", ";", "|", " ", ",")
_LINES_SAMPLED = 20
_LONGEST_LINE = 10_000
# An empty row, a comment, or the fence around pasted text. A spreadsheet's #N/A or #REF! is none.
_NOTHING = re.compile(r"""[\s,;|"]*+$|\s*+(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|//|%|```)""")
_RULE = re.compile(r"[-=_:\s|,;]+")
_STARTS_WITH_A_NUMBER = re.compile(r"\s*[-+]?[\d.]++(?:[eE][-+]?\d+)?\s*(?:[,;|\t]|$)")
_SUMMARIES = {"total", "totals", "grand total", "subtotal", "sum", "mean", "average"}
_WORD = re.compile(r"[^\W\d_]+")
_UNIT = re.compile(r"\([^()]*\)|\[[^][]*\]")


@dataclass(frozen=True)
class Columns:
    """The words that a header may use for each column, and those that mean something else."""

    first: tuple[str, ...]
    second: tuple[str, ...]
    misleading: tuple[str, ...]
    # Too short to trust unless they are the whole header.
    initials: tuple[str, str] | None = None

    def __str__(self) -> str:
        return f"{self.first[0]} and {self.second[0]}"


INTERVALS = Columns(
    ("start", "from", "begin", "left"),
    ("end", "to", "stop", "right"),
    ("width", "widths", "w", "length", "lengths", "len", "size", "centre", "center", "middle"),
)
POINTS = Columns(
    ("x", "easting", "east"), ("y", "northing", "north"), ("latitude", "lat", "angle"), ("e", "n")
)


class _Row(NamedTuple):
    line: int
    text: str
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def error(self, problem: str) -> ValueError:
        return ValueError(f"line {self.line}, {quoted(self.text.strip())}: {problem}")


class _Header(NamedTuple):
    """Where the two columns are: among `width` cells, or with None among the two filled ones."""

    places: tuple[int, int]
    width: int | None


def read_pairs(path: Path, columns: Columns, decimal: Decimal | None) -> NDArray[np.float64]:
    try:
        return parse_pairs(read_text(path, LARGEST_MEGABYTES).lines, columns, decimal)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def parse_pairs(lines: list[str], columns: Columns, decimal: Decimal | None) -> NDArray[np.float64]:
    """The rows' numbers. Only titles, a header, comments and empty rows are passed over."""
    kept = [(n, line) for n, line in enumerate(lines, 1) if line and not _NOTHING.match(line)]
    if not kept:
        raise ValueError("the file has no rows of numbers")
    if len(kept) > MOST_ROWS + _LINES_SAMPLED:
        raise ValueError(f"there are more rows than the limit of {MOST_ROWS}; use the Python API")
    sample = [line for _, line in kept[:_LINES_SAMPLED] + kept[-_LINES_SAMPLED:]]
    delimiter = max(_DELIMITERS, key=lambda d: sum(_has_pair(_split(s, d)) for s in sample))
    rows = [_Row(number, line, _split(line, delimiter)) for number, line in kept]
    start = next((index for index, row in enumerate(rows) if _has_pair(row.cells)), None)
    if start is None:
        raise rows[-1].error(
            f"no row has two numbers, {columns}, without units and set apart by a comma, "
            "semicolon, tab or space"
        )
    first = rows[start]
    header = _read_heading(rows[:start], first, columns)
    if start == 0 and first.line > 1:
        # NumPy and gnuplot put the header in a comment.
        comment = lines[first.line - 2].lstrip("#%/ \t")
        row = _Row(first.line - 1, comment, _split(comment, delimiter))
        header = _as_header(row, first, columns)
        if _words(comment) & {*columns.first}:
            _check_meaning(row, columns)
    cells = list(_chosen_cells(rows[start:], header or _Header((0, 1), None), columns))
    return _to_numbers(rows[start:], cells, delimiter, decimal).reshape(-1, 2)


def _split(line: str, delimiter: str) -> list[str]:
    if len(line) > _LONGEST_LINE:
        raise ValueError(f"the line {quoted(line)} is over {_LONGEST_LINE} characters long")
    if delimiter == " ":
        # Not every kind of space: those that do not break stand between thousands.
        line = re.sub("[ \t]+", " ", line.strip())
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != " "))
    return [cell.strip() for cell in cells]


def _has_pair(cells: list[str]) -> bool:
    return sum(map(is_number, cells)) >= 2


def _words(text: str) -> set[str]:
    return set(_WORD.findall(_UNIT.sub(" ", text).casefold()))


def _read_heading(heading: list[_Row], first: _Row, columns: Columns) -> _Header | None:
    """The header, if a row names both columns.

    A mistyped first row must not pass for a title, so anything like one is refused.
    """
    for position, row in reversed(list(enumerate(heading))):
        if header := _as_header(row, first, columns):
            for below in heading[position + 1 :]:
                # Only units or a rule may stand between the header and the numbers.
                if any(map(str.isdigit, below.text)) or any(map(is_number, below.cells)):
                    raise below.error(f"expected two numbers, {columns}")
            return header
    for row in heading:
        same_shape = len(row.cells) == len(first.cells) or len(row.filled) == len(first.filled)
        numeric = [cell for cell in row.filled if is_number(cell) or re.match(r"[-+]?\d", cell)]
        # A spreadsheet pads a title to the width of the table.
        is_title = len(row.filled) == 1 and row.cells[0] and not is_number(row.cells[0])
        if (
            (same_shape and numeric and not is_title)
            or _STARTS_WITH_A_NUMBER.match(row.text)
            or not (_WORD.search(row.text) or _RULE.fullmatch(row.text))
        ):
            raise row.error(f"expected two numbers, {columns}; if this is a title, put # before it")
    for row in heading[-2:]:
        _check_meaning(row, columns)
    return None


def _names(row: _Row) -> list[str]:
    """A header's filled cells. With spaces between columns, a unit in brackets is no column."""
    return [cell for cell in row.filled if not _UNIT.fullmatch(cell)]


def _check_meaning(row: _Row, columns: Columns) -> None:
    if len(_names(row)) == 2 and (wrong := _words(row.text) & {*columns.misleading}):
        raise row.error(f"the columns must be {columns}, not {min(wrong)}")


def _as_header(row: _Row, first: _Row, columns: Columns) -> _Header | None:
    # Without columns to spare, empty cells are only padding.
    bare = len(_names(row)) == len(first.filled) == 2
    cells = _names(row) if bare else [cell for cell in row.cells if not _UNIT.fullmatch(cell)]
    names = (columns.first, columns.second)
    if bare and columns.initials:
        names = ((*names[0], columns.initials[0]), (*names[1], columns.initials[1]))
    ones, others = (
        [place for place, cell in enumerate(cells) if _words(cell) & {*wanted}] for wanted in names
    )
    if len(ones) != 1 or len(others) != 1 or ones == others or any(map(is_number, cells)):
        return None
    if bare:
        return _Header((ones[0], others[0]), None)
    return _Header((ones[0], others[0]), len(cells)) if len(cells) == len(first.cells) else None


def _chosen_cells(rows: list[_Row], header: _Header, columns: Columns) -> Iterator[str]:
    for row in rows:
        cells = row.cells if header.width else row.filled
        if header.width and len(cells) != header.width:
            raise row.error(f"the header has {header.width} cells, and this row {len(cells)}")
        if header.width and _SUMMARIES.intersection(cell.casefold().strip(":") for cell in cells):
            raise row.error("this looks like a total of the rows above; delete it, or rename it")
        if not header.width and len(cells) != 2:
            advice = "; name them in a header, and with decimal commas use semicolons between cells"
            found = f"{len(cells)}{advice * (len(cells) > 2)}"
            raise row.error(f"expected two numbers, {columns}, and found {found}")
        for place in header.places:
            yield cells[place]


def _to_numbers(
    rows: list[_Row], cells: list[str], delimiter: str, decimal: Decimal | None
) -> NDArray[np.float64]:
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
            'beside the file\'s name in the case, give decimal = "." or decimal = ","'
        )
    return np.asarray(whole[0])
