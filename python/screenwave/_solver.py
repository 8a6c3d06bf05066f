"""Assembling and factoring once, and solving for incident waves."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._broadcast import evaluate
from ._geometry import Geometry, checked_geometry
from ._methods import Method, choose_method
from ._runtime import warn_of
from ._solution import Solution
from ._units import resolve_wavenumber
from ._waves import Wave


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Solver:
    """A geometry at one frequency, assembled and factored once for any number of waves.

    Give exactly one of `k`, `wavelength`, `frequency` with `speed`, or `period` with `depth`.
    Give a `method`, or a `tol` (1e-8 by default) for the library to meet by the faster one.

    Attributes:
        geometry: The screen or aperture.
        k: The wavenumber.
        method: The method that runs.
    """

    geometry: Geometry
    k: float
    method: Method
    _native: _core.Solver

    def __init__(
        self,
        geometry: Geometry,
        *,
        k: float | None = None,
        wavelength: float | None = None,
        frequency: float | None = None,
        speed: float | None = None,
        period: float | None = None,
        depth: float | None = None,
        method: Method | None = None,
        tol: float | None = None,
    ) -> None:
        geometry = checked_geometry(geometry)
        k = resolve_wavenumber(
            k=k, wavelength=wavelength, frequency=frequency, speed=speed, period=period, depth=depth
        )
        method = choose_method(method, tol)
        native = _core.Solver(geometry._native, k, method._native)
        vars(self).update(geometry=geometry, k=k, method=method, _native=native)

    def solve(self, wave: Wave) -> Solution:
        """The solution for one incident wave."""
        return self.solve_many([wave])[0]

    def solve_many(self, waves: Iterable[Wave]) -> list[Solution]:
        """The solutions for many incident waves, which are shared among threads."""
        if not isinstance(waves, Iterable):
            raise TypeError(f"waves must be a list of waves, not {reprlib.repr(waves)}")
        solutions = self._solve_quietly(waves)
        for shortfall in dict.fromkeys(solution._shortfall for solution in solutions):
            warn_of(shortfall)
        return solutions

    def _solve_quietly(self, waves: Iterable[Wave]) -> list[Solution]:
        """`solve_many`, which leaves each warning in its solution's `_shortfall`."""
        listed = [_checked_wave(wave) for wave in waves]
        natives = self._native.solve([wave._native for wave in listed])
        return [
            Solution(self.geometry, wave, self.k, self.method, native)
            for wave, native in zip(listed, natives, strict=True)
        ]

    def monostatic(self, theta: ArrayLike) -> NDArray[np.complex128]:
        """F back towards the source of a plane wave that comes from `theta`, in radians."""
        return evaluate(self._native.monostatic, [complex], theta=theta)[0]

    @property
    def unknowns(self) -> int:
        """The size of the linear system."""
        return self._native.unknowns()

    @property
    def matrix(self) -> NDArray[np.complex128]:
        """Galerkin only: the paper's matrix in its basis. A row is a test function."""
        return self._native.matrix().reshape(self.unknowns, self.unknowns)

    @property
    def condition_number(self) -> float:
        """Galerkin only: the 2-norm condition number of `matrix`."""
        return self._native.condition_number()

    def __repr__(self) -> str:
        return f"Solver({self.geometry!r}, k={self.k!r}, method={self.method!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), k=self.k, method=self.method), (self.geometry,)


def _checked_wave(wave: object) -> Wave:
    if not isinstance(wave, Wave):
        raise TypeError(f"wave must be a PlaneWave or a LineSource, not {reprlib.repr(wave)}")
    return wave


def solve(
    geometry: Geometry,
    wave: Wave,
    *,
    k: float | None = None,
    wavelength: float | None = None,
    frequency: float | None = None,
    speed: float | None = None,
    period: float | None = None,
    depth: float | None = None,
    method: Method | None = None,
    tol: float | None = None,
) -> Solution:
    """Solves for one incident wave. The keywords are those of `Solver`."""
    checked_geometry(geometry)
    _checked_wave(wave)
    return Solver(
        geometry,
        k=k,
        wavelength=wavelength,
        frequency=frequency,
        speed=speed,
        period=period,
        depth=depth,
        method=method,
        tol=tol,
    ).solve(wave)
