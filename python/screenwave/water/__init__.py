"""Water waves: the dispersion relation, and the diffraction of random seas by breakwaters.

Lengths are in metres and times in seconds. A breakwater is `boundary="hard"`. For regular waves,
give `period` and `depth` to `screenwave.solve`.
"""

from .._problem.units import wavenumber
from ._diffraction import diffraction_coefficient
from ._sea import RandomSea

__all__ = ["RandomSea", "diffraction_coefficient", "wavenumber"]
