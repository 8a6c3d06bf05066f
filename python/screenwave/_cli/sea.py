"""`screenwave solve`, for a random sea."""

from __future__ import annotations

import dataclasses
import time
from pathlib import Path

import numpy as np

from .._base.types import Reals
from .._files.labelled import Labelled, provenance
from ..water import diffraction_coefficient
from ..water._spreading import Spreading
from .case import SeaCase
from .output import Output
from .pictures import sea_figure
from .report import POINTS_SHOWN, Report, describe_point, describe_seconds

# The default map is a square this many spans wide, or this many wavelengths if that is more.
_SPANS_SHOWN = 3.0
_WAVELENGTHS_SHOWN = 12.0
# Its middle lies this much of its width into the lee, which is what a harbour is built for.
_INTO_THE_LEE = 0.35
_POINTS_A_SIDE = 200


def solve_sea(case: SeaCase, out: Path) -> Report:
    output, geometry, sea = Output(out, case), case.geometry, case.sea
    x, y = case.window or _default_window(case)
    start = time.perf_counter()
    heights = diffraction_coefficient(geometry, sea, x, y[:, None])

    report = Report(case.name, values={"name": case.name})
    report.add_geometry(geometry)
    summary = (
        f"significant period {sea.significant_period:g}, depth {sea.depth:g}, "
        f"towards {sea.degrees:g}°, s_max {sea.s_max:g}"
    )
    report.add("sea", summary, **dataclasses.asdict(sea))
    report.add("wavelength", f"{sea.wavelength:.6g}", wavelength=sea.wavelength)
    report.add(
        "map", f"{x.size} × {y.size} points, K_d from {heights.min():.2f} to {heights.max():.2f}"
    )
    at_points = {}
    if case.points is not None:
        values = diffraction_coefficient(geometry, sea, *case.points.T)
        at_points = {
            "x": case.points[:, 0],
            "y": case.points[:, 1],
            "diffraction_coefficient": values,
        }
        report.values |= at_points
        if values.size <= POINTS_SHOWN:
            for point, value in zip(case.points, values, strict=True):
                report.add(f"at {describe_point(*point)}", f"K_d = {value:.3f}")
    seconds = time.perf_counter() - start
    report.add("time", describe_seconds(seconds), seconds=seconds)

    output.picture(sea_figure(geometry, sea, x, y, heights, case.points), summary)
    if at_points:
        output.table("points", at_points)
    output.table("map", {"x": x, "y": y[:, None], "diffraction_coefficient": heights})
    output.dataset(
        Labelled(
            {"diffraction_coefficient": (("y", "x"), heights)},
            {"x": (("x",), x), "y": (("y",), y)},
            provenance(geometry, None) | dataclasses.asdict(sea),
        )
    )
    output.finish(report)
    return report


def _default_window(case: SeaCase) -> tuple[Reals, Reals]:
    geometry, sea = case.geometry, case.sea
    width = max(_SPANS_SHOWN * geometry.span, _WAVELENGTHS_SHOWN * sea.wavelength)
    lee = -1 if Spreading.of(sea, geometry).from_above else 1
    x, y = geometry._to_plane(sum(geometry._extent) / 2, lee * _INTO_THE_LEE * width)
    offsets = np.linspace(-width / 2, width / 2, _POINTS_A_SIDE)
    return x + offsets, y + offsets
