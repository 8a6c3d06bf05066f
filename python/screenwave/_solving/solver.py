"""Assembling and factoring once, and solving for incident waves."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.angles import directions
from .._base.arguments import real_number
from .._base.broadcast import evaluate
from .._base.errors import if_available, warn_of
from .._base.types import Complexes, Reals
from .._problem.any_geometry import (
    AnyGeometry,
    checked_geometry,
    fixed_at,
    native_geometry,
    question_soft_screen,
    varying_materials,
)
from .._problem.dependence import Frequency
from .._problem.methods import Method, choose_method
from .._problem.units import UNITS, resolve_wavenumber
from .._problem.waves import Wave, checked_wave
from .solution import Solution


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Solver:
    """A geometry at one frequency, assembled and factored once for any number of waves.

    Args:
        geometry: A `Screen`, an `Aperture`, a `Grating`, a `Wall`, a `Polygon` or a `Scene`.
        k: The wavenumber, in the inverse of the geometry's unit of length. Give exactly one of
            `k`, `wavelength`, `frequency` and `period`.
        wavelength: In the geometry's unit.
        frequency: In hertz, with `speed`.
        speed: Of the wave, in the geometry's unit a second.
        period: Of a water wave in seconds, with `depth`. Lengths are then in metres.
        depth: Of the water in metres. It may be infinite.
        method: `EdgeWaves(...)`, `CornerWaves(...)`, `Panels(...)` or `Galerkin(...)`.
            None picks the fastest that meets `tol`.
        tol: In place of `method`: a bound on the far field's error relative to its peak, and on
            the field's relative to the incident amplitude. The default is 1e-8, or 1e-5 if
            `Panels` is picked.

    Attributes:
        geometry: As given, but with its materials' values at this frequency in place of functions.
        k: The wavenumber.
        method: The method that runs.

    Example:
        >>> solver = sw.Solver(sw.Aperture([(-75, 75)]), period=9, depth=12)
        >>> [round(solver.solve(sw.PlaneWave(degrees=d)).transmission, 2) for d in (-90, -30)]
        [1.0, 0.51]
    """

    geometry: AnyGeometry
    k: float
    method: Method
    _native: _core.Solver

    def __init__(
        self,
        geometry: AnyGeometry,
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
        geometry, k = _at_one_frequency(
            geometry,
            k=k,
            wavelength=wavelength,
            frequency=frequency,
            speed=speed,
            period=period,
            depth=depth,
        )
        shape = native_geometry(geometry)
        method = choose_method(shape, k, method, tol)
        native = _core.Solver(shape, k, method._native)
        vars(self).update(geometry=geometry, k=k, method=method, _native=native)

    def solve(self, wave: Wave) -> Solution:
        """Solves for one incident wave, in far less time than the factoring took.

        Args:
            wave: A `PlaneWave`, a `LineSource`, a `GaussianBeam` or a sum of them.

        Returns:
            Its `Solution`, which may outlive this solver.

        Example:
            >>> solver = sw.Solver(sw.Screen([(0, 1)]), k=1e4)
            >>> round(solver.solve(sw.PlaneWave(degrees=-30)).cross_section, 2)
            1.0
        """
        (solution,) = self._solve_quietly([wave])
        warn_of(solution._shortfall)
        return solution

    def solve_many(self, waves: Iterable[Wave]) -> list[Solution]:
        """Solves for many incident waves, which are shared among threads.

        Args:
            waves: Any waves, in a list or from a generator.

        Returns:
            A `Solution` for each, in order. They are all in memory at once; `sweep` keeps only
            the numbers asked for.

        Example:
            >>> solver = sw.Solver(sw.Screen([(0, 1)]), k=1e4)
            >>> solutions = solver.solve_many(sw.PlaneWave(degrees=d) for d in (-90, -30))
            >>> [round(solution.cross_section, 2) for solution in solutions]
            [2.0, 1.0]
        """
        if not isinstance(waves, Iterable):
            raise TypeError(f"waves must be a list of waves, not {reprlib.repr(waves)}")
        solutions = self._solve_quietly(waves)
        for shortfall in dict.fromkeys(solution._shortfall for solution in solutions):
            warn_of(shortfall)
        return solutions

    def _solve_quietly(self, waves: Iterable[Wave]) -> list[Solution]:
        """`solve_many`, which leaves each warning in its solution's `_shortfall`."""
        listed = [checked_wave(wave) for wave in waves]
        natives = self._native.solve([wave._native for wave in listed])
        return [
            Solution(self.geometry, wave, self.k, self.method, native)
            for wave, native in zip(listed, natives, strict=True)
        ]

    def _fields(self, waves: Sequence[Wave], x: Reals, y: Reals) -> tuple[Complexes, str | None]:
        """The total fields by (wave, point), and the text of any warning.

        With `Panels` they cost far less together than each alone.
        """
        fields = np.empty((len(waves), x.size), complex)
        return fields, self._native.fields([wave._native for wave in waves], x, y, fields)

    def monostatic(
        self, theta: ArrayLike | None = None, *, degrees: ArrayLike | None = None
    ) -> NDArray[np.complex128]:
        """The far field F back towards a radar, with one solve for each of its directions.

        Args:
            theta: The directions that the plane waves come from, which are the opposite of their
                directions of travel. In radians, anticlockwise from +x.
            degrees: The same in degrees, in place of `theta`.

        Returns:
            Complex values in the shape of the directions. The echo width is |F|² / (4k).

        Example:
            >>> solver = sw.Solver(sw.Screen([(0, 0.15)]), frequency=10e9, speed=299_792_458)
            >>> width = abs(solver.monostatic(degrees=[90, 60])) ** 2 / (4 * solver.k)
            >>> np.round(10 * np.log10(width), 1)  # dB re 1 m
            array([  6.7, -23.2])
        """
        radians = directions(theta=theta, degrees=degrees)
        return evaluate(self._native.monostatic, [complex], theta=radians)[0]

    @property
    def unknowns(self) -> int:
        """The size of the linear system. It may be enlarged for a wave that needs more.

        Example:
            >>> sw.Solver(sw.Screen([(0, 1)]), k=1e6, method=sw.Galerkin(degree=5)).unknowns
            90
        """
        return self._native.unknowns()

    @property
    def matrix(self) -> NDArray[np.complex128]:
        """Galerkin only: the paper's matrix in its basis, built afresh. A row is a test function.

        Example:
            >>> sw.Solver(sw.Screen([(0, 1)]), k=100, method=sw.Galerkin(degree=3)).matrix.shape
            (44, 44)
        """
        return if_available(self._native.matrix).reshape(self.unknowns, self.unknowns)

    @property
    def condition_number(self) -> float:
        """Galerkin only: the 2-norm condition number of `matrix`, computed on first use.

        Example:
            >>> solver = sw.Solver(sw.Screen([(0, 1)]), k=100, method=sw.Galerkin(degree=3))
            >>> print(np.isclose(solver.condition_number, np.linalg.cond(solver.matrix)))
            True
        """
        return if_available(self._native.condition_number)

    def __repr__(self) -> str:
        return f"Solver({self.geometry!r}, k={self.k!r}, method={self.method!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), k=self.k, method=self.method), (self.geometry,)


