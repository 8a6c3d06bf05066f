"""A lattice rule on the unit square that keeps its points when it doubles.

Of 2^m points, point j has the place j / 2^m with its bits reversed. Its other coordinate is a fixed
multiple of that. For an integrand that is smooth and periodic, the error is a Fourier coefficient
just beyond those that the samples show. What is not resolved averages out like noise.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .types import Reals

# It is close to 2¹⁰√2, and keeps the shortest wave vector that the lattice aliases above 0.75 of
# the square root of the number of points, at every size that is used.
_GENERATOR = 1449
# Irrational shifts, which keep the points off the ends and off symmetric pairs.
_SHIFTS = (math.sqrt(2) - 1, math.sqrt(3) - 1)
# However fast the coefficients have fallen, the next are taken to be this share of the last.
_STEEPEST_FALL = 0.4
# With fewer points, an apparent fall is too often chance.
_FEWEST_FOR_A_FALL = 64


def lattice_points(indices: range) -> tuple[Reals, Reals]:
    """The two coordinates of these points."""
    places = _places(indices)
    return (places + _SHIFTS[0]) % 1, (places * _GENERATOR + _SHIFTS[1]) % 1


def weighted_mean(weights: Reals, values: NDArray[Any]) -> tuple[Reals, Reals]:
    """The mean of values[point, ...] over the first 2^m points, and its standard error.

    The error is that of noise as strong as the upper half of the samples' spectrum, or less if
    that has fallen faster than noise would since the lattice was half as large.
    """
    (mean, noise), half = _with_noise(weights, values), len(weights) // 2
    if len(weights) < _FEWEST_FOR_A_FALL:
        return mean, noise
    _, before = _with_noise(weights[:half], values[:half])
    with np.errstate(divide="ignore", invalid="ignore"):
        return mean, noise * np.fmin(np.maximum(2 * (noise / before) ** 2, _STEEPEST_FALL), 1)


def _places(indices: range) -> Reals:
    return np.array([int(f"{index:032b}"[::-1], 2) / 2**32 for index in indices])


def _with_noise(weights: Reals, values: NDArray[Any]) -> tuple[Reals, Reals]:
    order = np.argsort(_places(range(len(weights))))
    shares = (weights[order] / weights.sum()).reshape(-1, *[1] * (values.ndim - 1))
    mean = (shares * values[order]).sum(axis=0)
    upper = np.fft.rfft(shares * (values[order] - mean), axis=0)[len(weights) // 4 + 1 :]
    return mean, np.sqrt(np.mean(upper.real**2 + upper.imag**2, axis=0))
