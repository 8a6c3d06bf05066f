"""A grating by grcwa, a rigorous coupled-wave analysis (RCWA) in NumPy.

It has no thin or perfect strips, so they are a layer of a conductor. Lengths are in wavelengths.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import grcwa
import numpy as np
from numpy.typing import NDArray

# Of the permittivity. It is even, so that each edge lies between two samples.
_SAMPLES_A_HARMONIC = 32


@dataclass(frozen=True)
class Conductor:
    thickness: float
    permittivity: complex


def efficiencies(
    period: float, is_soft: bool, harmonics: int, conductor: Conductor
) -> NDArray[np.float64]:
    """As `half_period.efficiencies`. Soft strips have E along them. `harmonics` is odd."""
    samples = _SAMPLES_A_HARMONIC * 2 ** round(math.log2(harmonics))
    # grcwa repeats in two directions. So short a second period leaves every harmonic to the first.
    lattice = [period, 0], [0, period / harmonics]
    # It drops the outermost pair of those that it is asked for.
    stack = grcwa.obj(harmonics + 2, *lattice, 1.0, 0.0, 0.0, verbose=0)
    stack.Add_LayerUniform(0.0, 1.0)
    stack.Add_LayerGrid(conductor.thickness, samples, 1)
    stack.Add_LayerUniform(0.0, 1.0)
    stack.Init_Setup()
    stack.MakeExcitationPlanewave(float(not is_soft), 0.0, float(is_soft), 0.0)
    stack.GridLayer_geteps(np.repeat([conductor.permittivity, 1], samples // 2))
    shares: NDArray[np.float64] = np.array(stack.RT_Solve(normalize=1, byorder=1)).real
    index = stack.G[:, 0]
    kept = np.argsort(index)[np.abs(np.sort(index)) <= period]
    return shares[:, kept]
