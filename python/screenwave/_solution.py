"""The answer for one incident wave."""

from __future__ import annotations

import math
import reprlib
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from . import _core
from ._arguments import whole_number
from ._broadcast import evaluate
from ._geometry import Geometry
from ._methods import Method
from ._types import Complexes, Reals
from ._waves import Wave

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    """The field of one incident wave. `solve` and `Solver.solve` make these.

    Its functions broadcast their arguments like a NumPy ufunc, and give NaN where one is not
    finite. A point on the line itself is taken on its upper side.

    Attributes:
        geometry: The screen or aperture.
        wave: The incident wave.
        k: The wavenumber.
        method: The method that ran.
    """

    geometry: Geometry
    wave: Wave
    k: float
    method: Method
    _native: _core.Solution

    def field(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        """The total field."""
        return evaluate(self._native.field, [complex], x=x, y=y)[0]

    def scattered_field(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        """The scattered field of a screen, or the diffracted field of an aperture."""
        return evaluate(self._native.scattered_field, [complex], x=x, y=y)[0]

    def gradient(self, x: ArrayLike, y: ArrayLike) -> tuple[Complexes, Complexes]:
        """(∂u/∂x, ∂u/∂y) of the total field. It is infinite at a tip."""
        du_dx, du_dy = evaluate(self._native.gradient, [complex, complex], x=x, y=y)
        return du_dx, du_dy

    def insertion_loss(self, x: ArrayLike, y: ArrayLike) -> Reals:
        """By how many dB the total field is below the incident wave in free space."""
        return evaluate(self._native.insertion_loss, [float], x=x, y=y)[0]

    def near_field(self, x: ArrayLike, y: ArrayLike) -> xarray.Dataset:
        """`field` and `insertion_loss` on the grid of two flat lists, with dimensions (y, x)."""
        from ._near_field import near_field

        return near_field(self, x, y).to_xarray()

    def far_field(self, theta: ArrayLike) -> Complexes:
        """F in the direction `theta`, in radians."""
        return evaluate(self._native.far_field, [complex], theta=theta)[0]

    def echo_width(self, theta: ArrayLike) -> Reals:
        """The two-dimensional radar cross-section |F|² / (4k), a length."""
        return evaluate(self._native.echo_width, [float], theta=theta)[0]

    def density(self, s: ArrayLike) -> Complexes:
        """The jump in ∂u/∂y across soft strips, or in u across hard ones, at `s` along the line.

        It is upper side minus lower, zero off the strips, and infinite at a soft tip. An aperture
        gives that of its complementary screen.
        """
        return evaluate(self._native.density, [complex], s=s)[0]

    @property
    def wavelength(self) -> float:
        """2π / k."""
        return 2 * math.pi / self.k

    @property
    def cross_section(self) -> float:
        """Of a screen: ∫|F|² dθ / (8πk)."""
        return self._native.cross_section()

    @property
    def transmission(self) -> float:
        """Of an aperture: the power let through, over that carried squarely across its width."""
        return self._native.transmission()

    @property
    def error_estimate(self) -> float:
        """The estimated max|F - F_exact| / max|F|. Galerkin computes it on first use."""
        return self._native.error_estimate()

    @property
    def unknowns(self) -> int:
        """The size of the linear system."""
        return self._native.unknowns()

    @property
    def _shortfall(self) -> str | None:
        """The text of the AccuracyWarning that this solve earned."""
        return self._native.shortfall()

    @property
    def coefficients(self) -> Complexes:
        """Galerkin only: the paper's coefficients, in the order of `Solver.matrix`."""
        return self._native.coefficients()

    def amplitudes(self, j: int, s: ArrayLike) -> tuple[Complexes, Complexes]:
        """Galerkin only: the paper's (v⁺, v⁻) on strip `j`, counted from 0, scaled by 1/k.

        Each is taken at the distance `s` from the edge that its wave leaves.
        """
        strip, count = whole_number("j", j), len(self.geometry.intervals)
        if not 0 <= strip < count:
            raise ValueError(f"j counts strips from 0, and must be below {count}, not {j}")
        plus, minus = evaluate(partial(self._native.amplitudes, strip), [complex, complex], s=s)
        return plus, minus

    def energy_norm(self) -> float:
        """Galerkin only: the paper's norm of the discrete solution."""
        return self._native.energy_norm()

    def energy_distance(self, other: Solution) -> float:
        """Galerkin only: that norm of the difference from a solution on the same strips."""
        if not isinstance(other, Solution):
            raise TypeError(f"other must be a Solution, not {reprlib.repr(other)}")
        return self._native.energy_distance(other._native)

    def plot_field(self, **options: Any) -> Axes:
        """Draws the total field. The options are those of `screenwave.plot.field`."""
        from . import plot

        return plot.field(self, **options)

    def plot_far_field(self, **options: Any) -> Axes:
        """Draws |F| in dB. The options are those of `screenwave.plot.far_field`."""
        from . import plot

        return plot.far_field(self, **options)

    def plot_density(self, **options: Any) -> Axes:
        """Draws the density's modulus. The options are those of `screenwave.plot.density`."""
        from . import plot

        return plot.density(self, **options)

    def __repr__(self) -> str:
        return (
            f"<Solution of {self.geometry!r} for {self.wave!r} at k={self.k:.12g}, "
            f"by {self.method!r} with {self.unknowns} unknowns>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Solving again takes about as long as reading the state would, and outlives its format.
        return _solve_again, (self.geometry, self.wave, self.k, self.method)


def _solve_again(geometry: Geometry, wave: Wave, k: float, method: Method) -> Solution:
    from ._solver import Solver

    return Solver(geometry, k=k, method=method)._solve_quietly([wave])[0]
