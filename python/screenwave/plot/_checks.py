"""The arguments that the pictures share, checked before anything is computed or drawn."""

from __future__ import annotations

import math
import reprlib

from matplotlib.axes import Axes

from .._base.arguments import real_pair, whole_number
from .._base.quantities import NUMBER, Unit
from .._problem.geometry import Grating
from .._solving.solution import Solution

Range = tuple[float, float]

_FEWEST_SAMPLES = 16
# A square window then holds 25 million points, and a few arrays of 400 MB.
_MOST_SAMPLES = 5000


def check_solution(solution: object, name: str = "solution") -> None:
    if not isinstance(solution, Solution):
        raise TypeError(f"{name} must be a Solution, not {reprlib.repr(solution)}")


def check_far_field(solution: Solution) -> None:
    if isinstance(solution.geometry, Grating):
        raise ValueError("a Grating has orders in place of a far field; draw them with plot.orders")


def check_canvas(ax: object, *, polar: bool = False, **texts: object) -> None:
    """Checks the axes, if there are any, and the texts to be written on them."""
    for name, text in texts.items():
        if text is not None and not isinstance(text, str):
            raise TypeError(f"{name} must be a string, not {reprlib.repr(text)}")
    if ax is None:
        return
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be one Matplotlib Axes, not {reprlib.repr(ax)}")
    if (ax.name == "polar") != polar:
        wanted = "polar" if polar else "rectilinear"
        raise ValueError(f"ax must have the {wanted} projection for this picture, not {ax.name!r}")


def checked_range(name: str, value: object, unit: Unit = NUMBER) -> Range:
    low, high = real_pair(name, value, unit)
    if not (low < high and math.isfinite(high - low)):
        raise ValueError(f"{name} must be finite (low, high) with low < high, not {(low, high)}")
    return low, high


def optional_range(name: str, value: object, unit: Unit = NUMBER) -> Range | None:
    return None if value is None else checked_range(name, value, unit)


def checked_samples(samples: object) -> int:
    count = whole_number("samples", samples)
    if not _FEWEST_SAMPLES <= count <= _MOST_SAMPLES:
        raise ValueError(f"samples must be from {_FEWEST_SAMPLES} to {_MOST_SAMPLES}, not {count}")
    return count
