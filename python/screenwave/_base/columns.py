"""Finding two columns by their names, in a file's header or in a table object."""

from __future__ import annotations

import functools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .quantities import is_instance

BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")
LENGTH_UNITS = re.compile(r"[kcmunµμ]?m|(?:milli|centi|kilo)?met(?:re|er)s?|ft|feet|in|inch(?:es)?")
_WORD = re.compile(r"[^\W\d_]+")


@dataclass(frozen=True)
class Columns:
    """The words that may name each of two columns.

    Attributes:
        names: For each, its usual names. They count wherever they stand as a word.
        synonyms: For each, names that count only if no column has a usual one.
        initials: For each, one too short to trust unless there are no other columns.
        fillers: A pattern for words that add nothing to a name, even when joined to it.
        misleading: Words for something else, which must not be taken in a column's place.
        misleading_alone: Those that do so only as a whole name, beside a known one.
    """

    names: tuple[tuple[str, ...], tuple[str, ...]]
    synonyms: tuple[tuple[str, ...], tuple[str, ...]]
    initials: tuple[str, ...]
    fillers: str
    misleading: tuple[str, ...]
    misleading_alone: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.names[0][0]} and {self.names[1][0]}"

    def role(self, word: str) -> int | None:
        """0 or 1, if the word names that column in any way."""
        for role in (0, 1):
            known = "|".join(self.names[role] + self.synonyms[role])
            if re.fullmatch(f"({self.fillers})?({known})({self.fillers})?", word):
                return role
        return None


_PLACE = "coord(inate)?s?|pos(ition)?|point|value|loc(ation)?"
INTERVALS = Columns(
    names=(("start", "from", "begin", "left"), ("end", "to", "stop", "right")),
    synonyms=(("min", "lo", "low", "lower"), ("max", "hi", "high", "upper", "finish")),
    initials=(),
    fillers=f"{_PLACE}|x|s|of|at|edge|gap|opening|strip|slit|slot|interval|chainage",
    misleading=(
        *("width", "widths", "w", "length", "lengths", "len", "size"),
        *("centre", "center", "middle"),
    ),
    misleading_alone=("opening", "gap", "extent", "span", "breadth", "spacing", "pitch", "mid"),
)
POINTS = Columns(
    names=(("x", "easting", "east"), ("y", "northing", "north")),
    synonyms=((), ()),
    initials=("e", "n"),
    fillers=f"{_PLACE}|d|utm|rd|grid|receiver|source",
    misleading=("latitude", "lat", "angle"),
    misleading_alone=("longitude", "lon", "lng", "theta", "bearing", "radius"),
)
# Receivers beside a barrier.
SECTION = replace(POINTS, synonyms=(("distance", "offset"), ("z", "height", "elevation")))


class Match(NamedTuple):
    """Where the two columns are, and whether that is a guess."""

    places: tuple[int, int]
    is_guess: bool


class _Candidate(NamedTuple):
    """A column that may have a role. The least is the likeliest."""

    rank: tuple[bool, int, int]
    place: int
    unknown_words: list[str]


def words(text: str) -> list[str]:
    """Those outside brackets, in lower case and without units."""
    found = _WORD.findall(BRACKETS.sub(" ", text).casefold())
    return [word for word in found if not LENGTH_UNITS.fullmatch(word)]


def find_columns(names: Sequence[str], columns: Columns) -> Match | None:
    """The places of the two, if each has one likeliest."""
    firsts, seconds = (_candidates(tuple(names), columns, role) for role in (0, 1))
    for found in (firsts, seconds):
        if not found or (len(found) > 1 and found[0].rank == found[1].rank):
            return None
    first, second = firsts[0], seconds[0]
    # "x_gauge, y_gauge" leaves no doubt, unless there are other candidates.
    is_sure = first.unknown_words == second.unknown_words and (
        not first.unknown_words or len(firsts) == len(seconds) == 1
    )
    return Match((first.place, second.place), not is_sure)


def guess_columns(names: Sequence[str], columns: Columns) -> Match:
    """For two columns that `find_columns` does not know: by the one name known, or by position."""
    known = [
        [each.place for each in _candidates(tuple(names), columns, role) if not each.unknown_words]
        for role in (0, 1)
    ]
    for own, other in (map(words, names), map(words, reversed(names))):
        alone = columns.misleading_alone if len(own) == 1 and any(known) else ()
        for word in own:
            if word in columns.misleading + alone and word not in other:
                raise ValueError(f"the columns must be {columns}, not {word}")
    return Match((1, 0) if known[0] == [1] or known[1] == [0] else (0, 1), is_guess=True)


