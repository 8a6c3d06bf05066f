"""One table of a case file, whose keys and values are checked as they are taken."""

from __future__ import annotations

import contextlib
import difflib
import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from .._base.types import Reals
from .cells import parse_number
from .text import quoted

MOST_VALUES = 1_000_000
_SPELLINGS = {
    "polarization": "polarisation",
    "walls": "wall",
    "polygons": "polygon",
    "sources": "source",
    "drawings": "drawing",
}
_RANGE_KEYS = ("start", "stop", "count", "step", "spacing")
# A stop that a whole number of steps misses by this much of a step, through rounding, is reached.
_STEP_SLACK = 1e-9


def plain_word(word: str) -> str:
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", word).casefold())


def _plain_sum(text: str) -> str:
    return re.sub(r"i$", "j", re.sub(r"\s", "", text).replace("−", "-"))


def suggestion(word: str, valid: Iterable[str]) -> str:
    names = {plain_word(name): name for name in valid}
    nearest = difflib.get_close_matches(plain_word(word)[:100], names, n=1, cutoff=0.55)
    if nearest:
        return f"did you mean {names[nearest[0]]!r}?"
    return f"choose from {', '.join(names.values())}"


class Section:
    """Keys and chosen words match in any letter case, and with or without `_`, `-` or spaces."""

    def __init__(
        self, name: str, table: object, keys: Collection[str], hints: Mapping[str, str] = {}
    ) -> None:
        """`hints` has advice for keys that are not valid here but may be expected."""
        if not isinstance(table, dict):
            raise ValueError(f"{name} must be a table of {', '.join(keys)}, not {quoted(table)}")
        self.name, self._values = name, dict[str, Any]()
        known = {plain_word(key): key for key in keys}
        known |= {plain_word(other): key for other, key in _SPELLINGS.items() if key in keys}
        for written, value in table.items():
            key = known.get(plain_word(written))
            if key is None:
                advice = hints.get(written.casefold()) or suggestion(written, keys)
                place = f" in [{name}]" if name else ""
                raise ValueError(f"unknown key {quoted(written)}{place}; {advice}")
            if key in self._values:
                raise ValueError(f"{self.path(key)} is given twice")
            self._values[key] = value

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            raise ValueError(f"{self.path(key) if self.name else f'[{key}]'} is missing")
        return self._values[key]

    def get(self, key: str, default: Any) -> Any:
        return self._values.get(key, default)

    def path(self, key: str) -> str:
        return f"{self.name}.{key}" if self.name else key

    def wrong(self, key: str, expected: str) -> ValueError:
        return ValueError(f"{self.path(key)} must be {expected}, not {quoted(self[key])}")

    def one_of(self, *keys: str) -> str:
        given = [key for key in keys if key in self]
        if len(given) != 1:
            raise ValueError(
                f"[{self.name}] needs exactly one of {', '.join(keys)}, "
                f"and has {' and '.join(given) or 'none'}"
            )
        return given[0]

    def table(self, key: str, keys: Collection[str], hints: Mapping[str, str] = {}) -> Section:
        return Section(self.path(key), self[key], keys, hints)

    def tables(
        self, key: str, keys: Collection[str], hints: Mapping[str, str] = {}
    ) -> list[Section]:
        """Those written [[key]], counted from 1. One may stand alone, as [key]."""
        if not isinstance(self[key], list) or not self[key]:
            return [self.table(key, keys, hints)]
        return [Section(f"{key} {n}", table, keys, hints) for n, table in enumerate(self[key], 1)]

    def flag(self, key: str) -> bool:
        """False if it is not given."""
        word = plain_word(str(self[key])) if key in self else "false"
        if word not in ("true", "yes", "1", "false", "no", "0"):
            raise self.wrong(key, "true or false")
        return word in ("true", "yes", "1")

    def texts(self, key: str) -> list[str]:
        """A text, or a list of them."""
        items = self[key] if isinstance(self[key], list) else [self[key]]
        if not items or not all(isinstance(item, str) for item in items):
            raise self.wrong(key, "text in quotes, or a list of texts")
        return list(items)

    def complex_number(self, key: str) -> complex:
        """A number, [real, imaginary], or a text such as "3+4j"."""
        value, expected = self[key], 'a number, [real, imaginary], or such as "3+4j"'
        if isinstance(value, list):
            return complex(*self._pair(key, value, expected))
        if isinstance(value, str) and (text := _plain_sum(value)).endswith("j"):
            with contextlib.suppress(ValueError):
                return complex(text)
        return complex(self._number(key, value, expected))

    def given(self, *keys: str) -> dict[str, Any]:
        """The numbers of those keys that it has."""
        return {key: self.number(key) for key in keys if key in self}

    def text(self, key: str) -> str:
        if not isinstance(self[key], str):
            raise self.wrong(key, "text in quotes")
        return str(self[key])

    def choice(self, key: str, words: Collection[str]) -> str:
        for word in words:
            if plain_word(word) == plain_word(self.text(key)):
                return word
        raise ValueError(
            f"unknown {self.path(key)} {quoted(self[key])}; {suggestion(self[key], words)}"
        )

    def number(self, key: str) -> float:
        return self._number(key, self[key], "a number")

    def whole(self, key: str) -> int:
        if not (number := self.number(key)).is_integer():
            raise self.wrong(key, "a whole number")
        return int(number)

    def pair(self, key: str) -> tuple[float, float]:
        return self._pair(key, self[key], "a pair of numbers, such as [0, 1.5]")

    def pairs(self, key: str) -> Reals:
        """A list of pairs. One pair may stand alone."""
        value, expected = self[key], "a list of pairs of numbers, such as [[0, 1.5], [2, 3]]"
        if not isinstance(value, list) or not value:
            raise self.wrong(key, expected)
        rows = value if isinstance(value[0], list) else [value]
        return np.array([self._pair(key, row, expected) for row in rows])

    def numbers(self, key: str) -> Reals:
        """A number, a list, or a range."""
        value, expected = self[key], "a number, a list, or {start = ..., stop = ..., count = ...}"
        if isinstance(value, dict):
            return self.table(key, _RANGE_KEYS, {"end": "did you mean 'stop'?"})._range()
        if value == []:
            raise self.wrong(key, expected)
        items = value if isinstance(value, list) else [value]
        return np.array([self._number(key, item, expected) for item in items])

    def _range(self) -> Reals:
        start, stop = self.number("start"), self.number("stop")
        if not math.isfinite(stop - start):
            raise ValueError(f"{self.name} must have a finite start and stop")
        logarithmic = "spacing" in self and self.choice("spacing", ("linear", "log")) == "log"
        if self.one_of("count", "step") == "count":
            count = self.whole("count")
            if not (1 if start == stop else 2) <= count <= MOST_VALUES:
                raise self.wrong("count", f"from 2 to {MOST_VALUES}")
            if logarithmic and min(start, stop) <= 0:
                raise ValueError(f"{self.name} must start and stop above 0 for log spacing")
            return (np.geomspace if logarithmic else np.linspace)(start, stop, count)
        if logarithmic:
            raise ValueError(f"{self.name} takes count, not step, for log spacing")
        step = self.number("step")
        steps = (stop - start) / step if step and math.isfinite(step) else -1
        if not 0 <= steps < MOST_VALUES:
            raise self.wrong("step", f"a step from start to stop in at most {MOST_VALUES} values")
        return start + step * np.arange(math.floor(steps + _STEP_SLACK) + 1)

    def _pair(self, key: str, value: object, expected: str) -> tuple[float, float]:
        if not isinstance(value, list) or len(value) != 2:
            raise ValueError(f"{self.path(key)} must be {expected}, and has {quoted(value)}")
        return self._number(key, value[0], expected), self._number(key, value[1], expected)

    def _number(self, key: str, value: object, expected: str) -> float:
        number = None
        if isinstance(value, float) or (type(value) is int and value.bit_length() < 1000):
            number = float(value)
        elif isinstance(value, str):
            point, comma = parse_number(value, "."), parse_number(value, ",")
            # Quotes do not say whether "1,200" has a decimal comma.
            number = (
                point if "," not in value or comma is None else comma if point is None else None
            )
        if number is None or math.isnan(number):
            shown = quoted(value) if type(value) is not int else "a number so large"
            raise ValueError(f"{self.path(key)} must be {expected}, not {shown}")
        return number
