"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import math
import re
from typing import Literal

Decimal = Literal[".", ","]

# The minus sign and the dash that word processors put for it, and Fortran's exponent, and the
# full-width signs of East Asian keyboards.
_SPELLINGS = str.maketrans("−–DdE０１２３４５６７８９．－＋", "--eee0123456789.-+")
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]*)?(?:e[-+]?[0-9]{1,2})?")
_INFINITY = re.compile(r"([-+]?)(?:inf|infinity|∞)", re.IGNORECASE)


def _number(decimal: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{other} \u00a0\u202f\u2009'’])\d{{3}}(?:(?P=mark)\d{{3}})*"
    digits = rf"(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:e[-+]?\d+)?", re.ASCII)


_NUMBERS = {".": _number(".", ","), ",": _number(",", ".")}


def parse_number(cell: str, decimal: Decimal) -> float | None:
    """The cell's value with this decimal mark, or None if it is then no number."""
    if decimal == "." and _PLAIN.fullmatch(cell):
        return float(cell)  # most cells, in a third of the time
    text = cell.strip().translate(_SPELLINGS)
    match = _NUMBERS[decimal].fullmatch(text)
    # A comma at the end is a separator that was left behind.
    if match and not text.endswith(","):
        value = float(text.replace(match["mark"] or "_", "").replace(",", "."))
        return value if math.isfinite(value) else None
    infinity = _INFINITY.fullmatch(text)
    return float(f"{infinity[1]}inf") if infinity else None


def is_number(cell: str) -> bool:
    return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None
