"""The frequencies of a sweep, and what its materials and its method are at each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .._base.arguments import coordinate, exactly_one, real_number
from .._base.types import Reals
from .._files.description import functions_in
from .._files.labelled import Arrays
from .._problem.any_geometry import AnyGeometry, native_geometry, substituted, varying_materials
from .._problem.dependence import Frequency
from .._problem.methods import Method, Panels, choose_method
from .._problem.units import UNITS, resolve_wavenumbers


@dataclass(frozen=True)
class Frequencies:
    """Wavenumbers, and the terms in which the user gave them."""

    k: Reals
    name: str
    values: Reals
    constants: dict[str, float]

    @classmethod
    def given(cls, **keywords: Any) -> Self:
        """From the keywords of `resolve_wavenumbers`."""
        constants = {
            name: real_number(name, value, UNITS[name])
            for name in ("speed", "depth")
            if (value := keywords.pop(name, None)) is not None
        }
        name = exactly_one(**keywords)
        values = coordinate(name, keywords[name], UNITS[name])
        given: dict[str, Any] = {name: values} | constants
        return cls(resolve_wavenumbers(**given), name, values, constants)

    def __iter__(self) -> Iterator[Frequency]:
        for k, value in zip(self.k.tolist(), self.values.tolist(), strict=True):
            yield Frequency(k, self.name, value)

    def describe(self, k: float) -> str:
        value = self.values[np.argmax(self.k == k)]
        return f"k = {k:.12g}" + ("" if self.name == "k" else f" ({self.name} = {value:.12g})")

    def coordinates(self) -> Arrays:
        named = {"k": self.k, "wavelength": 2 * np.pi / self.k, self.name: self.values}
        return {name: (("k",), values) for name, values in named.items()}


@dataclass(frozen=True)
class FixedGeometries:
    """A geometry whose materials depend on frequency, at each k of a sweep.

    They are worked out before the first solve, and by the caller: a function may fail at one
    frequency, and may not be able to travel to a worker.
    """

    at: dict[float, AnyGeometry]
    variables: Arrays

    @classmethod
    def of(cls, geometry: AnyGeometry, frequencies: Frequencies) -> Self | None:
        """None if nothing in it depends on frequency."""
        materials = varying_materials(geometry)
        if not materials:
            return None
        at, values, functions = {}, [], functions_in(materials)
        for frequency in frequencies:
            fixed = [material._at(frequency) for material in materials]
            at[frequency.k] = substituted(geometry, materials, fixed)
            values.append([fixed[index]._given[name] for index, name in functions])
        return cls(at, {"material_value": (("k", "function"), np.array(values))})


def one_method(at: dict[float, AnyGeometry], method: Method | None, tol: float | None) -> Method:
    """The method for a whole sweep: the fastest at its highest k, which takes the longest."""
    for geometry in at.values():
        chosen = choose_method(native_geometry(geometry), max(at), method, tol)
        if isinstance(chosen, Panels):
            break
    return chosen
