"""Echo width against polarisation, frequency and angle."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base import _core
from .._base.arguments import coordinate, positive_number, show_number
from .._base.errors import require, warn, warn_of
from .._base.progress import counting
from .._base.quantities import DEGREES, HERTZ, SPEED
from .._base.tasks import run_tasks
from .._base.types import Complexes, Reals
from .._files.labelled import Arrays, Labelled, provenance
from .._problem.any_geometry import (
    AnyGeometry,
    checked_geometry,
    fixed_at,
    has_ground,
    native_geometry,
)
from .._problem.dependence import Frequency
from .._problem.geometry import Grating
from .._problem.materials import Boundary, Sheet, dual
from .._problem.methods import Method, choose_method
from .._problem.units import SPEED_OF_LIGHT, describe_hertz, resolve_wavenumbers
from .._problem.waves import PlaneWave
from .._solving.solver import Solver

if TYPE_CHECKING:
    import xarray

POLARISATIONS = {"TM": "TM (E along the axis)", "TE": "TE (H along the axis)"}
# VV and HH are for a target whose long axis is upright.
_OTHER_NAMES = {
    **dict.fromkeys(("tm", "tmz", "e", "ez", "epol", "vv", "v"), "TM"),
    **dict.fromkeys(("te", "tez", "hz", "hpol", "hh", "h"), "TE"),
}
# No radar works below this many hertz, and a number of gigahertz is less.
_LOWEST_LIKELY_FREQUENCY = 1e5
_LARGEST_LIKELY_IMPEDANCE = 10.0
_BYTES_A_VALUE = 48
_WAVES_AT_ONCE = 64


class _Case(NamedTuple):
    place: tuple[int, int]
    geometry: AnyGeometry
    k: float
    method: Method


def echo_width(
    geometry: AnyGeometry,
    *,
    frequency: ArrayLike,
    degrees: ArrayLike,
    receiver_degrees: ArrayLike | None = None,
    polarisation: str | Iterable[str] = ("TM", "TE"),
    speed: float = SPEED_OF_LIGHT,
    method: Method | None = None,
    tol: float | None = None,
) -> xarray.Dataset:
    """The two-dimensional radar cross-section, monostatic or bistatic. It needs the "sweep" extra.

    Args:
        geometry: The target: anything but a `Grating`. Here "soft" and "hard" both mean metal. Give
            other materials as they act on the electric field, and each polarisation gets its form:
            `Impedance(impedance=Zs / 376.73)`, or `Sheet(conductance=376.73 / Rs)`.
        frequency: In hertz: one, or a list.
        degrees: The directions in which the radar lies, anticlockwise from +x.
        receiver_degrees: Those in which a separate receiver lies. None is monostatic.
        polarisation: "TM" (or "E", "VV") has E along the target's long axis, and "TE" (or "H",
            "HH") has H along it. One, or a list.
        speed: Of light, in the geometry's unit a second. The default is for metres.
        method: As for `solve`.
        tol: As for `solve`. It is relative to the forward peak, so an echo that is 20 log₁₀ tol
            below that has no digits left.

    Returns:
        A dataset of `echo_width`, a length, `echo_width_db`, relative to one unit of length, and
        the complex `far_field`, by (polarisation, frequency, radar), and by receiver if there is
        one.

    Example:
        >>> plate = sw.Screen([(0, 0.15)])
        >>> echo = sw.radar.echo_width(plate, frequency=10e9, degrees=[90, 60])
        >>> echo.echo_width_db.sel(polarisation="TM").values.round(1)
        array([[  6.7, -23.2]])
    """
    require("xarray")
    return echo_table(
        checked_geometry(geometry),
        frequency,
        degrees,
        receiver_degrees,
        polarisation,
        speed,
        method,
        tol,
    ).to_xarray()


def echo_table(
    geometry: AnyGeometry,
    frequency: ArrayLike,
    degrees: ArrayLike,
    receiver_degrees: ArrayLike | None,
    polarisation: str | Iterable[str],
    speed: float,
    method: Method | None,
    tol: float | None,
) -> Labelled:
    if isinstance(geometry, Grating):
        raise ValueError(
            "a Grating is infinite, and has orders in place of an echo width; use solution.orders "
            "or sweep, or a finite row of strips from Screen.grating"
        )
    axes = {
        "polarisation": np.array(checked_polarisations(polarisation)),
        "frequency": coordinate("frequency", frequency, HERTZ),
        "radar": coordinate("degrees", degrees, DEGREES),
    }
    if receiver_degrees is not None:
        axes["receiver"] = coordinate("receiver_degrees", receiver_degrees, DEGREES)
    speed = positive_number("speed", speed, SPEED)
    k = resolve_wavenumbers(frequency=axes["frequency"], speed=speed)
    _question(geometry, axes["frequency"], speed)
    shape = [values.size for values in axes.values()]
    _core.require_memory(
        _BYTES_A_VALUE * float(np.prod(shape, dtype=float)),
        "the results",
        "ask for fewer at a time",
    )
    far_field, shortfalls = np.empty(shape, complex), list[str]()

    cases = []
    for column in np.argsort(-k).tolist():  # the costliest first
        fixed = fixed_at(geometry, Frequency(k[column], "frequency", axes["frequency"][column]))
        for row, name in enumerate(axes["polarisation"]):
            own = fixed._mapped(_for_tm if name == "TM" else lambda each: dual(_for_tm(each)))
            chosen = choose_method(native_geometry(own), k[column], method, tol)
            cases.append(_Case((row, column), own, k[column], chosen))

    def describe(case: _Case) -> str:
        row, column = case.place
        return f"{axes['polarisation'][row]} at {describe_hertz(axes['frequency'][column])}"

    with counting(len(cases), "solves") as count:

        def receive(case: _Case, result: tuple[Complexes, str | None]) -> None:
            far_field[case.place], shortfall = result
            shortfalls.extend([f"for {describe(case)}, {shortfall}"] if shortfall else [])
            count()

        run_tasks(
            lambda case: _far_field(case, axes["radar"], axes.get("receiver")),
            cases,
            receive,
            describe=describe,
        )
    warn_of(warning := min(shortfalls, default=None))

    widths = np.abs(far_field) ** 2 / (4 * k.reshape(-1, *[1] * (len(shape) - 2)))
    with np.errstate(divide="ignore"):
        values = {
            "echo_width": widths,
            "echo_width_db": 10 * np.log10(widths),
            "far_field": far_field,
        }
    coordinates: Arrays = {name: ((name,), labels) for name, labels in axes.items()}
    attributes = provenance(geometry, cases[0].method) | {"speed": speed}
    return Labelled(
        {name: (tuple(axes), array) for name, array in values.items()},
        coordinates | {"wavelength": (("frequency",), 2 * np.pi / k)},
        attributes | ({"warning": warning} if warning else {}),
    )


def _far_field(case: _Case, radar: Reals, receiver: Reals | None) -> tuple[Complexes, str | None]:
    solver = Solver(case.geometry, k=case.k, method=case.method)
    if receiver is None:
        back = np.empty(radar.size, complex)
        return back, solver._native.monostatic(np.radians(radar), back)
    values, shortfall = np.full((radar.size, receiver.size), complex(np.nan)), None
    # No wave comes from under the ground.
    lit = np.flatnonzero((radar % 360 <= 180) | (not has_ground(case.geometry)))
    for first in range(0, lit.size, _WAVES_AT_ONCE):
        rows = lit[first : first + _WAVES_AT_ONCE]
        solutions = solver._solve_quietly(PlaneWave(degrees=radar[row] + 180) for row in rows)
        for row, solution in zip(rows, solutions, strict=True):
            solution._native.far_field(np.radians(receiver), values[row])
            shortfall = solution._shortfall or shortfall
    return values, shortfall


def _for_tm(boundary: Boundary) -> Boundary:
    return "soft" if isinstance(boundary, str) else boundary


def checked_polarisations(given: object) -> list[str]:
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    names = [_OTHER_NAMES.get("".join(filter(str.isalpha, str(n).casefold())), "") for n in listed]
    if not names or not all(names):
        raise ValueError(
            "polarisation must be 'TM' (or 'E', 'VV'), with E along the target's long axis, or "
            f"'TE' (or 'H', 'HH'), with H along it, or a list of them, not {reprlib.repr(given)}"
        )
    return list(dict.fromkeys(names))


def _question(geometry: AnyGeometry, hertz: Reals, speed: float) -> None:
    for boundary in geometry._boundaries():
        given = getattr(boundary, "_given", {}).get("impedance")
        if isinstance(given, complex) and _LARGEST_LIKELY_IMPEDANCE < abs(given) < np.inf:
            warn(
                f"an impedance is relative to that of free space; if {show_number(given)} is in "
                "ohms, divide it by 376.73, or in a case file call it surface_impedance"
            )
    if speed == SPEED_OF_LIGHT and hertz.min() < _LOWEST_LIKELY_FREQUENCY:
        warn(f"frequency is in hertz; if {hertz.min():g} is in gigahertz, give {hertz.min():g}e9")
    if any(
        isinstance(b, Sheet) and set(b._given) == {"permeability"} for b in geometry._boundaries()
    ):
        warn(
            "a Sheet with only a permeability is magnetic here, since materials are given as they "
            "act on the electric field; for a resistive card give conductance, in TE too"
        )
