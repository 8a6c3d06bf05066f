"""`screenwave sweep`."""

from __future__ import annotations

import time
from pathlib import Path

from .._base.errors import warn_of
from .._sweeps.sweep import run_sweep
from .case import WaveCase
from .checkpoints import Checkpoints
from .output import Output
from .pictures import sweep_figure
from .report import Report, describe_seconds, describe_wave
from .tables import labels, per_case, write_tables


def sweep_case(case: WaveCase, out: Path) -> Report:
    plan, frequencies = case.plan, case.frequencies
    if plan.power is None and plan.theta is None and plan.points is None:
        raise ValueError(
            "a semi-infinite geometry has no cross-section or transmission to sweep; "
            "give points or theta_degrees in [output]"
        )
    output = Output(out, case, "-sweep")
    if case.window is not None:
        output.notes.append("output.x and output.y serve solve; a sweep takes output.points")
    start = time.perf_counter()
    with Checkpoints(output.path(".partial"), plan) as checkpoints:
        data = run_sweep(plan, frequencies, finished=checkpoints.read(), keep=checkpoints.keep)
    seconds = time.perf_counter() - start
    warn_of(data.attributes.get("warning"))

    report = Report(case.name, values={"name": case.name} | frequencies.constants)
    report.values |= labels(data, "k", "degrees", "source") | per_case(data)
    report.add_geometry(plan.geometry)
    values = frequencies.values
    span = f"{values.size} values from {values.min():.6g} to {values.max():.6g}"
    report.add(frequencies.name, span if values.size > 1 else f"{values[0]:.6g}")
    kinds = {"degrees": "plane waves", "source": "line sources"}
    waves = f"{len(plan.waves)} {kinds[plan.wave_dimension]}"
    waves = waves if len(plan.waves) > 1 else describe_wave(plan.waves[0])
    report.add("waves", waves)
    report.add("method", repr(plan.method), method=repr(plan.method))
    resumed = len(checkpoints.found.intersection(frequencies.k.tolist()))
    report.values["resumed"] = resumed
    if resumed:
        report.add("resumed", f"{resumed} frequencies from an interrupted run")
    report.add("time", describe_seconds(seconds), seconds=seconds)
    if plan.power is not None:
        power = data[plan.power]
        report.add(plan.power.replace("_", "-"), f"from {power.min():.6g} to {power.max():.6g}")
    report.add("estimated error", f"at most {data['error_estimate'].max():.1e}")

    write_tables(output, case.name, data)
    output.picture(sweep_figure(data, frequencies.name), waves)
    checkpoints.remove()
    output.finish(report)
    return report
