"""Threads, and what this build is."""

from __future__ import annotations

import os
import threading
from typing import Any

from . import _core
from .arguments import whole_number


def set_threads(n: int) -> None:
    """Sets the most threads that one call may use, for the whole process.

    Results have the same bits with any number, and a small job stays on one thread.

    Args:
        n: From 1 to 1024.

    Example:
        >>> sw.set_threads(1)  # such as in each process of a pool
        >>> sw.get_threads()
        1
    """
    _core.set_threads(whole_number("the number of threads", n))


def get_threads() -> int:
    """The most threads that one call may use.

    Returns:
        What `set_threads` last set. Until then it is the environment variable SCREENWAVE_THREADS,
        or else the processors that the process may use, within any container's CPU quota.

    Example:
        >>> sw.get_threads() >= 1
        True
    """
    return _core.get_threads()


def build_info() -> dict[str, Any]:
    """What this build is, for a bug report or beside a timing.

    Returns:
        The `version`; the `instruction_set` in use, and the `available_instruction_sets`; the
        `threads`; and the versions of the `compiler`, `eigen`, `boost` and `pybind11`.

    Example:
        >>> sw.build_info()["instruction_set"] in ("generic", "avx2", "avx512")
        True
    """
    return _core.build_info()


def _note_main_thread() -> None:
    _core.set_main_thread(threading.main_thread().ident or 0)


_note_main_thread()
os.register_at_fork(after_in_child=_note_main_thread)
