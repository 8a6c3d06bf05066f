"""The answer for one incident wave."""

from __future__ import annotations

import math
import reprlib
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from .._base import _core
from .._base.angles import directions
from .._base.arguments import whole_number
from .._base.broadcast import evaluate
from .._base.errors import if_available
from .._base.types import Complexes, Reals
from .._problem.any_geometry import AnyGeometry, native_geometry
from .._problem.geometry import Geometry
from .._problem.methods import Method
from .._problem.waves import Wave
from .orders import Orders, chosen_orders, travelling_orders
from .sensitivity import sensitivity

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    """The field of one incident wave. `solve` and `Solver.solve` make these.

    Its functions broadcast their arguments like a NumPy ufunc, and give NaN where one is masked or
    not finite. Pass whole arrays: a point costs far less in a batch than alone. Lengths are in the
    geometry's unit, and the time factor is exp(−iωt). A point on the line of a screen is taken on
    its upper side, one on a wall on its left, and one on a solid outside it. The field is NaN
    inside a solid and under the ground.

    Attributes:
        geometry: As given, but with its materials' values at this frequency in place of functions.
        wave: The incident wave.
        k: The wavenumber.
        method: The method that ran.

    Example:
        >>> solution = sw.solve(sw.Screen([(0, 2), (2.5, 6)]), sw.PlaneWave(degrees=-45), k=5)
        >>> solution.field(np.linspace(-1, 7, 50), np.linspace(-2, 2, 30)[:, None]).shape
        (30, 50)
    """

    geometry: AnyGeometry
    wave: Wave
    k: float
    method: Method
    _native: _core.Solution

    def field(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        """The total field u: the incident wave and all that it gives rise to.

        Args:
            x: The points' coordinates. They broadcast with `y`; DataArrays do so by dimension.
            y: Likewise.

        Returns:
            Complex amplitudes in the broadcast shape. A plane wave alone has modulus 1.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 2), (2.5, 6)]), sw.PlaneWave(degrees=-45), k=5)
            >>> print(f"{solution.field(1, 2):.4f}")
            -0.9858+0.5460j
        """
        return evaluate(self._native.field, [complex], x=x, y=y)[0]

    def incident_field(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        """The incident wave, with its reflection in the bare ground if there is ground.

        Args:
            x: The points' coordinates, which broadcast with `y`.
            y: Likewise.

        Returns:
            Complex amplitudes in the broadcast shape.

        Example:
            >>> fence = sw.Scene([sw.Wall([(0, 0), (0, 1)], "hard")], ground="hard")
            >>> solution = sw.solve(fence, sw.PlaneWave(degrees=-30), k=5)
            >>> print(f"{abs(solution.incident_field(3, 0)):.4f}")  # the ground doubles it
            2.0000
        """
        return evaluate(self._native.incident_field, [complex], x=x, y=y)[0]

    def scattered_field(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        """What strips or parts add to `incident_field`, or openings to the whole wall's field.

        Args:
            x: The points' coordinates, which broadcast with `y`.
            y: Likewise.

        Returns:
            Complex amplitudes in the broadcast shape.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=5)
            >>> print(f"{solution.scattered_field(0.5, 0).real:.6f}")  # it cancels the wave there
            -1.000000
        """
        return evaluate(self._native.scattered_field, [complex], x=x, y=y)[0]

    def gradient(self, x: ArrayLike, y: ArrayLike) -> tuple[Complexes, Complexes]:
        """The gradient of the total field. It is infinite at a tip and at a line source.

        Args:
            x: The points' coordinates, which broadcast with `y`.
            y: Likewise.

        Returns:
            The pair (∂u/∂x, ∂u/∂y), each complex and in the broadcast shape.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)], "hard"), sw.PlaneWave(degrees=-45), k=5)
            >>> du_dx, du_dy = solution.gradient(0.5, 0)
            >>> print(f"{abs(du_dy):.6f}")  # nothing flows through a hard strip
            0.000000
        """
        du_dx, du_dy = evaluate(self._native.gradient, [complex, complex], x=x, y=y)
        return du_dx, du_dy

    def insertion_loss(self, x: ArrayLike, y: ArrayLike) -> Reals:
        """By how much the total field is below `incident_field`.

        Args:
            x: The points' coordinates, which broadcast with `y`.
            y: Likewise.

        Returns:
            20 log₁₀(|uⁱ| / |u|) in dB, in the broadcast shape. It is positive in a shadow.

        Example:
            >>> wall = sw.Screen([(0, np.inf)], "hard")
            >>> solution = sw.solve(wall, sw.PlaneWave(degrees=-90), k=1000)
            >>> print(f"{solution.insertion_loss(0, -100):.0f} dB")  # at the shadow's edge
            6 dB
        """
        return evaluate(self._native.insertion_loss, [float], x=x, y=y)[0]

    def near_field(self, x: ArrayLike, y: ArrayLike) -> xarray.Dataset:
        """The field on a grid, as labelled data. It needs the "sweep" extra.

        Args:
            x: A flat list of the grid's finite coordinates.
            y: Likewise.

        Returns:
            A dataset of `field` and of `insertion_loss` in dB, with the dimensions (y, x).
            `save_dataset` writes it.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=5)
            >>> dict(solution.near_field([0, 0.5, 1], [-2, -1]).insertion_loss.sizes)
            {'y': 2, 'x': 3}
        """
        from .._sweeps.near_field import near_field

        return near_field(self, x, y).to_xarray()

    def far_field(
        self, theta: ArrayLike | None = None, *, degrees: ArrayLike | None = None
    ) -> Complexes:
        """The far-field pattern F, where the scattered field tends to F exp(ikr + iπ/4) / √(8πkr).

        Args:
            theta: Directions of observation in radians, anticlockwise from +x.
            degrees: The same in degrees, in place of `theta`.

        Returns:
            Complex values in the shape of the directions, with r measured from the origin.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=1e4)
            >>> print(f"{abs(solution.far_field(degrees=-90)):.0f}")  # 2k times the width
            20000
        """
        radians = directions(theta=theta, degrees=degrees)
        return evaluate(self._native.far_field, [complex], theta=radians)[0]

    def echo_width(
        self, theta: ArrayLike | None = None, *, degrees: ArrayLike | None = None
    ) -> Reals:
        """The two-dimensional radar cross-section, |F|² / (4k), towards a receiver.

        Args:
            theta: The receiver's directions in radians, anticlockwise from +x.
            degrees: The same in degrees, in place of `theta`.

        Returns:
            Lengths in the geometry's unit, in the shape of the directions.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=1e4)
            >>> print(f"{solution.echo_width(degrees=90):.0f}")  # k times the width squared
            10000
        """
        radians = directions(theta=theta, degrees=degrees)
        return evaluate(self._native.echo_width, [float], theta=radians)[0]

    def density(self, s: ArrayLike) -> Complexes:
        """The jump in ∂u/∂n across soft strips, or in u across hard ones: the surface current.

        With a material it is the first where u cannot jump, as across a `Sheet` that has only a
        conductance, and otherwise the second. `jumps` gives both. A soft or hard aperture gives
        the density of the screen that would fill its openings, and any other that of its wall.

        Args:
            s: Distances along the line, measured as the intervals are. In a scene they run along
                the parts as given, one after another.

        Returns:
            The upper side minus the lower, or the left minus the right, complex and in the shape of
            `s`. It is zero off the strips, and infinite at a soft tip.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)], "hard"), sw.PlaneWave(degrees=-90), k=1e6)
            >>> np.round(abs(solution.density([0.5, 1.5])), 1)
            array([2., 0.])
        """
        return evaluate(self._native.density, [complex], s=s)[0]

    def jumps(self, s: ArrayLike) -> tuple[Complexes, Complexes]:
        """The jumps in u and in ∂u/∂n across a wall: its left side minus its right.

        n points to the left, which for a screen is its upper side. On a solid or a patch of ground
        they are the fluid's own values, and n points into the fluid.

        Args:
            s: Distances, as for `density`.

        Returns:
            The pair ([u], [∂u/∂n]), each complex and in the shape of `s`.

        Example:
            >>> block = sw.Polygon([(0, 0), (1, 0), (0, 1)], sw.Impedance(admittance=0.5))
            >>> u, du_dn = sw.solve(block, sw.PlaneWave(degrees=90), k=4).jumps(0.5)
            >>> print(f"{(du_dn / u).imag:.2f}")  # −kβ
            -2.00
        """
        u, du_dn = evaluate(self._native.jumps, [complex, complex], s=s)
        return u, du_dn

    @cached_property
    def orders(self) -> Orders:
        """Of a `Grating` under one plane wave: every order that travels away from it.

        There are about twice as many as the period has wavelengths. An order that exactly grazes
        is included, and carries no power.

        Example:
            >>> grating = sw.Grating([(0, 0.3), (0.5, 0.6)], period=1)
            >>> orders = sw.solve(grating, sw.PlaneWave(degrees=-60), wavelength=0.7).orders
            >>> orders.index
            array([-2, -1,  0])
            >>> print(round(orders.reflectance.sum() + orders.transmittance.sum(), 6))
            1.0
        """
        return if_available(lambda: travelling_orders(self._native))

    def order(self, index: ArrayLike) -> Orders:
        """Chosen orders of a `Grating`, at a cost that does not depend on how many it has.

        Args:
            index: A whole number, or an array of them. An order that dies away from the grating
                has amplitudes, but carries no power, and its directions are NaN.

        Returns:
            `Orders` whose arrays have the shape of `index`, or are numbers if that is one.

        Example:
            >>> solution = sw.solve(sw.Grating([(0, 0.5)], 1), sw.PlaneWave(degrees=-90), k=1e7)
            >>> np.round(solution.order([0, 1, 2]).transmittance, 4)
            array([0.25  , 0.1013, 0.    ])
        """
        return chosen_orders(self._native, index)

    def sensitivity(
        self,
        theta: ArrayLike | None = None,
        *,
        degrees: ArrayLike | None = None,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        weights: ArrayLike | None = None,
    ) -> Complexes:
        """The derivatives of the far field, or of the field, by each end of each interval.

        It is for a `Screen` or an `Aperture` that is soft or hard. Give directions or points. Each
        costs one further solve, unless there are `weights`.

        Args:
            theta: Directions in radians, for the derivatives of `far_field`.
            degrees: The same in degrees, in place of `theta`.
            x: The coordinates of points, for the derivatives of `field`. They broadcast with `y`.
            y: Likewise.
            weights: Complex numbers, one for each direction or point. The derivatives are then
                multiplied by them and added up, in one solve with a source for each. For the
                gradient of Σ|u|², give the conjugate of u, and take twice the real part.

        Returns:
            Complex values whose last two axes match `geometry.intervals`. Without `weights`, the
            axes of the directions or points come before those. An infinite end has 0.

        Example:
            >>> solution = sw.solve(sw.Aperture([(-1, 1)]), sw.PlaneWave(degrees=-90), k=2)
            >>> u = solution.field(0, -3)
            >>> gradient = 2 * solution.sensitivity(x=0, y=-3, weights=np.conj(u)).real
            >>> print(gradient[0, 0] < 0 < gradient[0, 1])  # widening the slit brightens the point
            True
        """
        return sensitivity(self._native, self.geometry, theta, degrees, x, y, weights)

    @property
    def wavelength(self) -> float:
        """2π / k, in the geometry's unit of length.

        Example:
            >>> sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=np.pi).wavelength
            2.0
        """
        return 2 * math.pi / self.k

    @property
    def cross_section(self) -> float:
        """The power that a screen or a scene scatters in all directions: ∫|F|² dθ / (8πk).

        It is not what a radar sees, which is `echo_width`.

        For a plane wave it is the width of wavefront that carries as much. An aperture has none,
        and neither has an infinite wall under a plane wave: reading it raises a ValueError.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=1e4)
            >>> round(solution.cross_section, 3)  # twice the shadow
            2.0
        """
        return if_available(self._native.cross_section)

    @property
    def absorption(self) -> float:
        """The power that the strips or parts absorb, in the measure of `cross_section`.

        For a plane wave without ground, the two add up to Im F(forward) / k. What the bare ground
        absorbs is not counted. For a `Grating` it is that of one period.

        Example:
            >>> strip = sw.Screen([(0, 1)], sw.Sheet(conductance=2))
            >>> solution = sw.solve(strip, sw.PlaneWave(degrees=-90), k=100)
            >>> round(solution.absorption, 1)  # half of what falls on it
            0.5
        """
        return if_available(self._native.absorption)

    @property
    def transmission(self) -> float:
        """The power through an aperture, over what the wave would carry squarely across its width.

        It is what passes through the openings themselves, whatever a porous wall lets through
        beside them. A screen or a scene has none, and neither has an infinite opening or a sum of
        waves: reading it raises a ValueError.

        Example:
            >>> solution = sw.solve(sw.Aperture([(-1, 1)]), sw.PlaneWave(degrees=-90), k=2)
            >>> round(solution.transmission, 4)
            0.9948
        """
        return if_available(self._native.transmission)

    @property
    def error_estimate(self) -> float:
        """The estimated error of the far field, relative to its peak: max|F − F_exact| / max|F|.

        For a `Grating` it is that of an order's amplitude. `Galerkin` computes it on first use, by
        solving again on a finer mesh.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=5, tol=1e-6)
            >>> solution.error_estimate < 1e-6
            True
        """
        return self._native.error_estimate()

    @property
    def unknowns(self) -> int:
        """The size of the linear system that gave this solution.

        Example:
            >>> sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-90), k=1e6).unknowns < 50
            True
        """
        return self._native.unknowns()

    @property
    def _shortfall(self) -> str | None:
        """The text of the AccuracyWarning that this solve earned."""
        return self._native.shortfall()

    @property
    def coefficients(self) -> Complexes:
        """Galerkin only: the coefficients of the paper's φ, in the order of `Solver.matrix`.

        Example:
            >>> solver = sw.Solver(sw.Screen([(0, 1)]), k=100, method=sw.Galerkin(degree=3))
            >>> solver.solve(sw.PlaneWave(degrees=-45)).coefficients.shape
            (44,)
        """
        return if_available(self._native.coefficients)

    def amplitudes(self, j: int, s: ArrayLike) -> tuple[Complexes, Complexes]:
        """Galerkin only: the amplitudes of the waves that run along a strip from its two edges.

        Args:
            j: The strip, counted from 0.
            s: Distances from the edge that each wave leaves, from 0 to the strip's length.

        Returns:
            The paper's (v⁺, v⁻) divided by k, each complex and in the shape of `s`.

        Example:
            >>> solver = sw.Solver(sw.Screen([(0, 1)]), k=1000, method=sw.Galerkin())
            >>> plus, minus = solver.solve(sw.PlaneWave(degrees=-90)).amplitudes(0, [0.01, 0.1])
            >>> print(abs(plus[0]) > abs(plus[1]))  # the wave dies away from its edge
            True
        """
        strip = whole_number("j", j)
        # Only the library knows how many strips a scene has, once it is tidy.
        count = len(self.geometry.intervals) if isinstance(self.geometry, Geometry) else None
        if strip < 0 or (count is not None and strip >= count):
            limit = "" if count is None else f", and must be below {count}"
            raise ValueError(f"j counts strips from 0{limit}, not {j}")
        plus, minus = evaluate(partial(self._native.amplitudes, strip), [complex, complex], s=s)
        return plus, minus

    def energy_norm(self) -> float:
        """Galerkin only: the paper's norm of the discrete solution.

        Returns:
            √|⟨Sφ, φ⟩|, where S is the single-layer operator.

        Example:
            >>> solver = sw.Solver(sw.Screen([(0, 1)]), k=100, method=sw.Galerkin())
            >>> round(solver.solve(sw.PlaneWave(degrees=-45)).energy_norm(), 3)
            0.016
        """
        return self._native.energy_norm()

    def energy_distance(self, other: Solution) -> float:
        """Galerkin only: how far apart two discrete solutions are.

        Args:
            other: A Galerkin solution for the same intervals and k, on any mesh.

        Returns:
            `energy_norm` of the difference.

        Example:
            >>> strip, wave = sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45)
            >>> rough, fine = (sw.solve(strip, wave, k=100, method=sw.Galerkin(p)) for p in (3, 7))
            >>> rough.energy_distance(fine) < 0.1 * fine.energy_norm()
            True
        """
        if not isinstance(other, Solution):
            raise TypeError(f"other must be a Solution, not {reprlib.repr(other)}")
        return self._native.energy_distance(other._native)

    def plot_field(self, **options: Any) -> Axes:
        """Draws a map of the total field.

        Args:
            **options: Those of `screenwave.plot.field`, such as the window `x=(low, high)` and
                `y=(low, high)`, `part="db"`, or your own `ax`.

        Returns:
            The Matplotlib axes.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45), k=20)
            >>> solution.plot_field(part="modulus").figure.savefig("field.png")
        """
        from ..plot import field

        return field(self, **options)

    def plot_far_field(self, **options: Any) -> Axes:
        """Draws |F| in dB against the direction.

        Args:
            **options: Those of `screenwave.plot.far_field`, such as a range of directions
                `degrees=(low, high)`, `polar=False`, or your own `ax`.

        Returns:
            The Matplotlib axes.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45), k=20)
            >>> solution.plot_far_field().figure.savefig("pattern.png")
        """
        from ..plot import far_field

        return far_field(self, **options)

    def plot_orders(self, **options: Any) -> Axes:
        """Draws the share of the power in each order of a `Grating`.

        Args:
            **options: Those of `screenwave.plot.orders`, such as your own `ax`.

        Returns:
            The Matplotlib axes.

        Example:
            >>> solution = sw.solve(sw.Grating([(0, 0.3)], 1), sw.PlaneWave(degrees=-70), k=30)
            >>> solution.plot_orders().figure.savefig("orders.png")
        """
        from ..plot import orders

        return orders(self, **options)

    def plot_density(self, **options: Any) -> Axes:
        """Draws the modulus of `density` along the line, or along the parts.

        Args:
            **options: Those of `screenwave.plot.density`, such as a range `s=(low, high)`, or
                your own `ax`.

        Returns:
            The Matplotlib axes.

        Example:
            >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45), k=20)
            >>> solution.plot_density().figure.savefig("density.png")
        """
        from ..plot import density

        return density(self, **options)

    def __repr__(self) -> str:
        return (
            f"<Solution of {self.geometry!r} for {self.wave!r} at k={self.k:.12g}, "
            f"by {self.method!r} with {self.unknowns} unknowns>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # The problem is small, and outlives any format of the solution's own state.
        return _solve_again, (self.geometry, self.wave, self.k, self.method)


def _solve_again(geometry: AnyGeometry, wave: Wave, k: float, method: Method) -> Solution:
    """Pickles name this function. It leaves any warning in the solution's `_shortfall`."""
    native = _core.solve(native_geometry(geometry), wave._native, k, method._native)
    return Solution(geometry, wave, k, method, native)
