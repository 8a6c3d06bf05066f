"""Water waves: K_d and wave heights in harbours, in regular waves and random seas.

Lengths are in metres and times in seconds. A breakwater that reflects fully is `boundary="hard"`.
For the complex field of regular waves, give `period` and `depth` to `screenwave.solve`.
"""

from .._problem.units import wavenumber
from ._diffraction import diffraction_coefficient
from ._heights import wave_heights
from ._measured import DirectionalSpectrum
from ._sea import RandomSea, RegularWave

__all__ = [
    "DirectionalSpectrum",
    "RandomSea",
    "RegularWave",
    "diffraction_coefficient",
    "wave_heights",
    "wavenumber",
]
