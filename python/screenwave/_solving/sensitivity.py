"""Derivatives by the ends of the intervals."""

from __future__ import annotations

import math
import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import _core
from .._base.angles import directions
from .._base.broadcast import broadcast
from .._base.errors import warn_of
from .._base.quantities import LENGTH
from .._base.types import Complexes
from .._problem.any_geometry import AnyGeometry
from .._problem.geometry import Geometry


def sensitivity(
    solution: _core.Solution,
    geometry: AnyGeometry,
    theta: ArrayLike | None,
    degrees: ArrayLike | None,
    x: ArrayLike | None,
    y: ArrayLike | None,
    weights: ArrayLike | None,
) -> Complexes:
    has_directions = theta is not None or degrees is not None
    if (x is None) != (y is None) or has_directions == (x is not None):
        raise TypeError("give either directions, as theta or degrees, or points, as both x and y")
    if has_directions:
        together = broadcast(theta=(directions(theta=theta, degrees=degrees), LENGTH))
    else:
        together = broadcast(x=(x, LENGTH), y=(y, LENGTH))
    intervals = len(geometry.intervals) if isinstance(geometry, Geometry) else 0
    shape = (*(together.shape if weights is None else ()), intervals, 2)
    advice = "ask for fewer at a time" + ", or for their sum with weights" * (weights is None)
    bytes_a_place = 8 * len(together.arrays) + (0 if weights is None else 16)
    needed = 16 * math.prod(shape) + bytes_a_place * math.prod(together.shape)
    _core.require_memory(needed, "the derivatives", advice)
    places = [
        np.ascontiguousarray(np.broadcast_to(array, together.shape), dtype=float).reshape(-1)
        for array in together.arrays
    ]
    factors = None if weights is None else _flat_weights(weights, together.shape, together.labels)
    result = np.empty(shape, complex)
    warn_of(solution.sensitivity(places, factors, result))
    return result


def _flat_weights(given: Any, shape: tuple[int, ...], labels: dict[str, Any] | None) -> Complexes:
    if labels is not None and set(getattr(given, "dims", ())) == set(labels["dims"]):
        given = given.transpose(*labels["dims"])
    weights = np.ma.asarray(given)
    if weights.dtype.kind not in "biufc":
        raise TypeError(f"weights must be real or complex numbers, not {reprlib.repr(given)}")
    try:
        spread = np.broadcast_to(np.ma.filled(weights.astype(complex), np.nan), shape)
    except ValueError:
        raise ValueError(
            f"weights of shape {weights.shape} do not match the directions or points, "
            f"of shape {shape}"
        ) from None
    return np.ascontiguousarray(spread).reshape(-1)
