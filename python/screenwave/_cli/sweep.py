"""`screenwave sweep`."""

from __future__ import annotations

import time
from pathlib import Path

import numpy as np

from .._base.errors import warn_of
from .._problem.any_geometry import is_finite
from .._sweeps.sweep import run_sweep
from .cases import WaveCase
from .checkpoints import Checkpoints
from .orders import report_swept_orders
from .output import Output
from .report import Report, describe_frequency, describe_power, describe_seconds, describe_wave
from .sweep_picture import sweep_figure
from .tables import labels, per_case, write_tables
from .terms import in_own_terms


def sweep_case(case: WaveCase, out: Path) -> Report:
    plan, frequencies = case.plan, case.frequencies
    if all(each is None for each in (plan.power, plan.theta, plan.points, plan.orders)):
        what = "a source in an opening" if is_finite(plan.geometry) else "a semi-infinite geometry"
        raise ValueError(
            f"{what} has no cross-section or transmission to sweep; "
            "give points or theta_degrees in [output]"
        )
    output = Output(out, case, "-sweep")
    if case.window is not None:
        output.notes.append("output.x and output.y serve solve; a sweep takes output.points")
    start = time.perf_counter()
    with Checkpoints(output.path(".partial"), plan, case.speed) as checkpoints:
        data = run_sweep(
            plan, frequencies, fixed=case.fixed, finished=checkpoints.read(), keep=checkpoints.keep
        )
    data = in_own_terms(data, case)
    seconds = time.perf_counter() - start
    warn_of(data.attributes.get("warning"))

    report = Report(case.name, values={"name": case.name} | frequencies.constants)
    report.values |= labels(data, "k", "degrees", "source", "wave") | per_case(data)
    report.add_geometry(plan.geometry)
    values = frequencies.values
    low, high = (describe_frequency(frequencies.name, end) for end in (values.min(), values.max()))
    report.add(
        frequencies.name, f"{values.size} values from {low} to {high}" if values.size > 1 else low
    )
    kinds = {"degrees": "plane waves", "source": "line sources", "wave": "Gaussian beams"}
    waves = f"{len(plan.waves)} {kinds[plan.wave_dimension]}"
    waves = (
        waves
        if len(plan.waves) > 1
        else describe_wave(plan.waves[0], is_water=case.language == "water")
    )
    report.add("waves", waves)
    report.add("method", repr(plan.method), method=repr(plan.method))
    resumed = len(checkpoints.found.intersection(frequencies.k.tolist()))
    report.values["resumed"] = resumed
    if resumed:
        report.add("resumed", f"{resumed} frequencies from an interrupted run")
    report.add("time", describe_seconds(seconds), seconds=seconds)
    ranges = {
        "insertion_loss": ("insertion loss", " dB"),
        "diffraction_coefficient": ("K_d", ""),
        "monostatic_db": ("echo width", " dB, monostatic"),
    }
    if plan.power == "transmission" or (plan.power and case.language in ("plain", "radar")):
        ranges[plan.power] = describe_power(plan.power)
    if case.language in ("water", "radar"):
        del ranges["insertion_loss"]
    for name, (label, gloss) in ranges.items():
        if name in data.variables and (own := data[name][np.isfinite(data[name])]).size:
            report.add(label, f"from {own.min():.6g} to {own.max():.6g}{gloss}")
    if plan.orders is not None:
        report_swept_orders(report, data)
    report.add("estimated error", f"at most {data['error_estimate'].max():.1e}")

    write_tables(output, case.name, data)
    output.picture(sweep_figure(data, frequencies.name, case.language), waves)
    checkpoints.remove()
    output.finish(report)
    return report
