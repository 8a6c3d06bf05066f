"""The bands of IEC 61260, A-weighting, and the spectra of sources."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .._base.arguments import coordinate, real_array, whole_number
from .._base.quantities import HERTZ, is_instance
from .._base.types import Reals

# Third octave n has its exact middle at 10^(n/10) Hz, and these are the names of ten in a row.
_NOMINAL = np.array([1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8])
# A name differs from its band's middle by 1%, and a middle reckoned in powers of 2 by up to 2%.
_FURTHEST_FROM_A_MIDDLE = 0.12
# EN 1793-3's traffic noise, A-weighted, in the third octaves from 100 Hz to 5 kHz.
_TRAFFIC = (-20, -20, -18, -16, -15, -14, -13, -12, -11, -9, -8, -9, -10, -11, -13, -15, -16, -18)
_FIRST_OF_TRAFFIC = 20
# The poles of the A-weighting of IEC 61672, in hertz.
_POLES = np.array([20.598997, 20.598997, 107.65265, 737.86223, 12194.217, 12194.217])


@dataclass(frozen=True)
class Bands:
    """Attributes are in hertz. A tone is a band of no width, whose `fraction` is None."""

    nominal: Reals
    middles: Reals
    fraction: int | None

    @classmethod
    def given(cls, bands: object, fraction: int | None) -> Self:
        if fraction is None:
            tones = coordinate("bands", bands, HERTZ)
            if tones.min() <= 0:
                raise ValueError(f"bands must be positive, not {tones.min():g}")
            return cls(tones, tones, None)
        fraction = _checked_fraction(fraction)
        if bands is None:
            numbers = _FIRST_OF_TRAFFIC + np.arange(len(_TRAFFIC))
            numbers = numbers[numbers % (3 // fraction) == 0]
        else:
            numbers = _numbers("bands", coordinate("bands", bands, HERTZ), fraction)
        return cls(_names(numbers), 10 ** (numbers / 10), fraction)

    @classmethod
    def between(cls, first: float, last: float, fraction: int) -> Self:
        start, stop = _numbers(
            "bands", np.array([first, last]), _checked_fraction(fraction), may_repeat=True
        )
        return cls.given(_names(np.arange(start, stop + 1, 3 // fraction)), fraction)

    @property
    def edges(self) -> Reals:
        """Rows (low, high)."""
        half = 0.0 if self.fraction is None else 0.15 / self.fraction
        return np.outer(self.middles, [10**-half, 10**half])

    def a_weighted_levels(self, spectrum: Any, is_weighted: bool) -> Reals:
        """A source's level in each band, which is −∞ where it has none. None is traffic."""
        if spectrum is None:
            numbers = _FIRST_OF_TRAFFIC + np.arange(len(_TRAFFIC))
            return self._gathered(10 ** (numbers / 10), np.array(_TRAFFIC, float))
        if is_instance(spectrum, "xarray", "DataArray") and spectrum.indexes:
            spectrum = spectrum.to_series()
        is_labelled = hasattr(spectrum, "items")
        levels = real_array(
            "spectrum", [v for _, v in spectrum.items()] if is_labelled else spectrum
        )
        if levels.ndim != 1 or not (is_labelled or levels.size == self.middles.size):
            raise ValueError(
                f"spectrum must have a level in dB for each of the {self.middles.size} bands, or "
                f"be a dict of levels by mid-frequency, not {reprlib.repr(spectrum)}"
            )
        if not (levels < np.inf).all():
            raise ValueError(f"spectrum must hold levels in dB, not {reprlib.repr(spectrum)}")
        hertz = self.middles
        if is_labelled:
            hertz = coordinate(
                "spectrum's frequencies", [key for key, _ in spectrum.items()], HERTZ
            )
        if is_labelled and self.fraction is not None:
            numbers = _numbers("spectrum's frequencies", hertz, 3)
            hertz = 10 ** (numbers / 10)
            if (
                self.fraction == 3
                and numbers.size > 1
                and not (numbers % 3).any()
                and (np.round(10 * np.log10(self.middles)) % 3).any()
            ):
                raise ValueError(
                    "spectrum is in octaves, and the bands in thirds; give fraction = 1"
                )
        gathered = self._gathered(hertz, levels + (0 if is_weighted else a_weighting(hertz)))
        if is_labelled and np.isinf(gathered).any():
            raise ValueError(f"spectrum has no level for {self.nominal[gathered.argmin()]:g} Hz")
        return gathered

    def _gathered(self, hertz: Reals, levels: Reals) -> Reals:
        low, high = self.edges.T[..., None]
        with np.errstate(divide="ignore"):
            return np.asarray(
                10 * np.log10(((low <= hertz) & (hertz <= high)) @ 10 ** (levels / 10))
            )


def a_weighting(hertz: Reals) -> Reals:
    """In dB, and 0 at 1 kHz."""
    f = np.r_[1000, hertz]
    gains = 20 * np.log10(f**4 / np.hypot(f[:, None], _POLES).prod(axis=1))
    return np.asarray(gains[1:] - gains[0])


def _checked_fraction(fraction: object) -> int:
    if isinstance(fraction, float | str) or (whole := whole_number("fraction", fraction)) not in (
        1,
        3,
    ):
        raise ValueError(f"fraction must be 1 for octaves or 3 for thirds, not {fraction!r}")
    return whole


def _names(numbers: Any) -> Reals:
    return np.asarray(np.round(_NOMINAL[numbers % 10] * 10.0 ** (numbers // 10), 6))


def _numbers(name: str, hertz: Reals, fraction: int, *, may_repeat: bool = False) -> Any:
    if hertz.min() <= 0:
        raise ValueError(f"{name} must be positive, not {hertz.min():g}")
    step, exact = 3 // fraction, 10 * np.log10(hertz)
    numbers = step * np.round(exact / step).astype(int)
    if (off := np.abs(exact - numbers) > _FURTHEST_FROM_A_MIDDLE).any():
        below, above = _names(step * (int(exact[off][0] // step) + np.arange(2)))
        raise ValueError(
            f"{name} must be the middles of {'thirds' if fraction == 3 else 'octaves'}, such as "
            f"{below:g} or {above:g} Hz, not {hertz[off][0]:g}"
        )
    if not may_repeat and np.unique(numbers).size < numbers.size:
        raise ValueError(f"{name} has a band twice: {reprlib.repr(hertz.tolist())}")
    return numbers
