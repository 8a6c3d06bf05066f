"""The far-field pattern in dB."""

from __future__ import annotations

import math
import reprlib
from dataclasses import replace
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.projections.polar import PolarAxes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .._base.quantities import DEGREES
from .._base.types import Reals
from .._problem.any_geometry import has_ground, is_perfect_line
from .._problem.geometry import Geometry
from .._problem.waves import GaussianBeam, PlaneWave
from .._solving.solution import Solution
from ._canvas import add_legend, add_note, new_axes, set_title
from ._checks import Range, check_canvas, check_far_field, check_solution, optional_range
from ._pattern import Pattern, line_degrees, sample_pattern, whole_pattern
from ._scene import draw_arrow

_LEAST_RANGE_DB = 30.0
_MOST_RANGE_DB = 300.0
# What stands for the level of a zero.
_ZERO_DB = -3000.0
_CURVE = "far field"


def far_field(
    solution: Solution,
    *,
    ax: Axes | None = None,
    polar: bool | None = None,
    limits: ArrayLike | None = None,
    label: str | None = None,
    title: str | None = None,
    degrees: ArrayLike | None = None,
) -> Axes:
    """Draws 20 log₁₀|F| against the direction θ.

    Where the lobes are too many to draw, the curve is their upper envelope, and says so. The
    forward and specular peaks and the orders of a row of strips keep their full height at any k.

    Args:
        solution: What to draw. For a `Grating`, use `orders`.
        ax: The axes to draw on. None makes a new figure.
        polar: Whether θ goes round a circle or along a line. None follows `ax`, and in a new
            figure is polar for the whole circle.
        limits: The (low, high) of the axis in dB. None fits them to the values.
        label: The curve's entry in a legend, as plain text.
        title: Plain text.
        degrees: The (low, high) of θ, anticlockwise from +x and at most 360 apart. It is sampled
            as finely as the whole circle would be, so a narrow range shows the lobes at any k.
            None is the whole circle, or with ground its upper half.

    Returns:
        The axes.

    Example:
        >>> slits = sw.Aperture([(-150e-6, -100e-6), (100e-6, 150e-6)])
        >>> solution = sw.solve(slits, sw.PlaneWave(degrees=-90), wavelength=633e-9)
        >>> sw.plot.far_field(solution, degrees=(-92, -88)).figure.savefig("fringes.png")
    """
    check_solution(solution)
    check_far_field(solution)
    sector = optional_range("degrees", degrees, DEGREES)
    if sector is not None and round(sector[1] - sector[0], 9) > 360:
        raise ValueError(f"degrees must be (low, high) at most 360 apart, not {sector}")
    if polar is None:
        polar = sector is None if ax is None else getattr(ax, "name", None) == "polar"
    elif not isinstance(polar, bool | np.bool_):
        raise TypeError(f"polar must be True, False or None, not {reprlib.repr(polar)}")
    check_canvas(ax, polar=polar, label=label, title=title)
    given = optional_range("limits", limits)

    pattern = _whole_pattern(solution) if sector is None else _pattern_in(solution, sector)
    if np.isnan(pattern.moduli).all():
        raise ValueError(
            f"degrees = {sector} has no far field to draw"
            + ": with ground it is from 0 to 180" * has_ground(solution.geometry)
        )
    angles, is_half = pattern.angles, sector is None and has_ground(solution.geometry)
    levels = 20 * np.log10(np.maximum(pattern.moduli, 10 ** (_ZERO_DB / 20)))
    low, high = given or _fitted_limits(levels[~np.isnan(levels)])

    ax = new_axes((5.6, 5.4) if polar else (7.0, 4.0), polar=polar) if ax is None else ax
    is_first = not any(line.get_gid() == _CURVE for line in ax.lines)
    if given is None and not is_first:
        low, high = min(low, ax.get_ylim()[0]), max(high, ax.get_ylim()[1])
    if polar:
        # A value below the centre would be drawn on the opposite side.
        angles, levels = np.radians(angles), np.maximum(levels, low)
        if sector is None and not is_half:
            angles, levels = np.append(angles, angles[0] + math.tau), np.append(levels, levels[0])
    ax.plot(angles, levels, lw=0.9, label=label, gid=_CURVE)
    ax.set_ylim(low, high)
    if is_first and polar and is_half:
        _frame_half_circle(ax, solution)
    elif is_first:
        (_frame_circle if polar else _frame_line)(ax, solution, (0, 180) if is_half else sector)
    if not (pattern.moduli > 0).any():
        add_note(ax, "F is zero: nothing is scattered")
    elif pattern.is_envelope:
        add_note(ax, "upper envelope of lobes too fine to draw")
    add_legend(ax, label)
    set_title(ax, title)
    return ax


