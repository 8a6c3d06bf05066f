"""`screenwave solve`, for one regular wave."""

from __future__ import annotations

import dataclasses
import time
from pathlib import Path

import numpy as np

from .._base.errors import warn_of
from .._base.types import Reals
from .._files.labelled import Labelled
from .._paper.setup import FIVE_STRIPS
from .._problem.geometry import Geometry
from .._problem.methods import EdgeWaves, Galerkin
from .._problem.waves import LineSource, PlaneWave
from .._solving.solution import Solution
from .._solving.solver import Solver
from .._sweeps.frequencies import Frequencies
from .._sweeps.near_field import near_field
from .._sweeps.plan import Plan
from .._sweeps.sweep import run_sweep
from .case import WaveCase
from .output import Output
from .pictures import solution_figure
from .report import POINTS_SHOWN, Report, describe_point, describe_seconds, describe_wave
from .tables import write_tables

# The five strips are then 25 wavelengths across, and every wave can be seen.
_PAPER_K = 5.0
_PAPER_DEGREES = -45.0
_CHECK = EdgeWaves(tol=1e-10)
_CHECK_DIRECTIONS = 2000
_DEFAULT_THETA: Reals = np.radians(np.arange(-180.0, 180.0, 0.5))
# A default direction this close to a shadow boundary, in radians, is taken to be on it.
_ON_A_POLE = 1e-9


def solve_paper_case(k: tuple[float, ...], degrees: tuple[float, ...], out: Path) -> Report:
    case = WaveCase(
        name="The five strips of Hewett, Langdon and Chandler-Wilde",
        stem="five-strips",
        plan=Plan.checked(FIVE_STRIPS, Galerkin(), degrees=degrees or _PAPER_DEGREES),
        frequencies=Frequencies.given(k=k or _PAPER_K),
    )
    output = Output(out, case)
    solution, report = _solve(case)
    difference = _difference_from_edge_waves(solution)
    report.add(
        "independent check",
        f"{difference:.1e} from the far field of {_CHECK!r}",
        independent_check=difference,
    )
    _draw(output, case, solution)
    output.finish(report)
    return report


def solve_case(case: WaveCase, out: Path) -> Report:
    output = Output(out, case)
    solution, report = _solve(case)
    plan = case.plan
    if plan.theta is None:
        plan = dataclasses.replace(plan, theta=_default_theta(solution))
    data = run_sweep(
        plan, case.frequencies, progress=False, finished=[(solution.k, plan.measure([solution]))]
    )
    if solution._shortfall is None:  # otherwise the solve has warned already
        warn_of(data.attributes.get("warning"))
    if plan.points is not None:
        _report_points(report, data)
    _draw(output, case, solution)
    write_tables(output, case.name, data)
    if case.window is not None:
        near = near_field(solution, *case.window)
        columns = {"x": near["x"], "y": near["y"][:, None]}
        output.table("near-field", columns | {name: near[name] for name in near.variables})
        output.dataset(near, "-near-field.nc")
    output.finish(report)
    return report


def _solve(case: WaveCase) -> tuple[Solution, Report]:
    plan, frequencies = case.plan, case.frequencies
    if frequencies.k.size > 1 or len(plan.waves) > 1:
        raise ValueError(
            f"solve takes one frequency and one wave, not {frequencies.k.size} and "
            f"{len(plan.waves)}; use screenwave sweep, or choose with --k and --degrees"
        )
    start = time.perf_counter()
    solution = Solver(plan.geometry, k=frequencies.k[0], method=plan.method).solve(plan.waves[0])
    seconds = time.perf_counter() - start

    report, wave = Report(case.name, values={"name": case.name}), solution.wave
    report.add_geometry(plan.geometry)
    if isinstance(wave, PlaneWave):
        report.add("wave", describe_wave(wave), degrees=wave.degrees)
    elif isinstance(wave, LineSource):
        report.add("wave", describe_wave(wave), source=(wave.x, wave.y))
    given = {frequencies.name: frequencies.values[0]} | frequencies.constants
    given |= {"wavelength": solution.wavelength, "k": solution.k}
    others = ", ".join(f"{name} {value:.6g}" for name, value in given.items() if name != "k")
    report.add("k", f"{solution.k:.6g} ({others})", **given)
    if across := plan.geometry.span / solution.wavelength:
        report.add("wavelengths across", f"{across:.6g}")
    report.values["wavelengths_across"] = across
    report.add("method", repr(solution.method), method=repr(solution.method))
    report.add("unknowns", str(solution.unknowns), unknowns=solution.unknowns)
    report.add("time to solve", describe_seconds(seconds), seconds=seconds)
    if plan.power is not None:
        power = getattr(solution, plan.power)
        report.add(plan.power.replace("_", "-"), f"{power:.8g}", **{plan.power: power})
    error = solution.error_estimate
    report.add("estimated error", f"{error:.1e} of the far field's peak", error_estimate=error)
    return solution, report


def _difference_from_edge_waves(solution: Solution) -> float:
    """max|F − F'| / max|F'|, around the circle and ever closer to the narrow forward peak."""
    assert isinstance(solution.wave, PlaneWave)
    assert isinstance(solution.geometry, Geometry)
    other = Solver(solution.geometry, k=solution.k, method=_CHECK)._solve_quietly([solution.wave])
    near = np.geomspace(0.1 / (1 + solution.k * solution.geometry.span), 1, _CHECK_DIRECTIONS // 4)
    around = np.linspace(0, 2 * np.pi, _CHECK_DIRECTIONS // 2, endpoint=False)
    theta = solution.wave.radians + np.concatenate([around, near, -near])
    exact = other[0].far_field(theta)
    return float(np.abs(solution.far_field(theta) - exact).max() / np.abs(exact).max())


def _default_theta(solution: Solution) -> Reals:
    """Every half degree, but for the two shadow boundaries on which F may be infinite."""
    geometry, wave = solution.geometry, solution.wave
    assert isinstance(geometry, Geometry)
    if geometry._is_finite or not isinstance(wave, PlaneWave):
        return _DEFAULT_THETA
    poles = np.array([[wave.radians], [2 * np.radians(geometry.degrees) - wave.radians]])
    distances = 2 * np.abs(np.sin((_DEFAULT_THETA - poles) / 2)).min(axis=0)
    return np.asarray(_DEFAULT_THETA[distances > _ON_A_POLE])


def _report_points(report: Report, data: Labelled) -> None:
    x, y, field, loss = data["x"], data["y"], data["field"][0, 0], data["insertion_loss"][0, 0]
    report.values |= {"x": x, "y": y, "field": field, "insertion_loss": loss}
    for index in range(x.size if x.size <= POINTS_SHOWN else 0):
        report.add(
            f"at {describe_point(x[index], y[index])}",
            f"|u| = {abs(field[index]):.6g}, insertion loss {loss[index]:.2f} dB",
        )


def _draw(output: Output, case: WaveCase, solution: Solution) -> None:
    subtitle = f"{case.frequencies.name} = {case.frequencies.values[0]:.6g}"
    figure = solution_figure(solution, case.window, case.plan.points)
    output.picture(figure, f"{subtitle}, {describe_wave(solution.wave)}")
