"""The figures that the commands write. Matplotlib is imported only when one is drawn."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from .._base.features import describe_point
from .._base.points import NO_POINTS
from .._base.types import Reals
from .._files.labelled import Labelled
from .._problem.any_geometry import is_perfect_line
from .._problem.geometry import Grating
from .._problem.units import hertz_unit, period_of
from .._problem.waves import GaussianBeam, LineSource, PlaneWave, Superposition
from .._solving.solution import Solution
from ..water import RegularWave
from .cases import RadarCase, SeaCase, SoundCase, WaveCase
from .report import POINTS_SHOWN
from .tables import per_case, readable_degrees

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..plot._orders import Share


# More curves than this cannot be told apart, and become a map.
_MOST_CURVES = 8
_MOST_POINT_PANELS = 3
# Curves with no more values than this show them, so that none is taken for a resolved one.
_MOST_MARKERS = 40
# A few deep nulls must not take most of a map's colours.
_PERCENTILE_HIDDEN = 0.5
_LEGEND_CHARACTERS = 12
# A point of the field costs in proportion to the strips, so many strips get a coarser picture:
# the samples along a side, squared, times the strips, stay below this. It is a few seconds' work.
_FIELD_BUDGET = 5e7
_UNKNOWNS_AS_A_STRIP = 10
_STRIPS_UNDER_A_BEAM = 10
_FEWEST_SAMPLES, _MOST_SAMPLES = 32, 800


def _figure(width: float, height: float) -> Figure:
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def solution_figure(case: WaveCase, solution: Solution) -> Figure:
    """The field, and beside it K_d for water, or else the far field or a grating's orders."""
    from .. import plot
    from ..plot._water import draw_heights, samples_for
    from ..plot._window import choose_window

    geometry, wave = solution.geometry, solution.wave
    x, y = (None, None) if case.window is None else (values[[0, -1]] for values in case.window)
    size = (
        len(geometry.intervals)
        if is_perfect_line(geometry)
        else solution.unknowns / _UNKNOWNS_AS_A_STRIP
    )
    size *= _STRIPS_UNDER_A_BEAM if isinstance(wave, GaussianBeam) else 1
    samples = min(
        max(math.isqrt(int(_FIELD_BUDGET / max(size, 1))), _FEWEST_SAMPLES), _MOST_SAMPLES
    )
    is_grating = isinstance(geometry, Grating)
    is_water = case.language == "water" and isinstance(wave, PlaneWave) and not is_grating
    figure = _figure(13, 5.6)
    grid = figure.add_gridspec(1, 2, width_ratios=(1 if is_water else 1.85, 1))
    ax = figure.add_subplot(grid[0])
    plot.field(
        solution,
        ax=ax,
        x=x,
        y=y,
        samples=samples,
        title="water surface" if is_water else "total field",
    )
    if is_water and isinstance(wave, PlaneWave):
        ax.set(xlabel="x (m)", ylabel="y (m)")
        period = float(period_of(solution.k, case.depth or math.inf))
        sea = RegularWave(
            period=period, depth=case.depth or math.inf, degrees=wave.degrees, height=case.height
        )
        window, points = choose_window(solution, x, y), case.points or NO_POINTS
        row, column = window.cells(min(samples_for(sea, window), samples))
        heights, values = (
            np.abs(solution.field(row, column)),
            np.abs(solution.field(*points.places.T)),
        )
        if np.isfinite(heights).any():
            draw_heights(
                figure.add_subplot(grid[1]),
                geometry,
                sea,
                row.ravel(),
                column.ravel(),
                heights,
                points,
                values,
            )
        return figure
    if case.points is not None and len(case.points.names) <= POINTS_SHOWN:
        ax.plot(
            *case.points.places.T, "wo", mec="black", ms=5, scalex=False, scaley=False, zorder=5
        )
    if is_grating:
        plot.orders(solution, ax=figure.add_subplot(grid[1]), title="orders")
    else:
        plot.far_field(solution, ax=figure.add_subplot(grid[1], polar=True), title="far field |F|")
    return figure


def sea_figure(
    case: SeaCase, x: Reals, y: Reals, maps: Reals, values: Reals, titles: list[str]
) -> Figure:
    from ..plot._water import draw_heights

    if np.isnan(maps).all():
        raise ValueError("output.x and output.y give a window that holds no water")
    columns = min(len(maps), 2)
    rows, width = math.ceil(len(maps) / columns), 7 if columns == 1 else 5.6
    height = 1.2 + width * float(np.clip(np.ptp(y) / np.ptp(x), 0.3, 1))
    figure = _figure(columns * (width + 1.8), 0.2 + rows * height)
    highest, points = float(np.nanmax(maps)), case.points or NO_POINTS
    for index, sea in enumerate(case.seas):
        ax = figure.add_subplot(rows, columns, index + 1)
        draw_heights(
            ax, case.geometry, sea, x, y, maps[index], points, values[index], highest=highest
        )
        if columns > 1:
            # A line breaks only after a comma.
            words = titles[index].replace(" ", "\u00a0").replace(",\u00a0", ", ")
            ax.set_title(
                textwrap.fill(f"{case.sea_names[index]}: {words}", 62),
                fontsize="medium",
                parse_math=False,
            )
    return figure


