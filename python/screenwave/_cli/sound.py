"""A case with [sound]: insertion loss in bands, and in dB(A)."""

from __future__ import annotations

import time
from pathlib import Path

import numpy as np

from .._base.features import counted, describe_point
from .._problem.any_geometry import has_ground
from ..acoustics._loss import loss_table
from .cases import SoundCase
from .output import Output
from .report import POINTS_SHOWN, Report, describe_seconds
from .sound_picture import sound_figure


def solve_sound(case: SoundCase, out: Path) -> Report:
    assert case.points is not None
    assert case.speed is not None
    output, bands, start = Output(out, case), case.bands, time.perf_counter()
    geometries = [case.geometry] + ([] if case.without is None else [case.without])
    data = loss_table(
        geometries, case.sources, case.points, bands, case.levels, case.speed, case.traffic
    )
    seconds = time.perf_counter() - start

    report = Report(case.name, values={"name": case.name})
    report.add_geometry(case.geometry)
    source = "traffic, an incoherent line," if case.traffic else "a coherent line"
    source += " at " + " and ".join(describe_point(*place) for place in case.sources[:3])
    source += f" and {len(case.sources) - 3} more" * (len(case.sources) > 3)
    report.add("source", source, sources=case.sources, traffic=case.traffic, speed=case.speed)
    kind = counted(bands.nominal.size, "octave" if bands.fraction == 1 else "third octave")
    span = f"{kind}, from {bands.nominal.min():g} Hz to {bands.nominal.max():g} Hz"
    report.add("bands", span, band=bands.nominal, fraction=bands.fraction)
    ground = "the bare ground" if case.without is None else "the ground with its patches"
    report.add("compared with", ground if has_ground(case.geometry) else "free field")
    spectrum = "the case's own spectrum" if case.has_own_spectrum else "traffic noise, EN 1793-3"
    unweighted = ", ".join(f"{band:g}" for band in bands.nominal[np.isinf(case.levels)])
    lacking = f"; it has nothing at {unweighted} Hz" * bool(unweighted)
    report.add("dB(A) for", f"{spectrum}, over these bands{lacking}")
    report.add("time", describe_seconds(seconds), seconds=seconds)
    report.values |= {"x": data["x"], "y": data["y"], "point_names": data["name"]}
    report.values |= {name: data[name] for name in data.variables}

    losses, labels = np.vstack([data["insertion_loss"], data["overall"]]), case.points.labels
    if len(labels) <= POINTS_SHOWN:
        rows = [f"{band:g} Hz" for band in bands.nominal] + ["overall, dB(A)"]
        report.add_table(
            ["insertion loss, dB", *labels], rows, [[f"{v:.1f}" for v in row] for row in losses]
        )
    else:
        report.add_table(["insertion loss", "dB(A)"], labels, [[f"{v:.1f}"] for v in losses[-1]])

    places = {name: data[name] for name in ("name", "x", "y")}
    by_band = {n: data[n] for n, (dims, _) in data.variables.items() if dims == ("band", "point")}
    output.picture(sound_figure(case, data), source)
    output.table("bands", {"band": bands.nominal[:, None]} | places | by_band)
    output.table("overall", places | {"overall": data["overall"]})
    output.dataset(data)
    output.finish(report)
    return report
