"""What stands above a table's numbers: titles, comments, the header and its units.

A header that names both columns is followed. Anything else that could have been meant as a header
or as a row is refused, or earns a doubt.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from .._base.columns import (
    BRACKETS,
    LENGTH_UNITS,
    Columns,
    Match,
    describe_guess,
    find_columns,
    guess_columns,
    words,
)
from .cells import is_number
from .rows import COMMENT_MARKS, DELIMITERS, Row, split
from .text import quoted

_RULE = re.compile(r"[-=_:\s|,;]+")
_STARTS_WITH_A_NUMBER = re.compile(r"\s*[-+]?[\d.]++(?:[eE][-+]?\d+)?\s*(?:[,;|\t]|$)")
# A header is looked for in no more comments than this, from the numbers upwards.
_COMMENTS_SEARCHED = 50


class Remarks(NamedTuple):
    """Doubts, which may mean wrong numbers, and notes of what was surely no part of them."""

    doubts: list[str]
    notes: list[str]


class Header(NamedTuple):
    """Where the two columns are: among `width` cells, or with None among the two filled ones."""

    places: tuple[int, int]
    width: int | None


class _Names(NamedTuple):
    """One way to read a row as a header."""

    row: Row
    names: list[str]
    width: int | None


def read_heading(
    heading: list[Row], comments: list[Row], first: Row, columns: Columns, remarks: Remarks
) -> Header:
    """`first` is the first row of numbers, and the `comments` above it have lost their marks."""
    # NumPy and gnuplot put the header in a comment.
    comments = comments[-_COMMENTS_SEARCHED:]
    readings = [
        reading for row in reversed(comments + heading) for reading in _readings(row, first)
    ]
    own = [reading for reading in readings if reading.row in heading]
    chosen, match = _known(own, columns)
    if chosen is None:
        for row in heading:
            _check_title(row, first, columns)
        chosen, match = _known(readings, columns, unless=own)
    if chosen is None:
        chosen, match = _guessed(own or readings, columns)
    if chosen is None or match is None:
        _question_order(comments + heading, columns, remarks)
        _note_titles(heading, remarks)
        return Header((0, 1), None)

    if match.is_guess:
        remarks.doubts.append(chosen.row.remark(describe_guess(chosen.names, match, columns)))
    if others := [n for place, n in enumerate(chosen.names) if n and place not in match.places]:
        remarks.notes.append(f"only {columns} were read, not {', '.join(map(quoted, others[:8]))}")
    is_comment = chosen.row not in heading
    below = [row for row in heading if row.line > chosen.row.line]
    _note_titles([row for row in heading if row.line < chosen.row.line], remarks)
    for row in below:
        _check_below_header(row, columns, remarks, has_titles=is_comment)
    for row in (chosen.row, *below):
        _question_units(row, chosen.width, match, remarks)
    return Header(match.places, chosen.width)


def _readings(row: Row, first: Row) -> list[_Names]:
    def names_of(cells: list[str]) -> list[str]:
        # With spaces between columns, a unit in brackets is no column.
        return [cell for cell in cells if not BRACKETS.fullmatch(cell)]

    if any(map(is_number, row.cells)) or _RULE.fullmatch(row.text):
        return []
    names, readings = names_of(row.cells), []
    # Without columns to spare, empty cells are only padding, and a header typed above pasted
    # numbers may have a delimiter of its own.
    if len(first.filled) == 2:
        text = row.text.lstrip(COMMENT_MARKS)[:1000]
        for cells in (row.filled, *(split(text, mark) for mark in DELIMITERS if mark != " ")):
            if len(filled := names_of([cell for cell in cells if cell])) == 2:
                return [_Names(row, filled, None)]
    # The header of a column of row numbers is often "#", which went with the comment's mark.
    for padded in (names, ["", *names] if row.text.lstrip()[:2].strip() == "#" else names):
        if len(padded) == len(first.cells) > 2:
            readings.append(_Names(row, padded, len(padded)))
    return readings[:1]


def _known(
    readings: list[_Names], columns: Columns, unless: list[_Names] | None = None
) -> tuple[_Names, Match] | tuple[None, None]:
    """The lowest reading that names both columns. A comment gives way to a header of two names."""
    if any(reading.width is None and not _is_units(reading.names) for reading in unless or []):
        return None, None
    for reading in readings:
        if match := find_columns(reading.names, columns):
            return reading, match
    return None, None


def _guessed(readings: list[_Names], columns: Columns) -> tuple[_Names, Match] | tuple[None, None]:
    """The lowest reading of two names that are more than units."""
    for reading in readings:
        if reading.width is None and not _is_units(reading.names):
            try:
                return reading, guess_columns(reading.names, columns)
            except ValueError as error:
                raise reading.row.error(str(error)) from None
    return None, None


def _is_units(cells: list[str]) -> bool:
    return all(LENGTH_UNITS.fullmatch(cell.strip("()[] ").casefold()) for cell in cells)


def _check_title(row: Row, first: Row, columns: Columns) -> None:
    """A mistyped first row must not pass for a title, so anything like one is refused."""
    same_shape = len(row.cells) == len(first.cells) or len(row.filled) == len(first.filled)
    numeric = [cell for cell in row.filled if is_number(cell) or re.match(r"[-+]?\d", cell)]
    # A spreadsheet pads a title to the width of the table.
    is_title = len(row.filled) == 1 and row.cells[0] and not is_number(row.cells[0])
    if (
        (same_shape and numeric and not is_title)
        or _STARTS_WITH_A_NUMBER.match(row.text)
        or not (any(map(str.isalpha, row.text)) or _RULE.fullmatch(row.text))
    ):
        raise row.error(f"expected two numbers, {columns}; if this is a title, put # before it")


def _check_below_header(row: Row, columns: Columns, remarks: Remarks, *, has_titles: bool) -> None:
    """Only units or a rule should stand between the header and the numbers."""
    if not has_titles and (any(map(str.isdigit, row.text)) or any(map(is_number, row.cells))):
        raise row.error(f"expected two numbers, {columns}")
    if not (_RULE.fullmatch(row.text) or _is_units([c for c in row.filled if c != "-"])):
        remarks.doubts.append(row.remark("this has no numbers, and was left out"))


def _question_order(rows: list[Row], columns: Columns, remarks: Remarks) -> None:
    """A title may still be a header, set out in a way that `_readings` does not know."""
    for row in rows:
        said = words(row.text[:1000])
        roles = [role for role in map(columns.role, said) if role is not None]
        is_misleading = len(roles) == 1 and not set(said).isdisjoint(columns.misleading)
        if (roles[:1] == [1] and 0 in roles) or (is_misleading and len(said) <= 4):
            remarks.doubts.append(
                row.remark(f"this was not taken for a header; the columns were read as {columns}")
            )


def _question_units(row: Row, width: int | None, match: Match, remarks: Remarks) -> None:
    def unit_of(cell: str) -> str:
        said = re.findall(r"[^\W\d_]+", cell.casefold())
        found = [word for word in said if word != "in" and LENGTH_UNITS.fullmatch(word)]
        return re.sub("^met(re|er)s?$", "m", found[-1]) if found else ""

    cells = row.cells if width else row.filled
    if len(cells) == (width or 2):
        units = [unit_of(cells[place]) for place in match.places]
        if all(units) and units[0] != units[1]:
            remarks.doubts.append(
                row.remark(f"the columns are in {' and '.join(units)}, and neither was converted")
            )


def _note_titles(titles: list[Row], remarks: Remarks) -> None:
    if titles:
        others = f" and {len(titles) - 1} more" * (len(titles) > 1)
        remarks.notes.append(f"the title {quoted(titles[0].text.strip())}{others} was passed over")
