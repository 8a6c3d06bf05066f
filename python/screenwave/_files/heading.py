"""What stands above a table's numbers: titles, comments, the header and its units.

A header that names both columns is followed. Anything else that could have been meant as a header
or as a row is refused, or earns a doubt.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from .._base.columns import (
    BRACKETS,
    LENGTH_UNITS,
    Columns,
    Match,
    describe_guess,
    describe_mixed_units,
    find_columns,
    guess_columns,
    is_plain,
    unit_in,
    words,
)
from .cells import is_number
from .rows import COMMENT_MARKS, DELIMITERS, Row, split
from .text import quoted

_RULE = re.compile(r"[-=_:\s|,;]+")
_STARTS_WITH_A_NUMBER = re.compile(r"\s*[-+]?[\d.]++(?:[eE][-+]?\d+)?\s*(?:[,;|\t]|$)")
# A header is looked for in no more comments than this, from the numbers upwards.
_COMMENTS_SEARCHED = 50
_MOST_WORDS_IN_A_HEADER = 4


class Remarks(NamedTuple):
    """Doubts, which may mean wrong numbers; notes of what was no part of them; and their unit."""

    doubts: list[str]
    notes: list[str]
    units: set[str]


class Header(NamedTuple):
    """Where the two columns are: among `width` cells, or with None among the two filled ones."""

    places: tuple[int, int]
    width: int | None
    names: Sequence[str] = ()


class _Names(NamedTuple):
    """One way to read a row as a header."""

    row: Row
    names: list[str]
    width: int | None
    # A comment, or a line with another delimiter than the numbers have, is more often prose.
    may_be_prose: bool


def read_heading(
    heading: list[Row], comments: list[Row], first: Row, columns: Columns, remarks: Remarks
) -> Header:
    """`first` is the first row of numbers, and the `comments` above it have lost their marks."""
    # NumPy and gnuplot put the header in a comment.
    comments = comments[-_COMMENTS_SEARCHED:]
    own, commented = (
        [names for row in reversed(rows) if (names := _as_names(row, first, rows is comments))]
        for rows in (heading, comments)
    )
    chosen = _known(own, first, columns)
    if chosen is None:
        for row in heading:
            _check_title(row, first, columns)
        chosen = _guessed(own, columns) or _known(commented, first, columns)
    if chosen is None:
        _question_prose(comments + heading, own + commented, first, columns, remarks)
        _note_titles(heading, remarks)
        return Header((0, 1), None)

    reading, match = chosen
    if match.is_guess:
        remarks.doubts.append(reading.row.remark(describe_guess(reading.names, match, columns)))
    is_comment = reading.row not in heading
    below = [row for row in heading if row.line > reading.row.line]
    _note_titles([row for row in heading if row.line < reading.row.line], remarks)
    for row in below:
        _check_below_header(row, columns, remarks, has_titles=is_comment)
    for row in (reading.row, *below):
        _note_units(row, reading.width, match, remarks)
    return Header(match.places, reading.width, reading.names)


def _as_names(row: Row, first: Row, is_comment: bool) -> _Names | None:
    def names_of(cells: list[str]) -> list[str]:
        # With spaces between columns, a unit in brackets is no column.
        return [cell for cell in cells if not BRACKETS.fullmatch(cell)]

    if any(map(is_number, row.cells)) or _RULE.fullmatch(row.text) or _is_units(row.filled):
        return None
    # Without columns to spare, empty cells are only padding, and a header typed above pasted
    # numbers may have a delimiter of its own.
    if len(first.filled) == 2:
        if len(names := names_of(row.filled)) == 2:
            return _Names(row, names, None, is_comment)
        for delimiter in DELIMITERS:
            cells = split(row.text.lstrip(COMMENT_MARKS)[:1000], delimiter)
            if len(names := names_of([cell for cell in cells if cell])) == 2:
                return _Names(row, names, None, may_be_prose=True)
    names = names_of(row.cells)
    # The header of a column of row numbers is often "#", which went with the comment's mark.
    if is_comment and len(names) + 1 == len(first.cells):
        names = ["", *names]
    return _Names(row, names, len(names), is_comment) if len(names) == len(first.cells) else None


def _known(readings: list[_Names], first: Row, columns: Columns) -> tuple[_Names, Match] | None:
    """The lowest that names both columns. Prose must leave no doubt, or stand just above them."""
    for reading in readings:
        match = find_columns(reading.names, columns)
        is_just_above = reading.row.line + 1 == first.line and len(reading.row.filled) > 1
        if match is None:
            continue
        chosen = [reading.names[place] for place in match.places]
        if not reading.may_be_prose or all(is_plain(name, columns) for name in chosen):
            return reading, match
        if is_just_above:
            return reading, match._replace(is_guess=True)
    return None


def _guessed(readings: list[_Names], columns: Columns) -> tuple[_Names, Match] | None:
    """The lowest header of two names."""
    for reading in readings:
        if reading.width is None and not reading.may_be_prose:
            return reading, _guess(reading, columns)
    return None


def _guess(reading: _Names, columns: Columns) -> Match:
    try:
        return guess_columns(reading.names, columns)
    except ValueError as error:
        raise reading.row.error(str(error)) from None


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


def _question_prose(
    rows: list[Row], readings: list[_Names], first: Row, columns: Columns, remarks: Remarks
) -> None:
    """A title or a comment may still have been meant as a header."""
    pairs = {reading.row.line: reading for reading in readings if reading.width is None}
    for row in sorted(rows, reverse=True):
        said, pair = words(row.text[:1000]), pairs.get(row.line)
        roles = [role for role in map(columns.role, said) if role is not None]
        if pair and row.line + 1 == first.line and roles[:1] == [0] and len(said) == 2:
            _guess(pair, columns)  # refuses "# start width"
        is_short = len(said) <= _MOST_WORDS_IN_A_HEADER
        # Such as "centre and width", or "start and length".
        misleading = set(said).intersection(columns.misleading)
        is_misleading = bool(misleading) and len(misleading) + len(roles) == 2
        is_pair = pair is not None and len(row.filled) == 2
        if (roles[:1] == [1] and 0 in roles) or is_misleading or (is_short and is_pair):
            doubt = f"this was not taken for a header; the columns were read as {columns}"
            remarks.doubts.append(row.remark(doubt))
            return


def _note_units(row: Row, width: int | None, match: Match, remarks: Remarks) -> None:
    cells = row.cells if width else row.filled
    if len(cells) != (width or 2):
        return
    if doubt := describe_mixed_units(cells, match):
        remarks.doubts.append(row.remark(doubt))
    else:
        remarks.units.update(filter(None, (unit_in(cells[place]) for place in match.places)))


def _note_titles(titles: list[Row], remarks: Remarks) -> None:
    if titles:
        others = f" and {len(titles) - 1} more" * (len(titles) > 1)
        remarks.notes.append(f"the title {quoted(titles[0].text.strip())}{others} was passed over")
