"""The job that every solver is timed on: solve for soft strips, then give the field around them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

import five_strips
from five_strips import Reals, Rectangle

Complexes = NDArray[np.complex128]

POINTS = 200


@dataclass(frozen=True)
class Job:
    """The wave travels in the paper's direction, and the points lie on the rectangle."""

    intervals: Sequence[tuple[float, float]]
    k: float
    rectangle: Rectangle

    @cached_property
    def points(self) -> tuple[Reals, Reals]:
        return self.rectangle.perimeter(POINTS)


def paper_job(k: float) -> Job:
    return Job(five_strips.INTERVALS, k, five_strips.RECTANGLE)


def row_job(count: float) -> Job:
    """Strips and gaps about 1 long, or 1.6 wavelengths. They differ, so no work can be reused."""
    ends = np.cumsum(np.random.default_rng(0).uniform(0.5, 1.5, 2 * int(count))).tolist()
    intervals = list(zip(ends[::2], ends[1::2], strict=True))
    return Job(intervals, 10.0, Rectangle(left=ends[0] - 1, right=ends[-1] + 1, top=1.0))
