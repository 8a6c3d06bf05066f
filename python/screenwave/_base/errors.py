"""The warnings and the exceptions that are the package's own."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from typing import TypeVar

Value = TypeVar("Value")


class AccuracyWarning(UserWarning):
    """A result is less accurate than was asked. The message gives the error and its cause.

    The best result that could be had is still returned.

    Example:
        >>> import warnings
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("error", sw.AccuracyWarning)  # make it an exception
        ...     sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=1e12)
        Traceback (most recent call last):
        screenwave...AccuracyWarning: the error reached is about 5.6e-05, above 1e-08: ...
    """


class UnavailableError(ValueError, AttributeError):
    """A property has no value for this problem. `hasattr` then says False."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Issues a warning at the user's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("screenwave."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def warn_of(shortfall: str | None) -> None:
    """Issues an AccuracyWarning, if there is a shortfall."""
    if shortfall is not None:
        warn(shortfall, AccuracyWarning)


def if_available(read: Callable[[], Value]) -> Value:
    """The value of a property that not every problem has."""
    try:
        return read()
    except MemoryError:  # ours is a ValueError too
        raise
    except ValueError as error:
        raise UnavailableError(*error.args) from None
