"""Maps with gaps: the field is NaN inside solids and under the ground."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Cells: as far as an image's interpolation reaches.
_REACH = 3


def bridged(values: NDArray[Any]) -> NDArray[Any]:
    """With each gap's rim filled from its neighbours, which would otherwise be drawn as a halo."""
    for _ in range(_REACH):
        is_gap = np.isnan(values)
        if not is_gap.any():
            break
        values = np.where(is_gap, _blurred_around_gaps(values), values)
    return values


def _blurred_around_gaps(values: NDArray[Any]) -> NDArray[Any]:
    """A mean over the neighbours that are not NaN. It is NaN where there are none."""
    is_gap = np.isnan(values)
    with np.errstate(invalid="ignore"):
        return np.asarray(blurred(np.where(is_gap, 0, values)) / blurred(1.0 - is_gap))


def blurred(values: NDArray[Any]) -> NDArray[Any]:
    padded = np.pad(values, 1, mode="edge")
    rows = (padded[:-2] + 2 * padded[1:-1] + padded[2:]) / 4
    return np.asarray((rows[:, :-2] + 2 * rows[:, 1:-1] + rows[:, 2:]) / 4)
