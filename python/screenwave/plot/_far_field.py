"""The far-field pattern in dB."""

from __future__ import annotations

import math
import reprlib
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.projections.polar import PolarAxes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .._solution import Solution
from .._types import Reals
from .._waves import PlaneWave
from ._canvas import add_legend, add_note, new_axes, set_title
from ._checks import Range, check_canvas, check_solution, optional_range
from ._pattern import sample_pattern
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
) -> Axes:
    """Draws 20 log₁₀|F| against the direction θ.

    Where the lobes are too many to draw, the curve is their upper envelope, and says so. The
    forward and specular peaks and the orders of a grating keep their full height at any k.

    Args:
        solution: What to draw.
        ax: The axes to draw on. None makes a new figure.
        polar: Whether θ goes round a circle or along a line. None follows `ax`, and is polar
            in a new figure.
        limits: The (low, high) of the axis in dB. None fits them to the values.
        label: The curve's entry in a legend, as plain text.
        title: Plain text.
    """
    check_solution(solution)
    if polar is None:
        polar = ax is None or getattr(ax, "name", None) == "polar"
    elif not isinstance(polar, bool | np.bool_):
        raise TypeError(f"polar must be True, False or None, not {reprlib.repr(polar)}")
    check_canvas(ax, polar=polar, label=label, title=title)
    given = optional_range("limits", limits)

    pattern = sample_pattern(solution)
    sides = np.degrees(np.concatenate([pattern.angles, -pattern.angles]))
    degrees = _wrapped(solution.geometry.degrees + sides)
    order = np.argsort(degrees)
    levels = 20 * np.log10(np.maximum(np.tile(pattern.moduli, 2)[order], 10 ** (_ZERO_DB / 20)))
    low, high = given or _fitted_limits(levels)

    ax = new_axes((5.6, 5.4) if polar else (7.0, 4.0), polar=polar) if ax is None else ax
    is_first = not any(line.get_gid() == _CURVE for line in ax.lines)
    if given is None and not is_first:
        low, high = min(low, ax.get_ylim()[0]), max(high, ax.get_ylim()[1])
    if polar:
        # A value below the centre would be drawn on the opposite side.
        theta, radius = np.radians(degrees[order]), np.maximum(levels, low)
        angles, levels = np.append(theta, theta[0] + 2 * math.pi), np.append(radius, radius[0])
    else:
        angles = degrees[order]
    ax.plot(angles, levels, lw=0.9, label=label, gid=_CURVE)
    ax.set_ylim(low, high)
    if is_first:
        (_frame_circle if polar else _frame_line)(ax, solution)
    if not pattern.moduli.any():
        add_note(ax, "F is zero: nothing is scattered")
    elif pattern.is_envelope:
        add_note(ax, "upper envelope of lobes too fine to draw")
    add_legend(ax, label)
    set_title(ax, title)
    return ax


def _wrapped(degrees: ArrayLike) -> Reals:
    return np.asarray(180 - np.subtract(180, degrees) % 360)


def _fitted_limits(levels: Reals) -> Range:
    """Whole tens of dB, from below most of the lobes to above the highest."""
    if levels.max() <= _ZERO_DB:
        return -_LEAST_RANGE_DB, 0.0
    high = 10.0 * math.ceil(levels.max() / 10 + 0.1)
    low = 10.0 * math.floor(np.percentile(levels, 10) / 10) - 10
    return float(np.clip(low, high - _MOST_RANGE_DB, high - _LEAST_RANGE_DB)), high


def _frame_circle(ax: Axes, solution: Solution) -> None:
    ticks = np.arange(0, 360, 45)
    ax.set_xticks(np.radians(ticks), [f"{tick:g}°".replace("-", "−") for tick in _wrapped(ticks)])
    ax.set_xlim(0, 2 * math.pi)
    ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], prune="lower"))
    ax.yaxis.set_major_formatter("{x:g} dB")
    ax.tick_params(axis="y", labelsize="small")
    ax.set_axisbelow(False)
    for text in ax.get_yticklabels():
        text.set_path_effects([withStroke(linewidth=2.5, foreground="white")])
    ax.grid(alpha=0.4)
    # The scale goes where the pattern is weakest: behind the beams, and beside the arrow.
    forward = solution.wave.degrees if isinstance(solution.wave, PlaneWave) else 0.0
    cast(PolarAxes, ax).set_rlabel_position(45 * round(forward / 45) + 157.5)
    line = math.radians(solution.geometry.degrees)
    for side in (line, line + math.pi):
        ax.axvline(side, color="black", lw=0.8, ls="--")
    if isinstance(solution.wave, PlaneWave):
        direction = np.array(solution.wave.direction)
        draw_arrow(ax, 0.5 - 0.49 * direction, 0.5 - 0.37 * direction)


def _frame_line(ax: Axes, solution: Solution) -> None:
    ax.set(xlim=(-180, 180), xticks=np.arange(-180, 181, 45))
    ax.set(xlabel="θ (degrees)", ylabel="20 log₁₀ |F| (dB)")
    ax.grid(alpha=0.4)
    if isinstance(solution.wave, PlaneWave):
        forward = float(_wrapped(solution.wave.degrees))
        ax.axvline(forward, color="black", lw=0.8, ls=":", zorder=1, gid="incident")
        ax.annotate(
            "forward",
            (forward, 1.0),
            xycoords=("data", "axes fraction"),
            xytext=(math.copysign(4, -forward), -3),
            textcoords="offset points",
            ha="left" if math.copysign(1, forward) < 0 else "right",
            va="top",
            fontsize="small",
        )
