"""Finding two columns by their names, in a file's header or in a table object."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .quantities import is_instance

BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")
LENGTH_UNITS = re.compile(r"[kcmunµμ]?m|(?:milli|centi|kilo)?met(?:re|er)s?|ft|feet|in|inch(?:es)?")
_WORD = re.compile(r"[^\W\d_]+")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


@dataclass(frozen=True)
class Columns:
    """The words that may name each of two columns.

    Attributes:
        fillers: A pattern for words that add nothing to a name, even when joined to it.
        misleading: Words for something else, which must not be taken in a column's place.
        initials: Too short to trust unless there are no other columns.
    """

    first: tuple[str, ...]
    second: tuple[str, ...]
    fillers: str
    misleading: tuple[str, ...]
    initials: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.first[0]} and {self.second[0]}"

    def role(self, word: str) -> int | None:
        """0 or 1, if the word names that column."""
        for role, names in enumerate((self.first, self.second)):
            if re.fullmatch(f"({self.fillers})?({'|'.join(names)})({self.fillers})?", word):
                return role
        return None


_PLACE = "coord(inate)?s?|pos(ition)?|point|value|loc(ation)?"
INTERVALS = Columns(
    ("start", "from", "begin", "left", "min", "lo", "low", "lower"),
    ("end", "to", "stop", "right", "max", "hi", "high", "upper", "finish"),
    f"{_PLACE}|x|s|of|at|edge|gap|opening|strip|slit|slot|interval|chainage",
    (
        *("width", "widths", "w", "length", "lengths", "len", "size", "extent", "span"),
        *("opening", "gap", "breadth", "spacing", "pitch", "centre", "center", "middle", "mid"),
    ),
)
POINTS = Columns(
    ("x", "easting", "east"),
    ("y", "northing", "north"),
    f"{_PLACE}|d|utm|rd|grid|receiver|source",
    ("latitude", "lat", "longitude", "lon", "lng", "angle", "theta", "bearing", "radius"),
    ("e", "n"),
)


class Match(NamedTuple):
    """Where the two columns are, and whether that is a guess."""

    places: tuple[int, int]
    is_guess: bool


def words(text: str) -> list[str]:
    """Those outside brackets, in lower case."""
    return _WORD.findall(_HUMP.sub(" ", BRACKETS.sub(" ", text)).casefold())


def find_columns(names: Sequence[str], columns: Columns) -> Match | None:
    """The places of the two, if each is named once."""
    first, second = (_named(names, columns, role) for role in (0, 1))
    if first is None or second is None:
        return None
    return Match((first[0], second[0]), first[1] or second[1])


def guess_columns(names: Sequence[str], columns: Columns) -> Match:
    """For two columns that `find_columns` does not know: by the one name known, or by position."""
    known = [_named(names, columns, role) for role in (0, 1)]
    for place, name in enumerate(names):
        if place not in [found[0] for found in known if found]:
            for word in set(words(name)).intersection(columns.misleading):
                raise ValueError(f"the columns must be {columns}, not {word}")
    swapped = any(found and found[0] != role for role, found in enumerate(known))
    return Match((1, 0) if swapped else (0, 1), is_guess=True)


def describe_guess(names: Sequence[str], match: Match, columns: Columns) -> str:
    first, second = (names[place] for place in match.places)
    return (
        f"{first[:40]!r} was read as {columns.first[0]} and {second[:40]!r} as "
        f"{columns.second[0]}, which is a guess; to be sure, name the columns {columns}"
    )


def _named(names: Sequence[str], columns: Columns, role: int) -> tuple[int, bool] | None:
    """The one place that has this role, and whether its name has unknown words too."""
    found = []
    for place, name in enumerate(names):
        said = [word for word in words(name) if not LENGTH_UNITS.fullmatch(word)]
        roles = [columns.role(word) for word in said]
        if len(names) == 2 and columns.initials:
            pairs = zip(said, roles, strict=True)
            roles = [columns.initials.index(w) if w in columns.initials else r for w, r in pairs]
        if set(roles) - {None} == {role}:
            rest = [word for word, its in zip(said, roles, strict=True) if its is None]
            found.append((place, not all(re.fullmatch(columns.fillers, word) for word in rest)))
    best = [each for each in found if not each[1]] or found
    return best[0] if len(best) == 1 else None


def named_columns(table: Any, columns: Columns) -> list[tuple[str, Any]] | None:
    """The names and contents of the columns of a table or of one row, if it has names."""
    named: list[tuple[Any, Any]] = []
    if is_instance(table, "pandas", "DataFrame") or is_instance(table, "pandas", "Series"):
        named = list(table.items())
    elif is_instance(table, "xarray", "Dataset"):
        named = [(name, table[name]) for name in table.variables]
    elif is_instance(table, "xarray", "DataArray"):
        for dimension in table.dims:
            labels = list(table.indexes.get(dimension, ()))
            # Labels along any dimension but the last are the rows' names, unless they are ours.
            if dimension == table.dims[-1] or (
                all(isinstance(label, str) for label in labels) and find_columns(labels, columns)
            ):
                named = [(label, table.isel({dimension: n})) for n, label in enumerate(labels)]
                break
    elif isinstance(table, Mapping):
        named = list(table.items())
    elif hasattr(table, "_fields"):
        named = list(zip(table._fields, table, strict=True))
    elif isinstance(table, list | tuple):
        if table and all(hasattr(row, "_fields") for row in table):
            names = table[0]._fields
            named = [(name, [getattr(row, name) for row in table]) for name in names]
    else:  # structured arrays, and the tables of astropy, Arrow and Polars
        names = getattr(getattr(table, "dtype", None), "names", None)
        names = names or getattr(table, "column_names", None) or getattr(table, "columns", ())
        named = [(name, table[name]) for name in names]
    if not any(isinstance(name, str) for name, _ in named):
        return None
    return [(str(name), column) for name, column in named]
