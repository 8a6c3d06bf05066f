"""The field at points and in a window, with its insertion loss."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.arguments import coordinate
from .._base.errors import warn_of
from .._base.quantities import LENGTH
from .._files.description import describe_waves
from .._files.labelled import Arrays, Labelled, provenance
from .._problem.any_geometry import has_ground
from .._problem.methods import CornerWaves, Panels
from .._problem.waves import LineSource, PlaneWave
from .._solving.solution import Solution

# The grid, the two results, and what the insertion loss is worked out in.
_BYTES_A_POINT = 56


def fill_field(
    solution: Solution,
    x: NDArray[np.float64],
    y: NDArray[np.float64],
    field: NDArray[np.complex128],
    loss: NDArray[np.float64],
) -> str | None:
    """Fills flat arrays with the field and the insertion loss, and returns any warning's text."""
    shortfall = solution._native.field(x, y, field)
    if isinstance(solution.wave, PlaneWave) and not has_ground(solution.geometry):
        # Its modulus is 1 everywhere, which spares a second evaluation.
        with np.errstate(divide="ignore"):
            loss[:] = -20 * np.log10(np.abs(field))
    elif isinstance(solution.method, CornerWaves | Panels):
        # The incident wave costs next to nothing, beside a second sum over the corners or panels.
        incident = np.empty_like(field)
        solution._native.incident_field(x, y, incident)
        with np.errstate(divide="ignore", invalid="ignore"):
            loss[:] = 20 * np.log10(np.abs(incident) / np.abs(field))
        # On a source both are infinite, and the library has the limit.
        at_source = np.isinf(incident)
        loss[at_source] = solution.insertion_loss(x[at_source], y[at_source])
    else:
        solution._native.insertion_loss(x, y, loss)
    return shortfall


def near_field(solution: Solution, x: ArrayLike, y: ArrayLike) -> Labelled:
    x, y = coordinate("x", x, LENGTH), coordinate("y", y, LENGTH)
    _core.require_memory(
        _BYTES_A_POINT * x.size * y.size, f"a grid of {x.size:,} × {y.size:,}", "use a coarser one"
    )
    field, loss = np.empty((y.size, x.size), complex), np.empty((y.size, x.size))
    grid_x, grid_y = np.meshgrid(x, y)
    shortfall = fill_field(solution, grid_x.ravel(), grid_y.ravel(), field.ravel(), loss.ravel())
    warn_of(shortfall)

    wave = solution.wave
    coordinates: Arrays = {"x": (("x",), x), "y": (("y",), y), "k": ((), solution.k)}
    attributes: dict[str, Any] = provenance(solution.geometry, solution.method)
    if isinstance(wave, PlaneWave):
        coordinates["degrees"] = (), wave.degrees
    elif isinstance(wave, LineSource):
        coordinates |= {"source_x": ((), wave.x), "source_y": ((), wave.y)}
    else:
        attributes["waves"] = describe_waves([wave])
    if warning := shortfall or solution._shortfall:
        attributes["warning"] = warning
    variables: Arrays = {"field": (("y", "x"), field), "insertion_loss": (("y", "x"), loss)}
    return Labelled(variables, coordinates, attributes)
