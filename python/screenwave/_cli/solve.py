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
from .._problem.any_geometry import has_ground
from .._problem.geometry import Geometry, Grating
from .._problem.methods import EdgeWaves, Galerkin
from .._problem.waves import GaussianBeam, LineSource, PlaneWave
from .._solving.solution import Solution
from .._solving.solver import Solver, solve
from .._sweeps.frequencies import Frequencies
from .._sweeps.near_field import near_field
from .._sweeps.plan import Plan
from .._sweeps.sweep import run_sweep
from .cases import WaveCase
from .orders import report_orders
from .output import Output
from .pictures import solution_figure
from .report import Report, describe_frequency, describe_power, describe_seconds, describe_wave
from .sensitivity import report_sensitivity
from .tables import along, write_tables
from .terms import in_own_terms

# The five strips are then 25 wavelengths across, and every wave can be seen.
_PAPER_K = 5.0
_PAPER_DEGREES = -45.0
_CHECK = EdgeWaves(tol=1e-10)
_CHECK_DIRECTIONS = 2000
_DEFAULT_THETA: Reals = np.radians(np.arange(-180.0, 180.0, 0.5))
# A default direction this close to a shadow boundary, in radians, is taken to be on it.
_ON_A_POLE = 1e-9


def solve_paper_case(k: tuple[float, ...], degrees: tuple[float, ...], out: Path) -> Report:
    frequencies = Frequencies.given(k=k or _PAPER_K)
    case = WaveCase(
        name="The five strips of Hewett, Langdon and Chandler-Wilde",
        stem="five-strips",
        geometry=FIVE_STRIPS,
        plan=Plan.checked(
            FIVE_STRIPS, Galerkin(), k=frequencies.k, degrees=degrees or _PAPER_DEGREES
        ),
        frequencies=frequencies,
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
    if plan.theta is None and not isinstance(plan.geometry, Grating):
        plan = dataclasses.replace(plan, theta=_default_theta(solution))
    data = run_sweep(
        plan,
        case.frequencies,
        progress=False,
        fixed=case.fixed,
        finished=[(solution.k, plan.measure([solution]))],
    )
    data = in_own_terms(data, case)
    if solution._shortfall is None:  # otherwise the solve has warned already
        warn_of(data.attributes.get("warning"))
    if "monostatic_db" in data.variables:
        level = data["monostatic_db"].item()
        report.add("echo width", f"{level:.2f} dB, back towards the source", monostatic_db=level)
    if "absorption" in data.variables:
        absorbed = report.values["absorption"] = data["absorption"].item()
        if absorbed and case.language in ("plain", "radar"):
            report.add("absorption", f"{absorbed:.8g}")
    if plan.orders is not None:
        report_orders(report, data)
    if plan.points is not None:
        _report_points(report, case, data)
    report_sensitivity(report, case, data)
    _draw(output, case, solution)
    write_tables(output, case.name, data)
    if case.window is not None:
        near = in_own_terms(near_field(solution, *case.window), case)
        columns = {"x": near["x"], "y": near["y"][:, None]}
        output.table("near-field", columns | {name: near[name] for name in near.variables})
        output.dataset(near, "-near-field.nc")
    output.finish(report)
    return report


def _solve(case: WaveCase) -> tuple[Solution, Report]:
    plan, frequencies = case.plan, case.frequencies
    if frequencies.k.size > 1 or len(plan.waves) > 1:
        option = "k" if frequencies.name == "wavelength" else frequencies.name
        options = [f"--{option}"] * (frequencies.k.size > 1)
        options += ["--degrees"] * (len(plan.waves) > 1 and plan.wave_dimension == "degrees")
        raise ValueError(
            f"solve takes one {frequencies.name} and one wave, not {frequencies.k.size} and "
            f"{len(plan.waves)}; use screenwave sweep"
            + f", or choose with {' and '.join(options)}"
            * bool(options)
        )
    k, start = float(frequencies.k[0]), time.perf_counter()
    geometry = case.fixed.at[k] if case.fixed else plan.geometry
    solution = solve(geometry, plan.waves[0], k=k, method=plan.method)
    seconds = time.perf_counter() - start

    report, wave = Report(case.name, values={"name": case.name}), solution.wave
    report.add_geometry(plan.geometry)
    if isinstance(wave, PlaneWave):
        report.add(
            "wave", describe_wave(wave, is_water=case.language == "water"), degrees=wave.degrees
        )
    elif isinstance(wave, LineSource):
        report.add("wave", describe_wave(wave), source=(wave.x, wave.y))
    elif isinstance(wave, GaussianBeam):
        report.add(
            "wave", describe_wave(wave), degrees=wave.degrees, waist=wave.waist, focus=wave.focus
        )
    given = {frequencies.name: frequencies.values[0]} | frequencies.constants
    given |= {"wavelength": solution.wavelength, "k": solution.k}
    first = frequencies.name
    others = ", ".join(f"{name} {value:.6g}" for name, value in given.items() if name != first)
    report.add(first, f"{describe_frequency(first, given[first])} ({others})", **given)
    is_grating = isinstance(geometry, Grating)
    if across := report.values["grating_period" if is_grating else "span"] / solution.wavelength:
        report.add("wavelengths across", f"{across:.6g}" + " in a period" * is_grating)
    report.values["wavelengths_across"] = across
    report.add("method", repr(solution.method), method=repr(solution.method))
    report.add("unknowns", str(solution.unknowns), unknowns=solution.unknowns)
    report.add("time to solve", describe_seconds(seconds), seconds=seconds)
    if plan.power is not None:
        power = report.values[plan.power] = getattr(solution, plan.power)
        label, gloss = describe_power(plan.power)
        if case.language in ("plain", "radar") or plan.power == "transmission":
            report.add(label, f"{power:.8g}{gloss}")
    error = solution.error_estimate
    measure = "in an order's amplitude" if is_grating else "of the far field's peak"
    report.add("estimated error", f"{error:.1e} {measure}", error_estimate=error)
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
    """Every half degree above any ground, but for the boundaries on which F is infinite."""
    theta = _DEFAULT_THETA[(_DEFAULT_THETA >= 0) | (not has_ground(solution.geometry))]
    poles = np.reshape(solution._native.far_poles(), (-1, 1))
    distances = 2 * np.abs(np.sin((theta - poles) / 2)).min(axis=0, initial=1)
    return np.asarray(theta[distances > _ON_A_POLE])


def _report_points(report: Report, case: WaveCase, data: Labelled) -> None:
    assert case.points is not None
    values = {name: each[0, 0] for name, each in along(data, "point").items()}
    report.values |= {"x": data["x"], "y": data["y"]} | values
    report.values |= {"point_names": case.points.labels} if any(case.points.names) else {}
    if case.language == "water":
        shown = {"K_d": ("diffraction_coefficient", ".3f"), "height (m)": ("wave_height", ".2f")}
    else:
        values["modulus"] = np.abs(values["field"])
        shown = {"|u|": ("modulus", ".6g"), "insertion loss (dB)": ("insertion_loss", ".2f")}
    shown = {title: form for title, form in shown.items() if form[0] in values}
    gone = "on land" if case.language == "water" else "no field"
    cells = [
        [
            gone if np.isnan(u) else format(values[name][index], form)
            for name, form in shown.values()
        ]
        for index, u in enumerate(values["field"])
    ]
    report.add_table(["point", *shown], case.points.labels, cells)


def _draw(output: Output, case: WaveCase, solution: Solution) -> None:
    name, is_water = case.frequencies.name, case.language == "water"
    subtitle = f"{name} = {describe_frequency(name, case.frequencies.values[0])}"
    figure = solution_figure(case, solution)
    output.picture(figure, f"{subtitle}, {describe_wave(solution.wave, is_water=is_water)}")
