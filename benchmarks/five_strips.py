"""The test problem of Hewett, Langdon and Chandler-Wilde, on which every solver is compared."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]


@dataclass(frozen=True)
class Rectangle:
    """The region left < x < right, |y| < top."""

    left: float
    right: float
    top: float

    def filled(self, count: int) -> tuple[Reals, Reals]:
        """A grid of about `count` points, row by row, as a picture of the field asks for them."""
        rows = 2 * math.ceil(math.sqrt(count * 2 * self.top / (self.right - self.left)) / 2)
        x, y = np.meshgrid(
            np.linspace(self.left, self.right, math.ceil(count / rows)),
            np.linspace(-self.top, self.top, rows),
        )
        return x.ravel(), y.ravel()

    def perimeter(self, count: int) -> tuple[Reals, Reals]:
        """Evenly spaced points all round."""
        x = np.array([self.left, self.right, self.right, self.left, self.left])
        y = self.top * np.array([1, 1, -1, -1, 1])
        corners = np.append(0, np.cumsum(np.hypot(np.diff(x), np.diff(y))))
        along = corners[-1] * (np.arange(count) + 0.5) / count
        return np.interp(along, corners, x), np.interp(along, corners, y)


INTERVALS = [
    (start * math.pi, end * math.pi)
    for start, end in [(0, 2), (2.1, 2.5), (2.8, 3.5), (4, 6), (6.1, 10)]
]
SPAN = 10 * math.pi
DIRECTION = (math.sqrt(0.5), -math.sqrt(0.5))
# Where the paper measures the field.
RECTANGLE = Rectangle(left=-math.pi, right=11 * math.pi, top=math.pi)