def is_plain(name: str, columns: Columns) -> bool:
    """Whether every word of the name is known."""
    return all(
        columns.role(word) is not None or re.fullmatch(columns.fillers, word)
        for word in words(name)
    )


def unit_in(name: str) -> str:
    """The unit of length that a column's name gives, or ""."""
    found = [w for w in _WORD.findall(name.casefold()) if w != "in" and LENGTH_UNITS.fullmatch(w)]
    return re.sub("^met(re|er)s?$", "m", found[-1]) if found else ""


def describe_mixed_units(names: Sequence[str], match: Match) -> str | None:
    first, second = (unit_in(names[place]) for place in match.places)
    if first and second and first != second:
        return f"the columns are in {first} and {second}, and neither was converted"
    return None


def describe_guess(names: Sequence[str], match: Match, columns: Columns) -> str:
    first, second = (names[place] for place in match.places)
    return (
        f"{first[:40]!r} was read as {columns.names[0][0]} and {second[:40]!r} as "
        f"{columns.names[1][0]}, which is a guess; to be sure, name the columns {columns}"
    )


@functools.lru_cache(maxsize=16)  # a list of rows asks again for each
def _candidates(names: tuple[str, ...], columns: Columns, role: int) -> list[_Candidate]:
    initials = columns.initials if len(names) == 2 else ()
    found = []
    for place, name in enumerate(names):
        said = words(name)
        roles = [initials.index(word) if word in initials else columns.role(word) for word in said]
        usual = [word for word in said if word in columns.names[role] + initials[role : role + 1]]
        rival = [word for word in said if word in columns.names[1 - role]]
        is_loose = set(roles) - {None} == {role} and set(said).isdisjoint(columns.misleading)
        if (usual and not rival) or is_loose:
            rest = [word for word, its in zip(said, roles, strict=True) if its != role]
            unknown = [word for word in rest if not re.fullmatch(columns.fillers, word)]
            found.append(_Candidate((not usual, len(unknown), len(rest)), place, unknown))
    return sorted(found)


def named_columns(table: Any, columns: Columns) -> list[tuple[str, Any]] | None:
    """The names and contents of the columns of a table or of one row, if it has names."""
    named: list[tuple[Any, Any]]
    table = _as_columns(table, columns)
    if is_instance(table, "xarray", "Dataset"):
        named = [(name, table[name]) for name in table.variables]
    elif is_instance(table, "xarray", "DataArray"):
        labels = table.indexes.get(table.dims[-1], ()) if table.ndim else ()
        named = [(label, table[..., place]) for place, label in enumerate(labels)]
    elif isinstance(table, Mapping) or is_instance(table, "pandas.core.generic", "NDFrame"):
        named = list(table.items())
    elif hasattr(table, "_fields"):
        named = list(zip(table._fields, table, strict=True))
    else:  # structured arrays, and the tables of astropy, Arrow and Polars
        names = getattr(getattr(table, "dtype", None), "names", None)
        names = names or getattr(table, "column_names", None) or getattr(table, "columns", ())
        named = [(name, table[name]) for name in names]
    if not any(isinstance(name, str) for name, _ in named):
        return None
    return [(str(name), column) for name, column in named]


def _as_columns(table: Any, columns: Columns) -> Any:
    """A plain table, from one whose two names are down its side or within one column."""
    if is_instance(table, "polars", "LazyFrame"):
        return table.collect()
    if is_instance(table, "polars", "Series") and table.dtype.base_type().__name__ == "Struct":
        return table.struct.unnest()
    sides: list[Any] = []
    if is_instance(table, "xarray", "DataArray"):
        sides = [table.indexes.get(dimension, ()) for dimension in table.dims]
        if table.dims == (table.name,) and table.dtype == object:  # a stacked coordinate
            table = sides[0]
    elif is_instance(table, "pandas", "DataFrame"):
        sides = [table.index, table.columns]
    if is_instance(table, "pandas", "MultiIndex"):
        return table.to_frame(index=False)
    ours = sorted(names[0] for names in columns.names)
    has_ours = [len(side) == 2 and sorted(map(str, side)) == ours for side in sides]
    return table.T if has_ours == [True, False] else table
