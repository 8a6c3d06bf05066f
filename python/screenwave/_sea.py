"""A directional random sea, and waves drawn from it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._arguments import positive_number, real_number
from ._units import wavenumber

Reals = NDArray[np.float64]

# Bretschneider–Mitsuyasu: S ∝ (Tf)⁻⁵ exp(−1.03 (Tf)⁻⁴), which peaks at f = 1 / (1.05 T).
_SPECTRAL_CONSTANT = 1.03
_PEAK_OVER_SIGNIFICANT_PERIOD = 1.05
# The spreading is then 2.6 degrees wide. Goda's narrowest swell has 75.
_LARGEST_S_MAX = 1000.0
# The spreading is constant on each of this many cells of the half circle.
_CELLS = 1024
_CELL_EDGES = np.linspace(0, np.pi, _CELLS + 1)
_CELL_MIDDLES = (_CELL_EDGES[:-1] + _CELL_EDGES[1:]) / 2


@dataclass(frozen=True, kw_only=True)
class RandomSea:
    """Goda's sea: the Bretschneider–Mitsuyasu spectrum, with Mitsuyasu's directional spreading.

    Attributes:
        significant_period: T₁/₃, in seconds.
        depth: In metres. It may be infinite.
        degrees: The main direction of travel, anticlockwise from +x.
        s_max: The spreading parameter at the peak: 10 for wind waves, 25 to 75 for swell.
    """

    significant_period: float
    depth: float
    degrees: float
    s_max: float = 10.0

    def __post_init__(self) -> None:
        vars(self).update(
            significant_period=positive_number("significant_period", self.significant_period),
            depth=real_number("depth", self.depth),
            degrees=real_number("degrees", self.degrees),
            s_max=positive_number("s_max", self.s_max),
        )
        if not self.depth > 0:
            raise ValueError(f"depth must be positive, not {self.depth}")
        if not math.isfinite(self.degrees):
            raise ValueError(f"degrees must be finite, not {self.degrees}")
        if self.s_max > _LARGEST_S_MAX:
            raise ValueError(
                f"s_max must be at most {_LARGEST_S_MAX:g}, not {self.s_max}; "
                "for waves from one direction, sweep over period"
            )

    @property
    def wavelength(self) -> float:
        """L, the wavelength of the significant period, in metres."""
        return float(2 * np.pi / wavenumber(period=self.significant_period, depth=self.depth))


def draw_waves(
    sea: RandomSea, main_angle: float, place: float, places: Reals
) -> tuple[float, Reals, Reals]:
    """A wavenumber, angles in (0, π) and their weights, from uniform numbers in (0, 1).

    A weighted mean over `place` and `places` is the mean over the sea's energy. Angles are those of
    travel, measured from the line of the structure, and `main_angle` is the sea's own.

    Both tails are drawn more often than their energy deserves: in a shadow they are all that
    arrives, and K_d is a square root, so a small share of the energy still counts.
    """
    # The share of the energy above f is 1 − exp(−1.03 (Tf)⁻⁴). It is made to start and end flat.
    above, slope = place**2 * (3 - 2 * place), 6 * place * (1 - place)
    below = (1 - place) ** 2 * (1 + 2 * place)
    exponent = -math.log1p(-above) if above < below else -math.log(below)
    scaled_frequency = (_SPECTRAL_CONSTANT / exponent) ** 0.25
    k = wavenumber(period=sea.significant_period / scaled_frequency, depth=sea.depth)

    over_peak = scaled_frequency * _PEAK_OVER_SIGNIFICANT_PERIOD
    s = sea.s_max * over_peak ** (5 if over_peak < 1 else -2.5)
    root = np.cos((_CELL_MIDDLES - main_angle) / 2) ** s  # of the spreading, cos²ˢ(Δθ/2)
    cumulative = np.concatenate([[0.0], np.cumsum(root)])
    angles = np.interp(places * cumulative[-1], cumulative, _CELL_EDGES)
    cells = np.minimum((angles * (_CELLS / np.pi)).astype(int), _CELLS - 1)
    return k, angles, slope * root[cells] * (cumulative[-1] / np.sum(root**2))
