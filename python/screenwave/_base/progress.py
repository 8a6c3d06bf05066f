"""One line on a terminal that tells how far a long solve has come, and then erases itself."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator

from . import _core

# Nobody wonders about a call that is shorter.
_QUIET_SECONDS = 2.0
_USUAL_COLUMNS = 80


class _Line(threading.local):
    """The library reports on the main thread alone, so what another thread sets has no effect."""

    def __init__(self) -> None:
        self.write: Callable[[str], None] = self._write_to_terminal
        self._start: float | None = None
        self._text = ""
        self._columns_used = 0

    def show(self, progress: tuple[str, float, float] | None) -> None:
        text = ""
        if progress is None:
            self._start = None
        elif self._start is None:
            self._start = time.monotonic()
        elif (seconds := time.monotonic() - self._start) >= _QUIET_SECONDS:
            stage, unknowns, fraction = progress
            text = f"{stage}, {unknowns:,.0f} unknowns: {fraction:.0%} ({seconds:.0f} s)"
        if text != self._text:
            # Noted first, so that a line is erased even if Ctrl-C comes just as it is written.
            self._text = text
            self.write(text)

    def _write_to_terminal(self, text: str) -> None:
        # The processes of a pool share one terminal, and would write over each other.
        multiprocessing = sys.modules.get("multiprocessing")
        if multiprocessing and multiprocessing.parent_process():
            return
        # A stream that is missing, closed or gone is no reason to lose a solve.
        with contextlib.suppress(AttributeError, OSError, ValueError):
            if not sys.stderr.isatty():
                return
            # A line that wrapped could not be erased.
            width = (os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS) - 1
            line = f"screenwave: {text}"[:width] if text else ""
            # Two more, for the ^C that a terminal echoes.
            self._columns_used = max(self._columns_used, len(line) + 2)
            sys.stderr.write(f"\r{'':{min(self._columns_used, width)}}\r{line}")
            sys.stderr.flush()


_line = _Line()


def register() -> None:
    _core.set_progress(_line.show)


@contextlib.contextmanager
def progress_to(write: Callable[[str], None]) -> Iterator[None]:
    """Hands the text to a caller that has a line of its own. It is empty when the work ends."""
    before, _line.write = _line.write, write
    try:
        yield
    finally:
        _line.write = before


@contextlib.contextmanager
def counting(
    total: int | None,
    unit: str,
    *,
    done: int = 0,
    shown: bool | None = None,
    delay: float = _QUIET_SECONDS,
) -> Iterator[Callable[[], object]]:
    """A bar for work of many solves, after `delay` seconds. Call what this yields after each.

    If `shown` is None, it is drawn only on a terminal.
    """
    from tqdm import tqdm

    hidden = None if shown is None else not shown
    bar = tqdm(total=total, initial=done, unit=f" {unit}", leave=False, disable=hidden, delay=delay)
    # To erase a solve's text would draw a bar that is not yet due.
    with bar, progress_to(lambda text: bar.set_postfix_str(text, refresh=bool(text) or not delay)):
        yield bar.update
