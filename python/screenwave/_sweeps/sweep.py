"""Sweeps over frequency and incident wave."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import require, warn_of
from .._base.executors import AnyExecutor, check_executor
from .._base.progress import counting
from .._base.tasks import run_tasks
from .._files.description import describe_waves
from .._files.labelled import Arrays, Labelled, provenance
from .._problem.any_geometry import AnyGeometry, checked_geometry, question_soft_screen
from .._problem.methods import Method
from .._problem.waves import Wave
from .frequencies import FixedGeometries, Frequencies, one_method
from .plan import Plan, Row

if TYPE_CHECKING:
    import xarray


def sweep(
    geometry: AnyGeometry,
    *,
    k: ArrayLike | None = None,
    wavelength: ArrayLike | None = None,
    frequency: ArrayLike | None = None,
    speed: float | None = None,
    period: ArrayLike | None = None,
    depth: float | None = None,
    degrees: ArrayLike | None = None,
    sources: ArrayLike | None = None,
    theta: ArrayLike | None = None,
    points: ArrayLike | None = None,
    method: Method | None = None,
    tol: float | None = None,
    executor: AnyExecutor | None = None,
    progress: bool | None = None,
    theta_degrees: ArrayLike | None = None,
    waves: Iterable[Wave] | Wave | None = None,
    orders: ArrayLike | None = None,
) -> xarray.Dataset:
    """Solves for every frequency and every incident wave, factoring once a frequency.

    It needs the "sweep" extra. A case that fails raises an error that names it. Cases that miss
    the tolerance earn one `AccuracyWarning` between them.

    Args:
        geometry: As for `solve`. Materials that are functions of frequency are evaluated first, in
            this process.
        k: A wavenumber, or a list of them. Give exactly one of `k`, `wavelength`, `frequency` and
            `period`.
        wavelength: In the geometry's unit.
        frequency: In hertz, with `speed`.
        speed: Of the wave, in the geometry's unit a second.
        period: Of water waves in seconds, with `depth`. Lengths are then in metres.
        depth: Of the water in metres.
        degrees: The directions of travel of plane waves, anticlockwise from +x.
        sources: In place of `degrees`: the positions (x, y) of line sources.
        waves: In place of either: a list of any waves, beams and sums included.
        theta: Directions in radians in which to give `far_field`.
        theta_degrees: The same in degrees, in place of `theta`.
        points: Pairs (x, y), or a table with those columns, at which to give `field` and
            `insertion_loss`.
        orders: For a `Grating`: the indices of the orders to give, at a cost that does not depend
            on how many it has. None means every order that travels in any case of the sweep.
        method: As for `solve`.
        tol: As for `solve`.
        executor: A `concurrent.futures` executor or a Dask client. None means local threads.
        progress: Whether to show a progress bar. None means only on a terminal.

    Returns:
        An xarray dataset whose variables have the dimensions k, then degrees, source or wave, then
        any theta (in radians) or point. They are named as on a `Solution`. It always has
        `error_estimate`, `unknowns` and `warned` (whether the case missed its tolerance), and where
        they are finite `cross_section` or `transmission`, and `monostatic` (F back to the source).
        With a scene, or a screen with a material, it has `absorption` if that is finite.

        A `Grating` has in place of those what `Orders` has, by the dimension order, whose
        coordinate is the index: `transmission` is then a complex amplitude. Where an order does not
        travel, its shares of the power are 0 and its directions NaN.

    Example:
        >>> data = sw.sweep(sw.Aperture([(-1, 1)]), k=[1, 2, 3], degrees=[-90, -45])
        >>> data.transmission.sel(degrees=-90).values.round(3)
        array([0.991, 0.995, 1.004])
        >>> data = sw.sweep(sw.Grating([(0, 0.5)], period=1), wavelength=[2, 0.8], degrees=-90)
        >>> data.order.values
        array([-1,  0,  1])
        >>> (data.reflectance + data.transmittance).sum("order").values.round(6).ravel()
        array([1., 1.])
    """
    frequencies = Frequencies.given(
        k=k, wavelength=wavelength, frequency=frequency, speed=speed, period=period, depth=depth
    )
    geometry = checked_geometry(geometry)
    fixed = FixedGeometries.of(geometry, frequencies)
    plan = Plan.checked(
        geometry,
        one_method(fixed.at if fixed else {frequencies.k.max(): geometry}, method, tol),
        k=frequencies.k,
        degrees=degrees,
        sources=sources,
        waves=waves,
        theta=theta,
        theta_degrees=theta_degrees,
        points=points,
        orders=orders,
    )
    check_executor(executor)
    require("xarray")
    if period is not None:
        question_soft_screen(geometry)
    data = run_sweep(plan, frequencies, executor, progress=progress, fixed=fixed)
    warn_of(data.attributes.get("warning"))
    return data.to_xarray()


def run_sweep(
    plan: Plan[AnyGeometry],
    frequencies: Frequencies,
    executor: AnyExecutor | None = None,
    *,
    progress: bool | None = None,
    fixed: FixedGeometries | None = None,
    finished: Iterable[tuple[float, Row]] = (),
    keep: Callable[[float, Row], None] = lambda k, row: None,
) -> Labelled:
    """Solves the frequencies that are not among `finished`, and hands each to `keep`.

    Any warning is left in the attribute "warning", for the caller to issue.
    """
    arrays = plan.allocate(len(frequencies.k))
    warnings: dict[float, str] = {}
    places: dict[float, list[int]] = defaultdict(list)
    for index, k in enumerate(frequencies.k.tolist()):
        places[k].append(index)
    total = len(places)

    def store(k: float, row: Row) -> None:
        if indices := places.pop(k, None):
            for name, array in arrays.items():
                array[indices] = row[name]
            if warning := str(row["warning"]):
                warnings[k] = warning

    for k, row in finished:
        store(k, row)
    with counting(total, "frequencies", done=total - len(places), shown=progress, delay=0) as count:

        def receive(k: float, row: Row) -> None:
            keep(k, row)
            store(k, row)
            count()

        # The highest frequency is the costliest, and the likeliest to be refused.
        waiting = sorted(places, reverse=True)
        _run(plan, waiting, fixed, receive, frequencies.describe, executor)

    attributes = provenance(plan.geometry, plan.method) | frequencies.constants
    if plan.wave_dimension == "wave":
        attributes["waves"] = describe_waves(plan.waves)
    if warnings:
        worst = np.where(arrays["warned"], arrays["error_estimate"], -1).max(axis=1).argmax()
        k, warned = float(frequencies.k[worst]), arrays["warned"]
        attributes["warning"] = (
            f"{warned.sum()} of {warned.size} cases missed the tolerance; "
            f"at {frequencies.describe(k)}, {warnings[k]}"
        )
    variables: Arrays = {
        name: (("k", *sizes), arrays[name]) for name, (sizes, _) in plan.layout().items()
    }
    variables |= fixed.variables if fixed else {}
    return Labelled(variables, frequencies.coordinates() | plan.coordinates(), attributes)


def _run(
    plan: Plan[AnyGeometry],
    wavenumbers: list[float],
    fixed: FixedGeometries | None,
    receive: Callable[[float, Row], None],
    describe: Callable[[float], str],
    executor: AnyExecutor | None,
) -> None:
    if fixed is None or not wavenumbers:
        run_tasks(
            plan.solve_frequency,
            wavenumbers,
            receive,
            describe=lambda k: f"the case {describe(k)}",
            executor=executor,
        )
        return
    cases = [(k, fixed.at[k]) for k in wavenumbers]
    run_tasks(
        # The plan's own geometry holds functions, which may not pickle.
        replace(plan, geometry=cases[0][1]).solve_case,
        cases,
        lambda case, row: receive(case[0], row),
        describe=lambda case: f"the case {describe(case[0])}",
        executor=executor,
    )
