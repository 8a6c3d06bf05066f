"""The figure of one solution."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from .._base.points import NO_POINTS
from .._problem.any_geometry import is_perfect_line
from .._problem.geometry import Grating
from .._problem.layout import diameter
from .._problem.units import period_of
from .._problem.waves import GaussianBeam, PlaneWave
from .._solving.solution import Solution
from ..water import RegularWave
from .cases import WaveCase
from .charts import blank_figure
from .report import POINTS_SHOWN

if TYPE_CHECKING:
    from matplotlib.figure import Figure


# Where a point of the field costs in proportion to the strips, many of them get a coarser picture:
# the samples along a side, squared, times the strips, stay below this. It is a few seconds' work.
_FIELD_BUDGET = 5e7
_UNKNOWNS_AS_A_STRIP = 10
_STRIPS_UNDER_A_BEAM = 10
_FEWEST_SAMPLES, _MOST_SAMPLES = 32, 800


def _samples(solution: Solution) -> int:
    from ..plot._many_strips import has_tables
    from ..plot._outline import corners

    geometry, wave = solution.geometry, solution.wave
    size = (
        len(geometry.intervals)
        if is_perfect_line(geometry)
        else solution.unknowns / _UNKNOWNS_AS_A_STRIP
    ) * (_STRIPS_UNDER_A_BEAM if isinstance(wave, GaussianBeam) else 1)
    span = diameter(corners(geometry))
    if has_tables(solution, span / solution.wavelength):
        # A beam's own waves cost as much as a strip for each waist in the span.
        size = min(size, span / wave.waist) if isinstance(wave, GaussianBeam) else 1
    return min(max(math.isqrt(int(_FIELD_BUDGET / max(size, 1))), _FEWEST_SAMPLES), _MOST_SAMPLES)


def solution_figure(case: WaveCase, solution: Solution) -> Figure:
    """The field, and beside it K_d for water, or else the far field or a grating's orders."""
    from .. import plot
    from ..plot._water import draw_heights, samples_for
    from ..plot._window import choose_window

    geometry, wave = solution.geometry, solution.wave
    x, y = (None, None) if case.window is None else (values[[0, -1]] for values in case.window)
    samples = _samples(solution)
    is_grating = isinstance(geometry, Grating)
    is_water = case.language == "water" and isinstance(wave, PlaneWave) and not is_grating
    figure = blank_figure(13, 5.6)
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
