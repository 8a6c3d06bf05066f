"""The field at points and in a window, with its insertion loss."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import real_array
from ._labelled import Arrays, Labelled, provenance
from ._runtime import warn_of
from ._waves import PlaneWave

if TYPE_CHECKING:
    from ._solution import Solution


def coordinate(name: str, value: ArrayLike) -> NDArray[np.float64]:
    """A private copy of the labels along one dimension. A number counts as a list of one."""
    array = np.array(real_array(name, value), dtype=float, ndmin=1)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(
            f"{name} must be a number or a flat list of at least one, not {reprlib.repr(value)}"
        )
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
    return array


def fill_field(
    solution: Solution,
    x: NDArray[np.float64],
    y: NDArray[np.float64],
    field: NDArray[np.complex128],
    loss: NDArray[np.float64],
) -> str | None:
    """Fills flat arrays with the field and the insertion loss, and returns any warning's text."""
    shortfall = solution._native.field(x, y, field)
    if isinstance(solution.wave, PlaneWave):
        # Its modulus is 1 everywhere, which spares a second evaluation.
        with np.errstate(divide="ignore"):
            loss[:] = -20 * np.log10(np.abs(field))
    else:
        solution._native.insertion_loss(x, y, loss)
    return shortfall


def near_field(solution: Solution, x: ArrayLike, y: ArrayLike) -> Labelled:
    x, y = coordinate("x", x), coordinate("y", y)
    field, loss = np.empty((y.size, x.size), complex), np.empty((y.size, x.size))
    grid_x, grid_y = np.meshgrid(x, y)
    shortfall = fill_field(solution, grid_x.ravel(), grid_y.ravel(), field.ravel(), loss.ravel())
    warn_of(shortfall)

    wave = solution.wave
    coordinates: Arrays = {"x": (("x",), x), "y": (("y",), y), "k": ((), solution.k)}
    if isinstance(wave, PlaneWave):
        coordinates["degrees"] = (), wave.degrees
    else:
        coordinates |= {"source_x": ((), wave.x), "source_y": ((), wave.y)}
    attributes: dict[str, Any] = provenance(solution.geometry, solution.method)
    if warning := shortfall or solution._shortfall:
        attributes["warning"] = warning
    variables: Arrays = {"field": (("y", "x"), field), "insertion_loss": (("y", "x"), loss)}
    return Labelled(variables, coordinates, attributes)