def _whole_pattern(solution: Solution) -> Pattern:
    """With its angles in degrees from +x, from −180 to 180."""
    own = whole_pattern(solution)
    angles, moduli = np.degrees(own.angles), own.moduli
    if is_perfect_line(solution.geometry):
        angles, moduli = np.concatenate([angles, -angles]), np.tile(moduli, 2)
    elif not line_degrees(solution):
        return replace(own, angles=angles)
    degrees = _wrapped(line_degrees(solution) + angles)
    order = np.argsort(degrees)
    return Pattern(degrees[order], moduli[order], own.is_envelope)


def _pattern_in(solution: Solution, sector: Range) -> Pattern:
    """With its angles in degrees from +x, as the sector has them."""
    start = math.radians(math.remainder(sector[0] - line_degrees(solution), 360))
    pattern = sample_pattern(solution, start, start + math.radians(sector[1] - sector[0]))
    return replace(pattern, angles=sector[0] + np.degrees(pattern.angles - start))


def _wrapped(degrees: ArrayLike) -> Reals:
    return np.asarray(180 - np.subtract(180, degrees) % 360)


def _fitted_limits(levels: Reals) -> Range:
    """Whole tens of dB, from below most of the lobes to above the highest."""
    if levels.max() <= _ZERO_DB:
        return -_LEAST_RANGE_DB, 0.0
    high = 10.0 * math.ceil(levels.max() / 10 + 0.1)
    low = 10.0 * math.floor(np.percentile(levels[levels > _ZERO_DB], 10) / 10) - 10
    return float(np.clip(low, high - _MOST_RANGE_DB, high - _LEAST_RANGE_DB)), high


def _frame_circle(ax: Axes, solution: Solution, sector: Range | None) -> None:
    if sector is None:
        ticks = np.arange(0, 360, 45)
        labels = [f"{tick:g}°".replace("-", "−") for tick in _wrapped(ticks)]
        ax.set_xticks(np.radians(ticks), labels)
    ax.set_xlim(*np.radians(sector or (0, 360)))
    # Along the edge of a sector the labels stand side by side, and fewer fit.
    rings = 4 if sector == (0, 180) else 5
    ax.yaxis.set_major_locator(MaxNLocator(rings, steps=[1, 2, 5, 10], prune="lower"))
    ax.yaxis.set_major_formatter("{x:g} dB")
    ax.tick_params(axis="y", labelsize="small")
    ax.set_axisbelow(False)
    for text in ax.get_yticklabels():
        text.set_path_effects([withStroke(linewidth=2.5, foreground="white")])
    ax.grid(alpha=0.4)
    if sector is not None:
        return
    # The scale goes where the pattern is weakest: behind the beams, and beside the arrow.
    forward = solution.wave.degrees if isinstance(solution.wave, PlaneWave | GaussianBeam) else 0.0
    cast(PolarAxes, ax).set_rlabel_position(45 * round(forward / 45) + 157.5)
    if isinstance(solution.geometry, Geometry):
        line = math.radians(solution.geometry.degrees)
        for side in (line, line + math.pi):
            ax.axvline(side, color="black", lw=0.8, ls="--")
    if isinstance(solution.wave, PlaneWave | GaussianBeam):
        direction = np.array(solution.wave.direction)
        draw_arrow(ax, 0.5 - 0.49 * direction, 0.5 - 0.37 * direction)


def _frame_half_circle(ax: Axes, solution: Solution) -> None:
    _frame_circle(ax, solution, (0, 180))
    if isinstance(solution.wave, PlaneWave | GaussianBeam):
        dx, dy = solution.wave.direction
        source = math.atan2(abs(dy), -dx)
        draw_arrow(ax, np.array([source, 0.98]), np.array([source, 0.74]), ax.get_xaxis_transform())


def _frame_line(ax: Axes, solution: Solution, sector: Range | None) -> None:
    low, high = sector or (-180, 180)
    ax.set_xlim(low, high)
    if sector is None:
        ax.set_xticks(np.arange(-180, 181, 45))
    else:
        ax.ticklabel_format(axis="x", useOffset=False)
    ax.set(xlabel="θ (degrees)", ylabel="20 log₁₀ |F| (dB)")
    ax.grid(alpha=0.4)
    if isinstance(solution.wave, PlaneWave | GaussianBeam):
        # Over ground, the wave goes on as its reflection.
        name, sign = ("specular", -1) if has_ground(solution.geometry) else ("forward", 1)
        forward = high - (high - sign * solution.wave.degrees) % 360
        if forward < low:
            return
        is_left = forward < (low + high) / 2
        ax.axvline(forward, color="black", lw=0.8, ls=":", zorder=1, gid="incident")
        ax.annotate(
            name,
            (forward, 1.0),
            xycoords=("data", "axes fraction"),
            xytext=(4 if is_left else -4, -3),
            textcoords="offset points",
            ha="left" if is_left else "right",
            va="top",
            fontsize="small",
        )
