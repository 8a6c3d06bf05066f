"""From the bytes of a file, in whatever encoding it was saved, to its lines."""

from __future__ import annotations

import codecs
import re
import reprlib
import zipfile
from pathlib import Path
from typing import NamedTuple

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Zip archives (xlsx, ods) and the older Office container (xls).
_SPREADSHEETS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Byte-order marks left by joining files, zero-width spaces, and the end-of-file mark of DOS.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 60


def quoted(value: object) -> str:
    """Something from a file, short and on one line, for a message."""
    return _SHORT.repr(value)


class Text(NamedTuple):
    lines: list[str]
    encoding_is_a_guess: bool


def read_bytes(path: Path | zipfile.Path, megabytes: int) -> bytes:
    with path.open("rb") as file:
        # The size on disk says nothing of a pipe, so the read itself is bounded.
        data: bytes = file.read(megabytes * 2**20 + 1)
    if len(data) > megabytes * 2**20:
        raise ValueError(
            f"the file is larger than the limit of {megabytes} MB; for more, read it yourself and "
            "use the Python API"
        )
    return data


def read_text(path: Path, megabytes: int) -> Text:
    return decode(read_bytes(path, megabytes))


def decode(data: bytes) -> Text:
    if data.startswith(_SPREADSHEETS):
        raise ValueError("the file is a spreadsheet or an archive; save it as CSV or plain text")
    encoding, guessed = _marked_encoding(data), False
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise ValueError(
                f"the file starts as {encoding} text but is damaged at byte {error.start}"
            ) from None
        # Code pages agree on digits and on every key, so the choice touches only names.
        text, guessed = data.decode("cp1252", errors="replace"), True
    text = text.rstrip("\0")
    if "\0" in text:
        raise ValueError("the file is not text; save it as UTF-8")
    return Text(re.split("\r?\r?\n|\r", _INVISIBLE.sub("", text)), guessed)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every other byte of digits and Latin letters is zero.
    head = data.rstrip(b"\0")[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
