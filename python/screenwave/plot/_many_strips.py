"""Whether a picture can count on the tables that make many strips cost little more than one."""

from __future__ import annotations

from .._base import _core
from .._problem.geometry import Grating
from .._problem.methods import EdgeWaves
from .._solving.solution import Solution

# A picture of this span takes half a minute even so.
_MOST_WAVELENGTHS = 1e6
# A table has some 520 bytes for each wavelength, and takes at most half of the free memory.
_BYTES_A_WAVELENGTH = 1200


def has_tables(solution: Solution, wavelengths: float) -> bool:
    """For a pattern or a field whose sources span so many wavelengths."""
    return (
        isinstance(solution.method, EdgeWaves)
        and not isinstance(solution.geometry, Grating)
        and wavelengths <= min(_MOST_WAVELENGTHS, _core.available_memory() / _BYTES_A_WAVELENGTH)
    )
