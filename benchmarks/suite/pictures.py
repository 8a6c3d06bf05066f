"""The races as pictures."""

from __future__ import annotations

import math
from itertools import product
from pathlib import Path
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

import five_strips

from .contenders import (
    CHEBYSHEV,
    CORNER_WAVES,
    EDGE_WAVES,
    GALERKIN,
    GRCWA,
    NGSOLVE,
    PANELS,
    TEN_DIGITS,
)
from .grating_race import BOUNDARIES, PERIODS
from .jobs import POINTS
from .race_tables import Curves
from .races import ACCURACY_K, MATCHED_ERROR
from .tables import duration, power

Quantity = Literal["size", "seconds", "error"]

# Label, colour (from the Okabe-Ito palette, for colour-blind readers), marker and line.
_STYLES = {
    NGSOLVE: ("NGSolve (finite elements)", "#D55E00", "^", "--"),
    CHEBYSHEV: ("Chebyshev (boundary elements)", "#E69F00", "D", "--"),
    GALERKIN: ("screenwave, Galerkin", "#009E73", "s", "-"),
    TEN_DIGITS: ("screenwave, EdgeWaves at tol 1e-10", "#56B4E9", "o", "-"),
    EDGE_WAVES: ("screenwave, EdgeWaves", "#0072B2", "o", "-"),
    PANELS: ("screenwave, Panels", "#CC79A7", "s", "-"),
    CORNER_WAVES: ("screenwave, CornerWaves", "#0072B2", "o", "-"),
}
_GRATING_STYLES = {GRCWA: ("grcwa (RCWA)", "#D55E00", "^", "--"), EDGE_WAVES: _STYLES[EDGE_WAVES]}
_TIME_LABEL = "CPU time, one thread"
_MATCHED = f"to solve and give the field at {POINTS} points within {power(MATCHED_ERROR)}"


def against_k(curves: Curves, path: Path) -> None:
    _against_k(curves, path, "Five strips", five_strips.SPAN, "across the screen")


def square_against_k(curves: Curves, path: Path) -> None:
    _against_k(curves, path, "A square", 1.0, "along a side")


def _against_k(curves: Curves, path: Path, name: str, length: float, where: str) -> None:
    figure, axes = _draw(curves, "size", "seconds", f"{name}: time {_MATCHED}")
    axes.set(xlabel="wavenumber k", ylabel=_TIME_LABEL)
    per_k = length / (2 * math.pi)
    top = axes.secondary_xaxis(
        "top", functions=(lambda k: np.multiply(k, per_k), lambda n: np.divide(n, per_k))
    )
    top.set_xlabel(f"wavelengths {where}")
    figure.savefig(path)


def against_strips(curves: Curves, path: Path) -> None:
    figure, axes = _draw(curves, "size", "seconds", f"A row of strips: time {_MATCHED}")
    axes.set(xlabel="number of strips", ylabel=_TIME_LABEL)
    axes.xaxis.set_major_formatter("{x:,g}")
    figure.savefig(path)


def against_error(curves: Curves, path: Path) -> None:
    title = f"Five strips at k = {ACCURACY_K:g}: what more time buys"
    figure, axes = _draw(curves, "seconds", "error", title)
    axes.set(xlabel=_TIME_LABEL, ylabel=f"largest error in the field at {POINTS} points")
    figure.savefig(path)


def grating_against_error(curves: Curves, path: Path) -> None:
    """A panel for each period. Hard strips have hollow markers."""
    figure = Figure(figsize=(7.2, 4.8), dpi=130, layout="constrained")
    panels = figure.subplots(1, len(PERIODS), sharex=True, sharey=True, squeeze=False)[0]
    for axes, period in zip(panels, PERIODS, strict=True):
        for (name, style), boundary in product(_GRATING_STYLES.items(), BOUNDARIES):
            label, colour, marker, line = style
            if runs := [r for r in curves.get(f"{name}, {boundary}", ()) if r["size"] == period]:
                axes.loglog(
                    [run["seconds"] for run in runs],
                    [run["error"] for run in runs],
                    label=f"{label}, {boundary}",
                    color=colour,
                    marker=marker,
                    linestyle=line,
                    mfc=colour if boundary == "soft" else "white",
                    ms=4.5,
                )
        axes.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: duration(seconds)))
        axes.set_title(f"a period of {period:g} wavelengths", fontsize=10)
        axes.set_xlabel(_TIME_LABEL)
        axes.grid(color="0.9")
    panels[0].set_ylabel("largest error in an efficiency")
    panels[-1].legend(fontsize=9, loc="lower right")
    figure.suptitle("A grating of strips half a period wide: what more time buys", fontsize=11)
    figure.savefig(path)


def _draw(curves: Curves, x: Quantity, y: Quantity, title: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7.2, 4.8), dpi=130, layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log")
    for name, (label, colour, marker, line) in _STYLES.items():
        if runs := curves.get(name):
            points = [run[x] for run in runs], [run[y] for run in runs]
            axes.plot(*points, label=label, color=colour, marker=marker, linestyle=line, ms=4.5)
    time_axis = axes.xaxis if x == "seconds" else axes.yaxis
    time_axis.set_major_formatter(FuncFormatter(lambda seconds, _: duration(seconds)))
    axes.set_title(title, fontsize=11, pad=10)
    axes.grid(color="0.9")
    axes.legend(fontsize=9)
    return figure, axes
