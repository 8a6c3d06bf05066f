"""The exact solution for a grating of strips half a period wide, at normal incidence.

It is Weinstein's, and Baldwin and Heins's, by the Wiener-Hopf method, and uses nothing of
screenwave. The strips are |x| < P/4. With q = P/wavelength and g_n = sqrt(q² − n²), let

    Q(w) = Π ((g_n + w)/(g_n + q))^((−1)^n),      n = 1, 2, …

The part of the field that is even in y is reflected by soft strips with the amplitudes

    ρ_0 = −1/Q(−q)
    ρ_n = −(−1)^(n/2) q/n² · Res 1/Q(w)                 at w = −g_n, for even n
    ρ_n = −(−1)^((n−1)/2) π q ρ_0/(2n) · Res Q(w)       at w = −g_n, for odd n

and they transmit (ρ_n + δ_n0)/2. Babinet's principle gives the hard strips.
"""

from __future__ import annotations

import math
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Boundary = Literal["soft", "hard"]

# The logarithm of Q is an alternating series. Its partial sums are averaged this many times.
_AVERAGES = 20


def travelling(period: float) -> NDArray[np.int64]:
    """The indices of the orders that travel, for a period in wavelengths that is not whole."""
    return np.arange(-math.floor(period), math.floor(period) + 1, dtype=np.int64)


def transmission(period: float, boundary: Boundary) -> NDArray[np.complex128]:
    """The amplitude of each order that travels."""
    index = travelling(period)
    specular = -1 / _product(period, 0)
    reflected = [specular]
    for n in range(1, index[-1] + 1):
        rest = _product(period, n)
        residue = math.pi * specular * rest / (2 * n) if n % 2 else 1 / (n**2 * rest)
        reflected.append(-((-1) ** (n // 2)) * period * residue)
    soft: NDArray[np.complex128] = (np.array(reflected)[np.abs(index)] + (index == 0)) / 2
    return soft if boundary == "soft" else (index == 0) - (-1.0) ** index * soft


def efficiencies(period: float, boundary: Boundary) -> NDArray[np.float64]:
    """The reflectance of each order that travels, and below that its transmittance."""
    index, below = travelling(period), transmission(period, boundary)
    amplitudes = np.array([below - (index == 0), below])
    shares: NDArray[np.float64] = np.abs(amplitudes) ** 2 * np.sqrt(1 - (index / period) ** 2)
    return shares


def _product(q: float, order: int) -> complex:
    """Q(−g_order), without the factor g_order + w that vanishes there."""
    n = np.arange(1, 4 * math.ceil(q) + 100)
    g = np.sqrt((q - n) * (q + n) + 0j)
    above = np.where(n == order, 1, g - math.sqrt((q - order) * (q + order)))
    sums = np.cumsum((-1.0) ** n * np.log(above / (g + q)))
    for _ in range(_AVERAGES):
        sums = (sums[1:] + sums[:-1]) / 2
    return complex(np.exp(sums[-1]))
