"""A case with [sea]: K_d and wave heights, at points and on a map."""

from __future__ import annotations

import time
from pathlib import Path
from typing import Any

import numpy as np

from .._base.points import NO_POINTS
from .._base.types import Reals
from .._files.labelled import Arrays, Labelled
from .._problem.any_geometry import is_perfect_line
from ..water import DirectionalSpectrum, RandomSea, RegularWave, diffraction_coefficient
from ..water._heights import height_table, sea_attributes, sea_coordinates
from ..water._sea import Spectrum, State
from ..water._spreading import Spreading
from .cases import SeaCase
from .output import Output
from .report import POINTS_SHOWN, Report, describe_seconds
from .sea_pictures import highest_figure, sea_figure

# The default map of a line is a square this many spans wide, or wavelengths if that is more.
_SPANS_SHOWN = 3.0
_WAVELENGTHS_SHOWN = 12.0
# Its middle lies this much of its width into the lee, which is what a harbour is built for.
_INTO_THE_LEE = 0.35
_POINTS_A_SIDE = 200
_MOST_MAPS = 6


def solve_sea(case: SeaCase, out: Path) -> Report:
    output, seas = Output(out, case), case.seas
    if len(seas) > _MOST_MAPS and case.points is None:
        raise ValueError(
            f"{len(seas)} states of the sea are too many for maps, of which there may be "
            f"{_MOST_MAPS}; give points or points_file in [output]"
        )
    report = Report(case.name, values={"name": case.name})
    report.add_geometry(case.geometry)
    _report_seas(report, seas, case.sea_names)

    start, grid = time.perf_counter(), None
    if len(seas) <= _MOST_MAPS:
        x, y = case.window or _default_window(case)
        maps, values = _maps_and_points(case, x, y)
        grid = x, y, maps
        span = (
            f"K_d from {np.nanmin(maps):.2f} to {np.nanmax(maps):.2f}"
            if np.isfinite(maps).any()
            else "all on land"
        )
        report.add("map", f"{x.size} × {y.size} points, {span}")
    else:
        assert case.points is not None
        values = diffraction_coefficient(case.geometry, seas, *case.points.places.T)
        output.notes.append(f"with over {_MOST_MAPS} states of the sea, no map is made")
    seconds = time.perf_counter() - start
    report.add("time", describe_seconds(seconds), seconds=seconds)

    table = None
    if case.points is not None and case.given_points is not None:
        table = height_table(case.geometry, seas, case.given_points, case.points, values)
        _write_points(output, report, case, table)
    if grid is not None:
        _write_maps(output, case, *grid)
        titles = list(map(_describe, seas))
        output.picture(sea_figure(case, *grid, values, titles), titles[0] if len(seas) == 1 else "")
    elif table is not None:
        output.picture(highest_figure(case, table), f"the highest of {len(seas)} states of the sea")
    if table is not None and (len(seas) > 1 or not is_perfect_line(case.geometry)):
        output.dataset(table, "-points.nc")
    output.finish(report)
    return report


def _describe(sea: State) -> str:
    if isinstance(sea, RegularWave):
        words = [f"regular waves of {sea.period:g} s"]
    elif isinstance(sea, RandomSea):
        words = [
            f"significant period {sea.significant_period:g} s"
            if sea.peak_period is None
            else f"JONSWAP, peak period {sea.peak_period:g} s, γ {sea.gamma:g}",
            f"s_max {sea.s_max:g}" if sea.spreading is None else f"spreading {sea.spreading:g}°",
        ]
    else:
        assert isinstance(sea, DirectionalSpectrum)
        words = [f"own spectrum, peak period {sea._period:.3g} s"]
    words += [f"height {sea.height:.3g} m"] if sea.height else []
    return ", ".join([*words, f"from bearing {sea.bearing:.4g}°", f"depth {sea.depth:g} m"])


def _report_seas(report: Report, seas: list[State], names: list[str]) -> None:
    report.values["seas"] = [sea._parameters() | {"bearing": sea.bearing} for sea in seas]
    if len(seas) == 1:
        report.add("sea", _describe(seas[0]), **report.values["seas"][0])
        report.add("wavelength", f"{seas[0].wavelength:.6g} m", wavelength=seas[0].wavelength)
    elif len(seas) <= POINTS_SHOWN:
        for name, sea in zip(names, seas, strict=True):
            report.add(f"sea {name}", _describe(sea))
    else:
        report.add("seas", f"{len(seas)} states")