def _at_one_frequency(given: object, **keywords: float | None) -> tuple[AnyGeometry, float]:
    """The geometry with fixed materials, and k, from the keywords of `resolve_wavenumbers`."""
    geometry, k = checked_geometry(given), resolve_wavenumber(**keywords)
    if keywords["period"] is not None:
        question_soft_screen(geometry)
    if varying_materials(geometry):
        name = next(
            n for n in ("k", "wavelength", "frequency", "period") if keywords[n] is not None
        )
        value = real_number(name, keywords[name], UNITS[name])
        geometry = fixed_at(geometry, Frequency(k, name, value))
    return geometry, k


def solve(
    geometry: AnyGeometry,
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
    """Solves for one incident wave at one frequency. For several waves, use a `Solver`.

    If the accuracy asked for cannot be had, an `AccuracyWarning` gives the error reached and why.

    Args:
        geometry: A `Screen`, an `Aperture`, a `Grating`, a `Wall`, a `Polygon` or a `Scene`.
        wave: A `PlaneWave`, a `LineSource`, a `GaussianBeam` or a sum of them.
        k: The wavenumber, in the inverse of the geometry's unit of length. Give exactly one of
            `k`, `wavelength`, `frequency` and `period`.
        wavelength: In the geometry's unit.
        frequency: In hertz, with `speed`.
        speed: Of the wave, in the geometry's unit a second.
        period: Of a water wave in seconds, with `depth`. Lengths are then in metres.
        depth: Of the water in metres. It may be infinite.
        method: `EdgeWaves(...)`, `CornerWaves(...)`, `Panels(...)` or `Galerkin(...)`.
            None picks the fastest that meets `tol`.
        tol: In place of `method`: a bound on the far field's error relative to its peak, and on
            the field's relative to the incident amplitude. The default is 1e-8, or 1e-5 if
            `Panels` is picked.

    Returns:
        A `Solution`, which gives the field anywhere, the far field and the power.

    Example:
        >>> screen, wave = sw.Screen([(0, 2), (2.5, 6)]), sw.PlaneWave(degrees=-45)
        >>> solution = sw.solve(screen, wave, k=1e4, tol=1e-10)
        >>> round(solution.cross_section, 3)  # twice the width of the shadow
        7.778
    """
    checked_geometry(geometry)
    checked_wave(wave)
    geometry, k = _at_one_frequency(
        geometry,
        k=k,
        wavelength=wavelength,
        frequency=frequency,
        speed=speed,
        period=period,
        depth=depth,
    )
    shape = native_geometry(geometry)
    method = choose_method(shape, k, method, tol, wave)
    native = _core.solve(shape, wave._native, k, method._native)
    warn_of(native.shortfall())
    return Solution(geometry, wave, k, method, native)
