"""Which orders of a grating a sweep gives."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.arguments import coordinate
from .._base.types import Reals
from .._problem.geometry import Grating
from .._problem.waves import PlaneWave, Wave, terms_of
from .._solving.orders import checked_indices, question_many

# The variables along the dimension "order", which are named as on `Orders`.
BY_ORDER: dict[str, type] = {
    "reflection": complex,
    "transmission": complex,
    "reflectance": float,
    "transmittance": float,
    "reflection_degrees": float,
    "transmission_degrees": float,
}
_BYTES_AN_ORDER = sum(np.dtype(kind).itemsize for kind in BY_ORDER.values())
# An order that grazes but for this much rounding of its direction cosine counts as travelling.
_ROUNDING = 16 * np.finfo(float).eps


def orders_to_sweep(
    grating: Grating, waves: Sequence[Wave], k: Reals, given: ArrayLike | None
) -> NDArray[np.int64] | None:
    """Those given, or else all that travel in any case. None if a wave is a sum."""
    plane = []
    for wave in waves:
        for _, term in terms_of(wave):
            if not isinstance(term, PlaneWave):
                raise ValueError(
                    f"a grating that repeats for ever takes plane waves only, not {term!r}; "
                    "for that, use a screen of many strips"
                )
            plane.append(term)
    if len(plane) > len(waves):
        if given is not None:
            raise ValueError("orders belong to one plane wave, not a sum; sweep its terms apart")
        return None
    if given is None:
        return _travelling(grating, plane, k)
    indices = checked_indices("orders", coordinate("orders", given))
    if np.unique(indices).size < indices.size:
        raise ValueError(f"orders must all differ, not {reprlib.repr(indices.tolist())}")
    return indices


def _travelling(grating: Grating, waves: Sequence[PlaneWave], k: Reals) -> NDArray[np.int64]:
    along = PlaneWave(degrees=grating.degrees).direction
    cosines = np.array([wave.direction for wave in waves]) @ along
    # An order that travels at one frequency does so at every higher one.
    wavelengths = min(grating.period * float(k.max()) / math.tau, 1 / _ROUNDING**2)
    first = math.ceil((-1 - _ROUNDING - cosines.max()) * wavelengths)
    last = math.floor((1 + _ROUNDING - cosines.min()) * wavelengths)
    count, cases = last - first + 1, k.size * len(waves)
    # One frequency's results are held again while they are measured.
    _core.require_memory(
        float(_BYTES_AN_ORDER * count * (cases + len(waves) + 1)),
        f"a sweep of all {count:,} orders that travel",
        "check the units, or choose some, such as orders = [-1, 0, 1]",
    )
    question_many(count)
    return np.arange(first, last + 1, dtype=np.int64)