def highest_figure(case: SeaCase, table: Labelled) -> Figure:
    """The plan, with the worst value at each point."""
    from .. import plot

    assert case.points is not None
    has_heights = "wave_height" in table.variables
    worst = np.fmax.reduce(table["wave_height" if has_heights else "diffraction_coefficient"])
    form = "{:.2f} m" if has_heights else "K_d {:.2f}"
    texts = ["on land" if np.isnan(value) else form.format(value) for value in worst]
    figure = _figure(9, 7.5)
    names = [f"{name}\n{text}".strip() for name, text in zip(case.points.names, texts, strict=True)]
    ax = plot.scene(
        case.geometry, ax=figure.add_subplot(), points=case.points._replace(names=names)
    )
    ax.set(xlabel="x (m)", ylabel="y (m)")
    return figure


def sound_figure(case: SoundCase, data: Labelled) -> Figure:
    """The cross-section, over the loss in each band at the first few receivers."""
    from .. import plot
    from ..plot._tables import MOST_CURVES

    figure = _figure(9, 8)
    grid = figure.add_gridspec(2, 1, height_ratios=(1, 1.15))
    sources = Superposition((1, LineSource(*place)) for place in case.sources)
    x, y = (None, None) if case.window is None else (values[[0, -1]] for values in case.window)
    ax = plot.scene(
        case.geometry, ax=figure.add_subplot(grid[0]), x=x, y=y, points=case.points, wave=sources
    )
    ax.set(xlabel="x (m)", ylabel="height (m)")
    first: Any = Labelled(
        {name: (dims, data[name][..., :MOST_CURVES]) for name, (dims, _) in data.variables.items()},
        dict(data.coordinates) | {"name": (("point",), data["name"][:MOST_CURVES])},
        data.attributes,
    )
    is_cut = data["name"].size > MOST_CURVES
    plot.insertion_loss(
        first,
        ax=figure.add_subplot(grid[1]),
        title=f"the first {MOST_CURVES} receivers" if is_cut else None,
    )
    return figure


def radar_figure(case: RadarCase, data: Labelled) -> Figure:
    """The target and its curves, or where they would be too many, a map for each polarisation."""
    from .. import plot
    from ..plot._tables import MOST_CURVES, describe_echo, echo_axis, echo_label

    dims, levels = data.variables["echo_width_db"][0], data["echo_width_db"]
    if levels.size <= MOST_CURVES * max(levels.shape[1:]):
        figure = _figure(12, 5)
        sketch, curves = figure.subplots(1, 2, width_ratios=(1, 3))
        radar = float(data["radar"][0])
        plot.scene(
            case.geometry,
            ax=sketch,
            wave=PlaneWave(degrees=radar + 180),
            title=f"with the radar at {radar:g}°",
        )
        plot.echo_width(cast(Any, data), ax=curves)
        return figure
    across, other, *rest = sorted(dims[1:], key=lambda dim: -data[dim].size)
    first, second = (_Axis(*echo_axis(data, dim)) for dim in (across, other))
    ordered = levels.transpose([0, *(dims.index(dim) for dim in (across, other, *rest))])
    figure = _figure(9, 1 + 3.6 * len(levels))
    for index, name in enumerate(data["polarisation"].tolist()):
        ax = figure.add_subplot(len(levels), 1, index + 1)
        _draw_panel(
            ax, echo_label(data), first, second, ordered[index, ..., 0] if rest else ordered[index]
        )
        told = [describe_echo("polarisation", name), *(describe_echo(d, data[d][0]) for d in rest)]
        ax.set_title(", ".join(told), fontsize="medium")
    return figure


class _Axis(NamedTuple):
    label: str
    values: NDArray[Any]
    names: list[str] | None = None

    def name(self, index: int) -> str:
        return self.names[index] if self.names else f"{self.values[index]:.6g}"


