"""The methods, and the choice between them."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass

from .._base import _core
from .._base.arguments import real_number, whole_number
from .waves import Wave

DEFAULT_TOLERANCE = 1e-8


@dataclass(frozen=True)
class Galerkin:
    """The hybrid numerical-asymptotic hp Galerkin method of Hewett, Langdon and Chandler-Wilde.

    It solves for plane waves on finite soft strips, or on finite openings in a hard wall. It takes
    a degree, not a tolerance: `Solution.error_estimate` says what was reached. If the mesh is too
    coarse at a tip, an `AccuracyWarning` names the `layers` that would do.

    Args:
        degree: The paper's p, the highest polynomial degree, from 0 to 20.
        layers: Its n, the elements in each graded mesh, from 1 to 100. None means 2 (degree + 1).
        grading: Its σ, the ratio of successive mesh points, between 0 and 1.
        alpha: Its α, how fast the degree falls towards an edge, from 0 to 1.

    Example:
        >>> strip, wave = sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45)
        >>> [sw.solve(strip, wave, k=k, method=sw.Galerkin(degree=5)).unknowns for k in (10, 1e6)]
        [90, 90]
    """

    degree: int = 5
    layers: int | None = None
    grading: float = 0.15
    alpha: float = 1.0

    def __post_init__(self) -> None:
        vars(self).update(
            degree=whole_number("degree", self.degree),
            layers=None if self.layers is None else whole_number("layers", self.layers),
            grading=real_number("grading", self.grading),
            alpha=real_number("alpha", self.alpha),
        )
        _core.validate(self._native)

    @property
    def _native(self) -> _core.Galerkin:
        return _core.Galerkin(self.degree, self.layers, self.grading, self.alpha)


@dataclass(frozen=True)
class EdgeWaves:
    """The edge-wave method, for strips, openings and gratings on one line, of any material.

    It is what `solve` picks for them. Its cost is linear in the number of strips, and does not
    grow with k. A solve that cannot meet `tol` issues an `AccuracyWarning`.

    Args:
        tol: A bound on the far field's error relative to max|F|, and on the field's error
            relative to the incident amplitude, above the rounding of k times a distance. From
            1e-3 to 1e-12 is useful.

    Example:
        >>> strip, wave = sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45)
        >>> sw.solve(strip, wave, k=100, method=sw.EdgeWaves(tol=1e-11)).error_estimate < 1e-11
        True
    """

    tol: float = DEFAULT_TOLERANCE

    def __post_init__(self) -> None:
        vars(self).update(tol=real_number("tol", self.tol))
        _core.validate(self._native)

    @property
    def _native(self) -> _core.EdgeWaves:
        return _core.EdgeWaves(self.tol)


@dataclass(frozen=True)
class CornerWaves:
    """The corner-wave method, for scenes that are all soft or all hard and that trap no ray.

    It takes polygons, bent and branched walls, infinite walls, and ground of the same kind. Its
    cost does not grow with k, but with the number of rays between corners. `solve` picks it
    wherever that makes it the fastest. A solve that cannot meet `tol` issues an `AccuracyWarning`.

    Args:
        tol: A bound on the far field's error relative to max|F|, and on the field's error
            relative to the incident amplitude, above the rounding of k times a distance. From
            1e-3 to 1e-12 is useful.

    Example:
        >>> block = sw.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], "hard")
        >>> solution = sw.solve(block, sw.PlaneWave(degrees=0), k=1e6, method=sw.CornerWaves(1e-9))
        >>> round(solution.cross_section, 2)
        2.0
    """

    tol: float = DEFAULT_TOLERANCE

    def __post_init__(self) -> None:
        vars(self).update(tol=real_number("tol", self.tol))
        _core.validate(self._native)

    @property
    def _native(self) -> _core.CornerWaves:
        return _core.CornerWaves(self.tol)


@dataclass(frozen=True)
class Panels:
    """A boundary element method for any finite walls and solids, of any material, and for ground.

    It is what `solve` picks when no other method applies, or is as fast. It is the one method whose
    cost grows with k: memory as the square of the walls' length in wavelengths, and time as up to
    the cube. A solve that cannot meet `tol` issues an `AccuracyWarning`, and one that would not fit
    in memory is refused at once.

    Args:
        tol: A bound on the far field's error relative to max|F|, and on the field's error
            relative to the incident amplitude. From 1e-2 to 1e-10 is useful.

    Example:
        >>> bend, wave = sw.Wall([(0, 1), (0, 0), (1, 0)], "hard"), sw.PlaneWave(degrees=-135)
        >>> sw.solve(bend, wave, k=10, method=sw.Panels(tol=1e-7)).error_estimate < 1e-7
        True
    """

    tol: float = 1e-5

    def __post_init__(self) -> None:
        vars(self).update(tol=real_number("tol", self.tol))
        _core.validate(self._native)

    @property
    def _native(self) -> _core.Panels:
        return _core.Panels(self.tol)


Method = Galerkin | EdgeWaves | CornerWaves | Panels
_CHOSEN: dict[str, type[EdgeWaves | CornerWaves | Panels]] = {
    kind.__name__: kind for kind in (EdgeWaves, CornerWaves, Panels)
}


def choose_method(
    geometry: _core.Geometry | _core.Scene,
    k: float,
    method: Method | None,
    tol: float | None,
    wave: Wave | None = None,
) -> Method:
    """The method given, or the one that meets `tol` fastest: for any wave, or for this one."""
    if method is None and isinstance(geometry, _core.Scene):
        name, tol = _core.choose_method(
            geometry,
            None if wave is None else wave._native,
            k,
            tol if tol is None else real_number("tol", tol),
        )
        return _CHOSEN[name](tol)
    if method is None:
        # Galerkin needs a second solve to know its error, and with that is the slower at every
        # tolerance, frequency and number of strips that the benchmarks cover.
        return EdgeWaves(DEFAULT_TOLERANCE if tol is None else tol)
    if not isinstance(method, Method):
        raise TypeError(
            "method must be EdgeWaves(...), CornerWaves(...), Panels(...) or Galerkin(...), "
            f"not {reprlib.repr(method)}"
        )
    if tol is not None:
        raise TypeError(
            f"give method or tol, not both: got method={method!r} and tol={tol!r}; "
            "EdgeWaves(tol=...), CornerWaves(tol=...) and Panels(tol=...) take a tolerance"
        )
    return method
