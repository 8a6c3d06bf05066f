"""A directional random sea, and frequencies drawn from it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .._base.arguments import positive_number, real_number
from .._base.quantities import DEGREES, LENGTH, SECONDS
from .._base.types import Reals
from .._problem.units import wavenumber

# Bretschneider–Mitsuyasu: S ∝ (Tf)⁻⁵ exp(−1.03 (Tf)⁻⁴), which peaks at f = 1 / (1.05 T).
_SPECTRAL_CONSTANT = 1.03
_PEAK_OVER_SIGNIFICANT_PERIOD = 1.05
# The spreading is then 2.6 degrees wide. Goda's narrowest swell has 75.
_LARGEST_S_MAX = 1000.0


@dataclass(frozen=True, kw_only=True)
class RandomSea:
    """Goda's sea: the Bretschneider–Mitsuyasu spectrum, with Mitsuyasu's directional spreading.

    Args:
        significant_period: T₁/₃, in seconds.
        depth: In metres. It may be infinite.
        degrees: The main direction of travel, anticlockwise from +x. With x east and y north,
            a sea from the compass bearing b has 270 − b.
        s_max: The spreading parameter at the peak: 10 for wind waves, 25 to 75 for swell.

    Example:
        >>> sw.water.RandomSea(significant_period=9, depth=12, degrees=270 - 315)  # from the NW
        RandomSea(significant_period=9.0, depth=12.0, degrees=-45.0, s_max=10.0)
    """

    significant_period: float
    depth: float
    degrees: float
    s_max: float = 10.0

    def __post_init__(self) -> None:
        vars(self).update(
            significant_period=positive_number(
                "significant_period", self.significant_period, SECONDS
            ),
            depth=real_number("depth", self.depth, LENGTH),
            degrees=real_number("degrees", self.degrees, DEGREES),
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
        """L, the wavelength of the significant period, in metres.

        Example:
            >>> round(sw.water.RandomSea(significant_period=9, depth=12, degrees=0).wavelength, 1)
            87.9
        """
        return float(2 * np.pi / wavenumber(period=self.significant_period, depth=self.depth))


def draw_frequencies(sea: RandomSea, places: Reals) -> tuple[Reals, Reals, Reals]:
    """Wavenumbers, their spreading parameters s and their weights, from uniform numbers in (0, 1).

    The tails are drawn more often than their energy deserves, here and in `Spreading.draw`: in a
    shadow they are all that arrives, and K_d is a square root, so a small share still counts.
    """
    # The share of the energy below f is exp(−1.03 (Tf)⁻⁴). It is made to start and end flat.
    above, below = places**2 * (3 - 2 * places), (1 - places) ** 2 * (1 + 2 * places)
    scaled_frequency = (_SPECTRAL_CONSTANT / np.log1p(above / below)) ** 0.25
    k = wavenumber(period=sea.significant_period / scaled_frequency, depth=sea.depth)
    over_peak = scaled_frequency * _PEAK_OVER_SIGNIFICANT_PERIOD
    return k, sea.s_max * np.minimum(over_peak**5, over_peak**-2.5), 6 * places * (1 - places)
