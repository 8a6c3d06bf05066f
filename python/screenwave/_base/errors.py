"""The warnings and the exceptions that are the package's own."""

from __future__ import annotations

import importlib
import sys
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

Value = TypeVar("Value")

# The modules of the extra "drawings", and the packages that they come in.
_FOR_DRAWINGS = {"ezdxf": "ezdxf", "shapefile": "pyshp", "shapely": "shapely"}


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


def require(*modules: str) -> list[Any]:
    """Imports modules of an extra, or says how to install them."""
    imported = []
    for module in modules:
        try:
            imported.append(importlib.import_module(module))
        except ModuleNotFoundError as error:
            user, extra = (
                ("this drawing", "drawings")
                if module in _FOR_DRAWINGS
                else ("labelled data", "sweep")
            )
            raise ImportError(
                f"{user} needs {_FOR_DRAWINGS.get(module, module)}, which comes with screenwave's "
                f'{extra!r} extra: run pip install ".[{extra}]" in its source directory',
                name=module,
            ) from error
    return imported
