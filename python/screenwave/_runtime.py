"""Threads, warnings, and what this build is."""

from __future__ import annotations

import os
import sys
import threading
import warnings
from typing import Any

from . import _core
from ._arguments import whole_number


class AccuracyWarning(UserWarning):
    """A result misses its tolerance. The message gives the error reached and the cause."""


def warn_of(shortfall: str | None) -> None:
    """Issues an AccuracyWarning, if there is a shortfall, at the user's own line."""
    if shortfall is None:
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        level, frame = level + 1, frame.f_back
    warnings.warn(shortfall, AccuracyWarning, stacklevel=level)


def set_threads(n: int) -> None:
    """Sets the most threads that one call may use. Results have the same bits with any number."""
    _core.set_threads(whole_number("the number of threads", n))


def get_threads() -> int:
    """The most threads that one call may use."""
    return _core.get_threads()


def build_info() -> dict[str, Any]:
    """The version, the instruction set in use, the threads, and the libraries built in."""
    return _core.build_info()


def _note_main_thread() -> None:
    _core.set_main_thread(threading.main_thread().ident or 0)


_note_main_thread()
os.register_at_fork(after_in_child=_note_main_thread)
