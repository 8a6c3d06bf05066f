"""Reading TOML, with the slips of word processors and typists put right where they are plain."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from .cells import parse_number
from .text import quoted

# Each repair parses the file again, so a large file gets few: this many characters in all.
_REPAIR_BUDGET = 4_000_000
_MOST_REPAIRS = 200

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("−–", "-")
    | dict.fromkeys("\u00a0\u202f\u2009\u3000", " ")
)
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_ASSIGNMENT = re.compile(r"(\s*[\w.-]+\s*=\s*)([^#]*)(#.*)?")
_STRING = re.compile(r"""("[^"]*"|'[^']*'|#.*)""")


def parse_toml(lines: list[str]) -> tuple[dict[str, Any], list[str]]:
    """The document, and a note of each line that was changed because the parser refused it."""
    lines = list(lines)
    attempts = min(_MOST_REPAIRS, _REPAIR_BUDGET // (sum(map(len, lines)) + 1)) + 1
    repairs: dict[int, tuple[ValueError, Iterator[str]]] = {}
    while True:
        try:
            return tomllib.loads("\n".join(lines) + "\n"), [
                f"line {index + 1} was read as {quoted(lines[index].strip())}" for index in repairs
            ]
        except tomllib.TOMLDecodeError as error:
            reason, place = _PLACE.sub("", str(error)), _PLACE.search(str(error))
        except (RecursionError, ValueError):
            raise ValueError("a list is nested too deeply, or a number is too long") from None
        if place is None or place[1] is None:
            raise ValueError(f"the file ends inside a list, a table or a string: {reason.lower()}")
        index = min(int(place[1]), len(lines)) - 1
        if index not in repairs:
            failure = ValueError(
                f"line {index + 1}, {quoted(lines[index].strip())}: "
                f"{_advice(lines[index]) or reason[0].lower() + reason[1:]}"
            )
            is_first = not any(line.strip() and line.lstrip()[0] != "#" for line in lines[:index])
            repairs[index] = failure, _repairs(lines[index], is_first)
        failure, candidates = repairs[index]
        attempts -= 1
        if attempts < 0 or (repaired := next(candidates, None)) is None:
            raise failure
        lines[index] = repaired


def _repairs(line: str, is_first: bool) -> Iterator[str]:
    if line.startswith("```") or (is_first and not re.search(r"[=\[]", line)):
        yield f"# {line}"  # the fence around pasted text, or a title
        return
    if (plain := line.translate(_TYPOGRAPHY)) != line:
        yield (line := plain)
    if "\\" in line:
        yield (line := line.replace("\\", "\\\\"))  # a Windows path
    # Splitting on a group leaves the strings and the comment at the odd places.
    parts = _STRING.split(line)
    parts[::2] = map(_respelt, parts[::2])
    if "".join(parts) != line:
        yield (line := "".join(parts))
    if assignment := _ASSIGNMENT.fullmatch(line):
        value = assignment[2].strip()
        if re.fullmatch(r"[A-Za-z][\w-]*", value):
            yield f'{assignment[1]}"{value}"'
        elif parse_number(value, ".") is None and (number := parse_number(value, ",")) is not None:
            yield f"{assignment[1]}{number!r}"


def _respelt(code: str) -> str:
    """.5, 5. and Inf as TOML wants them."""
    code = re.sub(r"(?<![\w.])\.(?=\d)", "0.", code)
    code = re.sub(r"(?<=\d)\.(?![\w.])", ".0", code)
    return re.sub(r"\binf(inity)?\b", "inf", code, flags=re.IGNORECASE)


def _advice(line: str) -> str | None:
    assignment = _ASSIGNMENT.fullmatch(line)
    if assignment and re.fullmatch(r"[-+]?\d[\d.]*,[\d.,\s]*", assignment[2]):
        return "write a number with a decimal point and no commas, and a list in [brackets]"
    if assignment and re.fullmatch(r"[-+]?\d[\d.]*\s*[A-Za-z°/]+\s*", assignment[2]):
        return "write the number without its unit"
    if re.match(r"\s*\w+\s*:", line):
        return "write key = value"
    return None
