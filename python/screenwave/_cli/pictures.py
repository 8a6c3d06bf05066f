"""The figures that the commands write. Matplotlib is imported only when one is drawn."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.types import Reals
from .._files.labelled import Labelled
from .._problem.geometry import Geometry
from .._solving.solution import Solution
from ..water import RandomSea
from .report import POINTS_SHOWN, describe_point
from .tables import readable_degrees

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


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
_FEWEST_SAMPLES, _MOST_SAMPLES = 32, 800


def _figure(width: float, height: float) -> Figure:
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def solution_figure(
    solution: Solution, window: tuple[Reals, Reals] | None, points: Reals | None
) -> Figure:
    from .. import plot

    figure = _figure(13, 5.6)
    grid = figure.add_gridspec(1, 2, width_ratios=(1.85, 1))
    x, y = (None, None) if window is None else (values[[0, -1]] for values in window)
    assert isinstance(solution.geometry, Geometry)
    affordable = math.isqrt(int(_FIELD_BUDGET / len(solution.geometry.intervals)))
    samples = min(max(affordable, _FEWEST_SAMPLES), _MOST_SAMPLES)
    ax = figure.add_subplot(grid[0])
    plot.field(solution, ax=ax, x=x, y=y, samples=samples, title="total field")
    _mark(ax, points)
    plot.far_field(solution, ax=figure.add_subplot(grid[1], polar=True), title="far field |F|")
    return figure


def sea_figure(
    geometry: Geometry, sea: RandomSea, x: Reals, y: Reals, values: Reals, points: Reals | None
) -> Figure:
    from .. import plot

    figure = _figure(9, 1.4 + 7 * float(np.clip(np.ptp(y) / np.ptp(x), 0.3, 1)))
    ax = figure.add_subplot()
    _mark(plot.diffraction_coefficient(geometry, sea, x, y, ax=ax, values=values), points)
    return figure


def _mark(ax: Axes, points: Reals | None) -> None:
    if points is not None and len(points) <= POINTS_SHOWN:
        ax.plot(*points.T, "wo", mec="black", ms=5, scalex=False, scaley=False, zorder=5)


class _Axis(NamedTuple):
    label: str
    values: NDArray[Any]
    names: list[str] | None = None

    def name(self, index: int) -> str:
        return self.names[index] if self.names else f"{self.values[index]:.6g}"


def sweep_figure(data: Labelled, frequency_name: str) -> Figure:
    frequency = _Axis(frequency_name, data[frequency_name])
    if "degrees" in data.coordinates:
        wave = _Axis("direction of travel (degrees)", data["degrees"])
    else:
        wave = _places("line source", data["source_x"], data["source_y"])

    panels: list[tuple[str, _Axis, Reals, str]] = [
        (name.replace("_", "-"), wave, data[name], "")
        for name in ("cross_section", "transmission")
        if name in data.variables
    ]
    if "monostatic" in data.variables and "cross_section" in data.variables:
        panels.append(("|F| back to the source (dB)", wave, _decibels(data["monostatic"]), ""))
    if "field" in data.variables:
        label, loss = "insertion loss (dB)", data["insertion_loss"]
        point = _places("point", data["x"], data["y"])
        if wave.values.size == 1:
            panels.append((label, point, loss[:, 0], ""))
        else:
            for index in range(min(point.values.size, _MOST_POINT_PANELS)):
                panels.append((label, wave, loss[..., index], f"at {point.name(index)}"))
    if "far_field" in data.variables:
        theta = _Axis("θ (degrees)", readable_degrees(data["theta"]))
        title = f"{wave.label}: {wave.name(0)}"
        panels.append(("|F| (dB)", theta, _decibels(data["far_field"][:, 0]), title))

    figure = _figure(9, 1 + 3.2 * len(panels))
    for index, (label, other, values, title) in enumerate(panels, 1):
        ax = figure.add_subplot(len(panels), 1, index)
        _draw_panel(ax, label, frequency, other, values)
        ax.set_title(title, fontsize="medium")
    return figure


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
