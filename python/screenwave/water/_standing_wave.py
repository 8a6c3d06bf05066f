"""The standing wave before a wall, which would be most of the noise in a mean over the sea.

Whatever comes back from the line y = 0 lags the incident wave by a phase of at least
2k|y| sin θ, which is exactly the lag of a mirror's reflection. Two things follow.

Where the lag is long, the interference of the two waves averages out over the spectrum, and it is
left out. Where it is short, the interference is mostly some multiple of the mirror's 2 cos(lag).
The mean of that is known, so it serves as a control variate: one for the waves that travel
towards +x and one for the rest, since they may meet different parts of the structure.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._base.types import Reals
from ._sea import Spectrum
from ._spreading import CELLS, Spreading, draw_frequencies

# For Goda's spectrum the interference fades out between these lags. That moves K_d by 0.001 at
# most, in shallow water, where the spectrum is narrowest in k.
_FADE_START, _FADE_END = 10.0, 60.0
# A sharper peak stays coherent for longer. That spectrum's coherence is down to this by this lag.
_COHERENCE_LEFT, _COHERENT_LAG = 0.01, 32.0
_LONGEST_FADE = 8
# The table of means is in steps of this in log(lag), a quarter of a radian at the longest lag.
_LOG_STEP = 0.004
# Its range, of 2k sin θ times the significant wavelength. Under 1e-4 of the energy lies outside.
_RATES = (1e-5, 1e5)
_FREQUENCIES = 192


def fade_scale(sea: Spectrum) -> int:
    """How many times longer than Goda's this sea stays coherent."""
    count = 4 * _FREQUENCIES * _LONGEST_FADE
    k, _, weights = draw_frequencies(sea, (np.arange(count) + 0.5) / count)
    lags = _COHERENT_LAG * np.arange(1, _LONGEST_FADE, 0.25)
    phases = np.outer(lags, k * sea.wavelength / (2 * np.pi))
    is_coherent = np.abs((weights * np.exp(1j * phases)).mean(axis=1)) > _COHERENCE_LEFT
    return int(lags[is_coherent].max(initial=0) / _COHERENT_LAG) + 1


def _kept(lag: Reals, fade: int) -> Reals:
    """A smooth step from 1 down to 0."""
    t = np.clip((_FADE_END - lag / fade) / (_FADE_END - _FADE_START), 0, 1)
    return t * t * t * (10 + t * (6 * t - 15))


def _halves(angles: Reals) -> Reals:
    """Each wave's share in the two controls."""
    return np.array([np.cos(angles / 2) ** 2, np.sin(angles / 2) ** 2])


def standing_sums(
    k: float,
    angles: Reals,
    weights: Reals,
    x: Reals,
    height: Reals,
    u: NDArray[np.complex128],
    fade: int,
) -> tuple[Reals, Reals]:
    """Weighted sums over the waves of u[wave, point], for waves from the points' own side.

    They are the interference that is left out, and for each control c, with I the interference
    that is kept, the moments (c, c², cI) in an array of shape (3, 2, points).
    """
    lag = np.outer(2 * k * np.abs(np.sin(angles)), height)
    phase = np.outer(k * np.cos(angles), x) - lag / 2
    # 2 Re(conj(uⁱ) (u − uⁱ)), for uⁱ = exp(i phase).
    interference = 2 * (np.cos(phase) * u.real + np.sin(phase) * u.imag - 1)
    kept = _kept(lag, fade)
    mirror = 2 * kept * np.cos(lag)
    moments = np.array([mirror, mirror * mirror, mirror * kept * interference])
    return (
        np.einsum("w,wp->p", weights, (1 - kept) * interference),
        np.einsum("hw,mwp->mhp", weights * _halves(angles), moments),
    )


class MirrorMeans:
    """The exact means of the two controls, on one side, as functions of the height there."""

    def __init__(self, sea: Spectrum, spreading: Spreading, side: int, fade: int) -> None:
        # The lag is a rate times the height, so in logarithms the mean is a convolution with the
        # distribution of the rate.
        self._wavelength, quarter = sea.wavelength, CELLS // 2
        step, count = _LOG_STEP / fade, _FREQUENCIES * fade
        log_rates = np.arange(np.log(_RATES[0]), np.log(_RATES[1]), step)
        rates, sines = np.exp(log_rates) / sea.wavelength, np.sin(spreading.edges[1 : quarter + 1])
        own = slice(side * CELLS, (side + 1) * CELLS)
        halves = _halves(spreading.middles[own])
        below = np.zeros((2, rates.size))
        places = (np.arange(count) + 0.5) / count
        for k, frequency, share in zip(*draw_frequencies(sea, places), strict=True):
            cells = spreading.shares(frequency)[own] * halves * (share / count)
            folded = np.cumsum(cells + cells[:, ::-1], axis=1)[:, :quarter]
            for total, half in zip(below, folded, strict=True):
                total += np.interp(rates, np.r_[0, 2 * k * sines], np.r_[0, half])
        middles = log_rates - step / 2
        self._log_heights = step * np.arange(-rates.size, rates.size)
        lags = np.exp(middles[0] + self._log_heights[0] + step * np.arange(3 * rates.size - 1))
        length = 1 << lags.size.bit_length()
        transform = np.fft.rfft(2 * _kept(lags, fade) * np.cos(lags), length)
        masses = np.fft.rfft(np.diff(below, prepend=0), length)
        self._means = np.fft.irfft(transform * masses.conj())[:, : 2 * rates.size]

    def __call__(self, height: Reals) -> Reals:
        with np.errstate(divide="ignore"):
            log_height = np.log(height / self._wavelength)
        return np.array([np.interp(log_height, self._log_heights, row) for row in self._means])
