"""Directions that may be given in radians or in degrees."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arguments import exactly_one, real_array
from .errors import warn
from .quantities import DEGREES, RADIANS, has_unit

# Nobody means more than three turns, and most angles in degrees are larger.
_MOST_RADIANS = 6 * math.pi
_CHUNK = 1 << 17


def directions(**given: object) -> NDArray[Any]:
    """Radians, from one of two keywords: the first is in radians and the second in degrees."""
    in_radians, in_degrees = given
    if exactly_one(**given) == in_degrees:
        degrees = real_array(in_degrees, given[in_degrees], DEGREES)
        return np.asarray(np.radians(degrees, dtype=float))
    radians = real_array(in_radians, given[in_radians], RADIANS)
    if not has_unit(given[in_radians]):
        question_radians(in_radians, _largest(radians), in_degrees)
    return radians


def question_radians(name: str, largest: float, other_name: str) -> None:
    if _MOST_RADIANS < abs(largest) < math.inf:
        warn(
            f"{name} is in radians, and {largest:g} is {abs(largest) / math.tau:.3g} turns; "
            f"if these are degrees, give them as {other_name}="
        )


def _largest(angles: NDArray[Any]) -> float:
    """The largest finite modulus, found without a copy of a long array."""
    largest = 0.0
    for start in range(0, angles.size, _CHUNK):
        flat = angles.reshape(-1) if angles.flags.c_contiguous else angles.flat
        moduli = np.abs(flat[start : start + _CHUNK], dtype=float)
        largest = moduli.max(initial=largest, where=moduli < math.inf)
    return largest