def _maps_and_points(case: SeaCase, x: Reals, y: Reals) -> tuple[Reals, Reals]:
    from ..plot._water import map_and_points

    places = (case.points or NO_POINTS).places
    if not is_perfect_line(case.geometry):
        return map_and_points(case.geometry, case.seas, x, y, places)
    # Solves are cheap, and a point alone is not interpolated.
    return (
        diffraction_coefficient(case.geometry, case.seas, x, y[:, None]),
        diffraction_coefficient(case.geometry, case.seas, *places.T),
    )


def _write_points(output: Output, report: Report, case: SeaCase, table: Labelled) -> None:
    assert case.points is not None
    is_one = len(case.seas) == 1
    results = {name: table[name][0] if is_one else table[name] for name in table.variables}
    columns: dict[str, Any] = {"x": table["x"], "y": table["y"]} | results
    columns |= {"name": table["name"]} if any(case.points.names) else {}
    columns |= {"moved": table["moved"]} if table["moved"].any() else {}
    report.values |= {"point_names" if n == "name" else n: v for n, v in columns.items()}
    states = {name: table[name][:, None] for name in sea_coordinates(case.seas)}
    numbers = {"sea": np.array(case.sea_names)[:, None]}
    output.table("points", columns if is_one else numbers | states | columns)

    coefficients = table["diffraction_coefficient"]
    heights = (
        table["wave_height"] if "wave_height" in results else np.full(coefficients.shape, np.nan)
    )
    shown = {"K_d": coefficients[0], "height (m)": heights[0]}
    if not is_one:
        each = zip(case.sea_names, coefficients, strict=True)
        shown = {f"K_d {name}": row for name, row in each}
        shown = (
            shown if len(shown) <= POINTS_SHOWN else {"largest K_d": np.fmax.reduce(coefficients)}
        )
        shown["highest (m)"] = np.fmax.reduce(heights)
    if "wave_height" not in results:
        shown.popitem()
    texts = {
        title: [f"{v:.2f}" if np.isfinite(v) else "on land" for v in row]
        for title, row in shown.items()
    }
    if not is_one:
        worst = np.nan_to_num(heights if "wave_height" in results else coefficients).argmax(axis=0)
        texts["in sea"] = [case.sea_names[index] for index in worst]
    if table["moved"].any():
        texts["moved (m)"] = [f"{move:.1f}" for move in table["moved"]]
    report.add_table(
        ["point", *texts],
        case.points.labels,
        [list(row) for row in zip(*texts.values(), strict=True)],
    )


def _write_maps(output: Output, case: SeaCase, x: Reals, y: Reals, maps: Reals) -> None:
    seas, is_one = case.seas, len(case.seas) == 1
    values = {"diffraction_coefficient": maps}
    if any(sea.height for sea in seas):
        values["wave_height"] = maps * np.reshape(
            [sea.height or np.nan for sea in seas], (-1, 1, 1)
        )
    numbers = {} if is_one else {"sea": np.array(case.sea_names)[:, None, None]}
    output.table("map", numbers | {"x": x, "y": y[:, None]} | values)
    coordinates: Arrays = {"x": (("x",), x), "y": (("y",), y)}
    attributes = sea_attributes(case.geometry, seas)
    if is_one:
        variables: Arrays = {name: (("y", "x"), each[0]) for name, each in values.items()}
        output.dataset(Labelled(variables, coordinates, attributes | seas[0]._parameters()))
    else:
        variables = {name: (("sea", "y", "x"), each) for name, each in values.items()}
        output.dataset(Labelled(variables, coordinates | sea_coordinates(seas), attributes))


def _default_window(case: SeaCase) -> tuple[Reals, Reals]:
    geometry, sea = case.geometry, case.seas[0]
    if is_perfect_line(geometry) and isinstance(sea, Spectrum):
        width = max(_SPANS_SHOWN * geometry.span, _WAVELENGTHS_SHOWN * sea.wavelength)
        lee = -1 if Spreading.of(sea, geometry).from_above else 1
        x, y = geometry._to_plane(sum(geometry._extent) / 2, lee * _INTO_THE_LEE * width)
        offsets = np.linspace(-width / 2, width / 2, _POINTS_A_SIDE)
        return x + offsets, y + offsets
    from ..plot._water import samples_for
    from ..plot._window import window_with

    places = (case.points or NO_POINTS).places
    window = window_with(geometry, places, sea.wavelength, None, None)
    row, column = window.cells(max(samples_for(each, window, _POINTS_A_SIDE) for each in case.seas))
    return row.ravel(), column.ravel()
