"""Water waves: the dispersion relation, and the diffraction of random seas by breakwaters.

Lengths are in metres and times in seconds.
"""

from ._diffraction import diffraction_coefficient
from ._sea import RandomSea
from ._units import wavenumber

__all__ = ["RandomSea", "diffraction_coefficient", "wavenumber"]
