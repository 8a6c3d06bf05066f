"""A case with [radar]: echo width against angle and frequency."""

from __future__ import annotations

import time
from pathlib import Path

import numpy as np

from .._base.types import Reals
from .._problem.units import SPEED_OF_LIGHT, describe_hertz
from ..radar._echo import POLARISATIONS, echo_table
from .cases import RadarCase
from .output import Output
from .radar_picture import radar_figure
from .report import Report, describe_seconds

# A longer table is shown at this many evenly spaced rows.
_ROWS_SHOWN = 19


def solve_radar(case: RadarCase, out: Path) -> Report:
    assert case.speed is not None
    output, start = Output(out, case), time.perf_counter()
    data = echo_table(
        case.geometry,
        case.frequency,
        case.degrees,
        case.receiver_degrees,
        case.polarisations,
        case.speed,
        case.method,
        case.tol,
    )
    seconds, dims = time.perf_counter() - start, data.variables["echo_width_db"][0]

    report = Report(case.name, values={"name": case.name, "speed": case.speed})
    report.add_geometry(case.geometry, is_metal=True)
    spans = {dim: _describe_span(dim, data[dim]) for dim in dims[1:]}
    for dim, span in spans.items():
        report.add(dim, span)
    unit = "1 m" if np.isclose(case.speed, SPEED_OF_LIGHT, rtol=0.01) else "one unit of length"
    kind = "monostatic" if case.receiver_degrees is None else "bistatic"
    report.add("echo width", f"{kind}, in dB re {unit}: the radar cross-section of a 2D target")
    levels = data["echo_width_db"]
    for name, own in zip(case.polarisations, levels, strict=True):
        if np.isfinite(own).any():
            peak = np.unravel_index(np.nanargmax(own), own.shape)
            place = (_describe(dim, data[dim][n]) for dim, n in zip(dims[1:], peak, strict=True))
            report.add(
                POLARISATIONS[name],
                f"the highest of these is {own[peak]:.2f} dB, at {', '.join(place)}",
            )
    report.add("method", data.attributes["method"], method=data.attributes["method"])
    report.add("time", describe_seconds(seconds), seconds=seconds)
    report.values |= {name: data[name] for name in (*dims, "echo_width", "echo_width_db")}

    # A monostatic lobe is half as wide as a bistatic one.
    lobe = np.degrees(data["wavelength"].min() / max(report.values["span"], 1e-300))
    angles, lobe = (
        (data["radar"], lobe / 2) if case.receiver_degrees is None else (data["receiver"], lobe)
    )
    if angles.size > 2 and (step := np.median(np.diff(np.sort(angles)))) > lobe / 2:
        output.notes.append(
            f"lobes may be only {lobe:.2g}° wide, and steps of {step:g}° can miss their peaks"
        )
    varying = [dim for dim in dims[1:] if data[dim].size > 1] or ["radar"]
    if len(varying) == 1:
        (along,), flat = varying, levels.reshape(len(levels), -1).T
        rows = np.unique(np.linspace(0, len(flat) - 1, _ROWS_SHOWN).round().astype(int))
        labels = [_describe(along, value) for value in data[along][rows]]
        cells = [[f"{level:.2f}" for level in row] for row in flat[rows]]
        report.add_table([along, *(f"{name}, dB" for name in case.polarisations)], labels, cells)

    fixed = [
        f"{dim} at " * (dim != "frequency") + spans[dim] for dim in spans if data[dim].size == 1
    ]
    output.picture(radar_figure(case, data), ", ".join(fixed))
    keys = dict(zip(dims, np.ix_(*(data[dim] for dim in dims)), strict=True))
    output.table(
        "echo-width", keys | {name: data[name] for name in ("echo_width", "echo_width_db")}
    )
    output.dataset(data)
    output.finish(report)
    return report


def _describe(dimension: str, value: float) -> str:
    return describe_hertz(value) if dimension == "frequency" else f"{value:.6g}°"


def _describe_span(dimension: str, values: Reals) -> str:
    low, high = (_describe(dimension, end) for end in (values.min(), values.max()))
    return low if values.size == 1 else f"{values.size} values from {low} to {high}"
