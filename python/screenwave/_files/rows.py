"""A line of a table, cut into cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from .cells import is_number
from .text import quoted

# On a tie the earlier wins: spaces come before the comma, which may be a decimal mark.
DELIMITERS = ("\t", ";", "|", " ", ",")
COMMENT_MARKS = "#%/ \t"
_LONGEST_LINE = 10_000
# A quote that begins a cell's text, unlike a ditto mark or inches, and one that ends a cell.
_OPENS = re.compile(r'(?:^|[,;\t])"[^\s,;"]')
_CLOSES = re.compile(r'"(?:[,;\t]|\s*+$)')
_MOST_BREAKS = 20


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def has_pair(self) -> bool:
        return sum(map(is_number, self.cells)) >= 2

    def remark(self, text: str) -> str:
        return f"line {self.line}, {quoted(self.text.strip())}: {text}"

    def error(self, problem: str) -> ValueError:
        return ValueError(self.remark(problem))


def unwrapped(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Numbered from 1. A spreadsheet's cell may hold line breaks, in quotes: they become spaces."""
    index = 0
    while index < len(lines):
        line, breaks = lines[index], 0
        if line.count('"') % 2 and line[0] not in "#%/" and _OPENS.search(line):
            for count, later in enumerate(lines[index + 1 : index + 1 + _MOST_BREAKS], 1):
                if later.count('"') % 2:
                    breaks = count if _CLOSES.search(later) else 0
                    break
        yield index + 1, " ".join(lines[index : index + 1 + breaks]) if breaks else line
        index += 1 + breaks


def split(line: str, delimiter: str) -> list[str]:
    if len(line) > _LONGEST_LINE:
        raise ValueError(f"the line {quoted(line)} is over {_LONGEST_LINE} characters long")
    if delimiter == " ":
        # Not every kind of space: those that do not break stand between thousands.
        line = re.sub("[ \t]+", " ", line.strip())
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != " "))
    return [cell.strip() for cell in cells]