def sweep_figure(data: Labelled, frequency_name: str, language: str) -> Figure:
    from .. import plot

    size, unit = (1.0, "s") if frequency_name == "period" else (1.0, "")
    if frequency_name == "frequency":
        size, unit = hertz_unit(data["frequency"].max())
    frequency = _Axis(frequency_name + f" ({unit})" * bool(unit), data[frequency_name] / size)
    if "waist" in data.coordinates:
        wave = _beams(data)
    elif "degrees" in data.coordinates:
        wave = _Axis("direction of travel (degrees)", data["degrees"])
    else:
        wave = _places("line source", data["source_x"], data["source_y"])

    titles = {"cross_section": "total scattering cross-section", "transmission": "transmission"}
    if "monostatic_db" in data.variables:
        titles = {"monostatic_db": "monostatic echo width (dB)"} | titles
    if language in ("water", "sound") and "field" in data.variables:
        del titles["cross_section"]
    panels: list[tuple[str, _Axis, Reals, str]] = [
        (title, wave, data[name], "") for name, title in titles.items() if name in per_case(data)
    ]
    is_spectrum = "order" in data.coordinates and frequency.values.size > _MOST_CURVES
    if is_spectrum and 1 < data["order"].size <= _MOST_CURVES:
        order, title = _Axis("order", data["order"]), f"{wave.label}: {wave.name(0)}"
        panels += [(n, order, data[n][:, 0], title) for n in ("reflectance", "transmittance")]
    if {"monostatic", "cross_section"} <= data.variables.keys() and language == "plain":
        panels.append(("|F| back to the source (dB)", wave, _decibels(data["monostatic"]), ""))
    if "field" in data.variables:
        is_water = language == "water"
        label = "diffraction coefficient $K_d$" if is_water else "insertion loss (dB)"
        loss = data["diffraction_coefficient" if is_water else "insertion_loss"]
        point = _places("point", data["x"], data["y"])
        if "name" in data.coordinates:
            point = point._replace(names=[n.replace("$", r"\$") for n in data["name"].tolist()])
        if wave.values.size == 1:
            panels.append((label, point, loss[:, 0], ""))
        else:
            for index in range(min(point.values.size, _MOST_POINT_PANELS)):
                panels.append((label, wave, loss[..., index], f"at {point.name(index)}"))
    if "far_field" in data.variables:
        theta = _Axis("θ (degrees)", readable_degrees(data["theta"]))
        title = f"{wave.label}: {wave.name(0)}"
        if "echo_width_db" in data.variables:
            panels.append(("bistatic echo width (dB)", theta, data["echo_width_db"][:, 0], title))
        else:
            panels.append(("|F| (dB)", theta, _decibels(data["far_field"][:, 0]), title))

    shares = _shares_drawn(data)
    rows = len(shares) + len(panels)
    figure = _figure(9, 1 + 3.2 * rows)
    for index, share in enumerate(shares, 1):
        plot.orders(cast(Any, data), ax=figure.add_subplot(rows, 1, index), part=share)
    for index, (label, other, values, title) in enumerate(panels, len(shares) + 1):
        ax = figure.add_subplot(rows, 1, index)
        _draw_panel(ax, label, frequency, other, values)
        ax.set_title(title, fontsize="medium")
    return figure


def _shares_drawn(data: Labelled) -> list[Share | None]:
    """Of a grating's power, a panel each. For one frequency or one wave they share a panel."""
    if "order" not in data.coordinates:
        return []
    if min(data["absorptance"].shape) == 1:
        return [None]
    shares: list[Share | None] = ["reflectance", "transmittance", "absorptance"]
    return shares if data["absorptance"].any() else shares[:2]


def _beams(data: Labelled) -> _Axis:
    """By what varies among them, or else by number."""
    titles = {
        "degrees": "direction of travel (degrees)",
        "waist": "waist",
        "focus_x": "x of the focus",
        "focus_y": "y of the focus",
    }
    varying = [name for name in titles if np.ptp(data[name])] or ["degrees"]
    if len(varying) == 1:
        return _Axis(titles[varying[0]], data[varying[0]])
    names = [
        f"{degrees:g}°, waist {waist:g} at {describe_point(x, y)}"
        for degrees, waist, x, y in zip(*(data[name] for name in titles), strict=True)
    ]
    return _Axis("beam", np.arange(1, len(names) + 1), names)


def _places(label: str, x: Reals, y: Reals) -> _Axis:
    names = [describe_point(*place) for place in zip(x, y, strict=True)]
    return _Axis(label, np.arange(1, x.size + 1), names)


def _decibels(values: NDArray[Any]) -> Reals:
    with np.errstate(divide="ignore"):
        return np.asarray(20 * np.log10(np.abs(values)))


def _draw_panel(ax: Axes, label: str, across: _Axis, other: _Axis, values: Reals) -> None:
    """values[across, other], as curves along the longer axis or else as a map."""
    if across.values.size <= _MOST_CURVES and across.values.size < other.values.size:
        across, other, values = other, across, values.T
    x, rows = np.unique(across.values, return_index=True)
    values = np.where(np.isfinite(values), values, np.nan)[rows]
    if other.values.size <= _MOST_CURVES:
        for index, curve in enumerate(values.T):
            ax.plot(
                x, curve, ".-" if x.size <= _MOST_MARKERS else "-", lw=1.2, label=other.name(index)
            )
        heading = textwrap.fill(other.label, _LEGEND_CHARACTERS)
        ax.legend(title=heading, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
        ax.set_ylabel(label)
        ax.grid(alpha=0.4)
    else:
        y, columns = np.unique(other.values, return_index=True)
        finite = values[np.isfinite(values)]
        low = np.percentile(finite, _PERCENTILE_HIDDEN) if finite.size else None
        mesh = ax.pcolormesh(x, y, values[:, columns].T, shading="nearest", vmin=low)
        ax.figure.colorbar(mesh, cax=ax.inset_axes((1.015, 0, 0.025, 1)), label=label, extend="min")
        ax.set_ylabel(other.label)
    # Values that crowd at the low end were spaced by ratio.
    if x[0] > 0 and x[-1] > 10 * x[0] and np.median(x) < x[-1] / 3:
        ax.set(xscale="log", xlim=(x[0], x[-1]))
    ax.set_xlabel(across.label)
