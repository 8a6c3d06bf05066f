"""A random sea's double integral by a plain product rule, and an exact field to put in it."""

import numpy as np
from scipy.special import erfc

from screenwave.water import wavenumber


def spectrum_of(sea, scaled):
    """In a hertz, up to a factor, at the frequency `scaled` over the sea's own period."""
    if sea.peak_period is None:
        return scaled**-5 * np.exp(-1.03 * scaled**-4)
    width = np.where(scaled <= 1, 0.07, 0.09)
    peak = sea.gamma ** np.exp(-((scaled - 1) ** 2) / (2 * width**2))
    return scaled**-5 * np.exp(-1.25 * scaled**-4) * peak


def spreading_of(sea, scaled, angles):
    if sea.spreading is None:
        over_peak = scaled * (1.05 if sea.peak_period is None else 1)
        s = sea.s_max * min(over_peak**5, over_peak**-2.5)
    else:
        s = 2 / np.radians(sea.spreading) ** 2 - 1
    spreading = np.abs(np.cos((angles - np.radians(sea.degrees)) / 2)) ** (2 * s)
    return spreading / spreading.sum()


def by_brute_force(field, sea, frequencies, directions, sides=1, highest=12, first=0.0):
    """By the midpoint rule, over directions that run clockwise from `first` for `sides` times π."""
    step = np.log(highest / 0.5) / frequencies
    scaled = 0.5 * np.exp(step * (np.arange(frequencies) + 0.5))
    spectrum = scaled * spectrum_of(sea, scaled)
    angles = first - sides * np.pi * (np.arange(directions) + 0.5) / directions
    total = 0
    for f, energy in zip(scaled, spectrum / spectrum.sum(), strict=True):
        k = wavenumber(period=(sea.significant_period or sea.peak_period) / f, depth=sea.depth)
        total += energy * spreading_of(sea, f, angles) @ np.abs(field(k, angles)) ** 2
    return np.sqrt(total)


def sommerfeld(k, angles, x, y):
    """The field around the hard half-plane x > 0, y = 0."""
    r, polar, source = np.hypot(x, y), np.arctan2(y, x) % (2 * np.pi), angles[:, None] + np.pi

    def wave(angle):
        argument = -np.exp(-0.25j * np.pi) * np.sqrt(2 * k * r) * np.cos(angle / 2)
        return np.exp(-1j * k * r * np.cos(angle)) * erfc(argument) / 2

    return wave(polar - source) + wave(polar + source)
