"""States of the sea that a few parameters describe."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._base.arguments import exactly_one, positive_number, real_number
from .._base.errors import warn
from .._base.quantities import DEGREES, LENGTH, SECONDS
from .._base.types import Reals
from .._problem.units import wavenumber

# Bretschneider–Mitsuyasu: S ∝ (Tf)⁻⁵ exp(−1.03 (Tf)⁻⁴), which peaks at f = 1 / (1.05 T).
_SPECTRAL_CONSTANT = 1.03
_PEAK_OVER_SIGNIFICANT_PERIOD = 1.05
# JONSWAP: the same shape about its peak, times γ^exp(−(f/f_p − 1)² / 2σ²).
_CONSTANT_AT_THE_PEAK = 1.25
_USUAL_GAMMA, _LARGEST_GAMMA = 3.3, 20.0
_SIGMA_BELOW, _SIGMA_ABOVE = 0.07, 0.09
_PEAK_CELLS = 4096
# The spreading is then 2.6 degrees wide. Goda's narrowest swell has 75.
_LARGEST_S_MAX = 1000.0
# The widths of cos²ˢ at that s, and at s = 0.
_SPREADINGS = (2.6, 81.0)
# The height of the highest wave, over the depth.
_BREAKING = 0.78


class State:
    """What every state of the sea has."""

    depth: float
    degrees: float
    height: float | None

    @property
    def bearing(self) -> float:
        """Where the waves come from, in degrees clockwise from +y, which is north.

        Example:
            >>> sw.water.RegularWave(period=9, depth=12, degrees=-45).bearing
            315.0
        """
        return (270 - self.degrees) % 360

    @property
    def wavelength(self) -> float:
        """L, in metres: that of the period given, or of a spectrum's peak.

        Example:
            >>> round(sw.water.RandomSea(significant_period=9, depth=12, degrees=0).wavelength, 1)
            87.9
        """
        return float(2 * np.pi / wavenumber(period=self._period, depth=self.depth))

    @property
    def _period(self) -> float:
        raise NotImplementedError

    def _take(
        self, depth: float, degrees: float | None, bearing: float | None, height: float | None
    ) -> None:
        name = exactly_one(degrees=degrees, bearing=bearing)
        angle = real_number(name, degrees if bearing is None else bearing, DEGREES)
        vars(self).update(
            depth=real_number("depth", depth, LENGTH),
            degrees=angle if bearing is None else 270 - angle,
            height=None if height is None else positive_number("height", height, LENGTH),
        )
        if not self.depth > 0:
            raise ValueError(f"depth must be positive, not {self.depth}")
        if not math.isfinite(angle):
            raise ValueError(f"{name} must be finite, not {angle}")
        if self.height is not None and self.height > _BREAKING * self.depth:
            warn(
                f"waves {self.height:.3g} m high would break in {self.depth:g} m of water, which "
                "the model leaves out; check both, and their units"
            )

    def _parameters(self) -> dict[str, float]:
        """Those that it has, by their keywords."""
        names: dict[str, object] = getattr(self, "__dataclass_fields__")  # noqa: B009
        values = {name: getattr(self, name) for name in names}
        return {name: value for name, value in values.items() if isinstance(value, float)}

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in self._parameters().items())
        return f"{type(self).__name__}({', '.join(shown)})"


class Spectrum(State):
    """A state whose energy is spread over frequencies, in hertz, and directions of travel."""

    def _density(self, frequency: Reals) -> Reals:
        """The share of the energy in a hertz."""
        raise NotImplementedError

    def _quantile(self, above: Reals, below: Reals) -> Reals:
        """The frequencies with such shares of the energy above and below, which add up to 1."""
        raise NotImplementedError

    def _directions(self, frequency: float, angles: Reals) -> Reals:
        """In proportion to the energy that travels at these angles, in radians."""
        raise NotImplementedError


@dataclass(frozen=True, init=False, repr=False)
class RegularWave(State):
    """Waves of one period and one direction.

    Args:
        period: In seconds.
        depth: In metres. It may be infinite.
        degrees: The direction of travel, anticlockwise from +x.
        bearing: In place of `degrees`: where the waves come from, clockwise from north, which is
            +y.
        height: From trough to crest, in metres, for `wave_heights`.

    Example:
        >>> sw.water.RegularWave(period=9, depth=12, bearing=315, height=2)
        RegularWave(period=9.0, depth=12.0, degrees=-45.0, height=2.0)
    """

    period: float
    depth: float
    degrees: float
    height: float | None

    def __init__(
        self,
        *,
        period: float,
        depth: float,
        degrees: float | None = None,
        bearing: float | None = None,
        height: float | None = None,
    ) -> None:
        vars(self).update(period=positive_number("period", period, SECONDS))
        self._take(depth, degrees, bearing, height)

    @property
    def _period(self) -> float:
        return self.period


@dataclass(frozen=True, init=False, repr=False)
class RandomSea(Spectrum):
    """A directional random sea: Goda's, or one with the JONSWAP spectrum.

    Args:
        significant_period: T₁/₃ in seconds, for Goda's Bretschneider–Mitsuyasu spectrum.
        depth: In metres. It may be infinite.
        degrees: The main direction of travel, anticlockwise from +x.
        s_max: Mitsuyasu's spreading parameter at the peak: 10, the default, for wind waves, and 25
            to 75 for swell. The spreading is wider at other frequencies.
        peak_period: In place of `significant_period`: T_p in seconds, for the JONSWAP spectrum.
        gamma: JONSWAP's peak enhancement, 3.3 by default. 1 is Pierson–Moskowitz.
        spreading: In place of `s_max`: the directions' standard deviation in degrees, the same at
            every frequency. Wind waves have about 30, and swell 10.
        bearing: In place of `degrees`: where the waves come from, clockwise from north, which is
            +y.
        height: The significant wave height in metres, for `wave_heights`.

    Example:
        >>> sw.water.RandomSea(significant_period=9, depth=12, bearing=315)  # from the NW
        RandomSea(significant_period=9.0, depth=12.0, degrees=-45.0, s_max=10.0)
        >>> sw.water.RandomSea(peak_period=11, spreading=15, depth=12, degrees=0)
        RandomSea(depth=12.0, degrees=0.0, peak_period=11.0, gamma=3.3, spreading=15.0)
    """

    significant_period: float | None
    depth: float
    degrees: float
    s_max: float | None
    # A pickle of release 1.0 has none of these.
    peak_period: float | None = None
    gamma: float | None = None
    spreading: float | None = None
    height: float | None = None

    def __init__(
        self,
        *,
        significant_period: float | None = None,
        depth: float,
        degrees: float | None = None,
        s_max: float | None = None,
        peak_period: float | None = None,
        gamma: float | None = None,
        spreading: float | None = None,
        bearing: float | None = None,
        height: float | None = None,
    ) -> None:
        periods = {"significant_period": significant_period, "peak_period": peak_period}
        name = exactly_one(**periods)
        periods[name] = positive_number(name, periods[name], SECONDS)
        self._take(depth, degrees, bearing, height)
        if peak_period is not None:
            gamma = real_number("gamma", _USUAL_GAMMA if gamma is None else gamma)
            if not 1 <= gamma <= _LARGEST_GAMMA:
                raise ValueError(f"gamma must be from 1 to {_LARGEST_GAMMA:g}, not {gamma}")
        elif gamma is not None:
            raise TypeError("gamma is of the JONSWAP spectrum, which takes peak_period")
        regular = "for waves from one direction, use regular waves"
        if spreading is None:
            s_max = positive_number("s_max", 10 if s_max is None else s_max)
            if s_max > _LARGEST_S_MAX:
                raise ValueError(
                    f"s_max must be at most {_LARGEST_S_MAX:g}, not {s_max}; {regular}"
                )
        else:
            exactly_one(s_max=s_max, spreading=spreading)
            spreading = real_number("spreading", spreading, DEGREES)
            if not _SPREADINGS[0] <= spreading <= _SPREADINGS[1]:
                raise ValueError(
                    f"spreading must be from {_SPREADINGS[0]} to {_SPREADINGS[1]:g} degrees, "
                    f"not {spreading}; {regular}"
                )
        vars(self).update(periods, s_max=s_max, gamma=gamma, spreading=spreading)

    @property
    def _period(self) -> float:
        return self.significant_period or self.peak_period or math.nan

    @property
    def _constant(self) -> float:
        """Without its peak, the share of the energy below f is exp(−constant (Tf)⁻⁴)."""
        return _SPECTRAL_CONSTANT if self.gamma is None else _CONSTANT_AT_THE_PEAK

    def _enhancement(self, scaled: Reals) -> Reals:
        sigma = np.where(scaled < 1, _SIGMA_BELOW, _SIGMA_ABOVE)
        return np.asarray((self.gamma or 1.0) ** np.exp(-(((scaled - 1) / sigma) ** 2) / 2))

    @cached_property
    def _enhanced_shares(self) -> Reals:
        """The energy above evenly spaced shares of the spectrum without its peak."""
        above = (np.arange(_PEAK_CELLS) + 0.5) / _PEAK_CELLS
        scaled = (self._constant / -np.log1p(-above)) ** 0.25
        return np.concatenate([[0.0], np.cumsum(self._enhancement(scaled)) / _PEAK_CELLS])

    def _density(self, frequency: Reals) -> Reals:
        scaled = self._period * frequency
        power = self._constant * scaled**-4
        plain = 4 * power * np.exp(-power) / frequency
        return np.asarray(plain * self._enhancement(scaled) / self._enhanced_shares[-1])

    def _quantile(self, above: Reals, below: Reals) -> Reals:
        if self.gamma is not None:
            shares, plain = self._enhanced_shares, np.linspace(0, 1, _PEAK_CELLS + 1)
            above = np.interp(above * shares[-1], shares, plain)
            below = np.interp(below * shares[-1], shares[-1] - shares[::-1], plain)
        return np.asarray((self._constant / np.log1p(above / below)) ** 0.25 / self._period)

    def _directions(self, frequency: float, angles: Reals) -> Reals:
        if self.spreading is not None:
            s = 2 / math.radians(self.spreading) ** 2 - 1
        else:
            assert self.s_max is not None
            over_peak = frequency * (
                self.peak_period or _PEAK_OVER_SIGNIFICANT_PERIOD * self._period
            )
            s = self.s_max * min(over_peak**5, over_peak**-2.5)
        return np.asarray(np.abs(np.cos((angles - math.radians(self.degrees)) / 2)) ** (2 * s))
