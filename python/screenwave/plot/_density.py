"""The modulus of the density along the line."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._base.quantities import LENGTH
from .._base.types import Reals
from .._solving.solution import Solution
from ._canvas import add_legend, add_note, new_axes, set_title
from ._checks import Range, check_canvas, check_solution, optional_range
from ._scene import broken
from ._window import scene_size

# Ripples are half a wavelength apart at the closest. More than this many merge on paper.
_MOST_WAVELENGTHS = 250
_PER_WAVELENGTH = 24
_BINS = 600
_RANDOM_IN_A_BIN = 32
_FEWEST_ON_A_STRIP = 9


def density(
    solution: Solution,
    *,
    ax: Axes | None = None,
    s: ArrayLike | None = None,
    label: str | None = None,
    title: str | None = None,
) -> Axes:
    """Draws the modulus of `solution.density` against the distance along the line.

    Ripples too fine to draw are shown as the band between their lowest and highest values. At a
    soft tip the density is infinite, and the curve leaves the top of the axes.

    Args:
        solution: What to draw.
        ax: The axes to draw on. None makes a new figure.
        s: The (low, high) of the distance. None shows every edge.
        label: The curve's entry in a legend, as plain text.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> solution = sw.solve(sw.Screen([(0, 2), (2.5, 6)]), sw.PlaneWave(degrees=-45), k=20)
        >>> sw.plot.density(solution, s=(1, 4)).figure.savefig("density.png")
    """
    check_solution(solution)
    check_canvas(ax, label=label, title=title)
    low, high = optional_range("s", s, LENGTH) or _default_range(solution)
    pieces = np.clip(solution.geometry.intervals, low, high)
    pieces = pieces[pieces[:, 0] < pieces[:, 1]]
    if len(pieces) == 0:
        raise ValueError(f"s = {(low, high)} holds no part of {solution.geometry!r}")

    wavelengths = (high - low) / solution.wavelength
    is_band = wavelengths > _MOST_WAVELENGTHS
    count = _BINS if is_band else max(4 * _BINS, _PER_WAVELENGTH * wavelengths)
    middles, widths = _cells(pieces, count / (high - low))
    # Seeded, so that the same solution gives the same picture.
    offsets = np.random.default_rng(0).uniform(-0.5, 0.5, (_RANDOM_IN_A_BIN, 1)) if is_band else 0
    values = np.atleast_2d(np.abs(solution.density(middles + widths * offsets)))
    lowest, highest = values.min(axis=0), values.max(axis=0)

    ax = new_axes() if ax is None else ax
    earlier_top = ax.get_ylim()[1] if ax.has_data() else 0.0
    (curve,) = ax.plot(middles, highest, lw=0.9, label=label, gid="density")
    if is_band:
        ax.fill_between(middles, lowest, highest, color=curve.get_color(), lw=0.9)
        add_note(ax, "band of ripples too fine to draw")
    ax.plot(
        broken(pieces), [0] * (3 * len(pieces)), "k", lw=3, solid_capstyle="butt", clip_on=False
    )
    geometry = solution.geometry
    is_soft = (geometry.boundary == "soft") == (geometry.kind == "screen")
    top = 1.6 * _typical_top(highest, widths) if is_soft else 1.1 * np.nanmax(highest)
    ax.set(xlim=(low, high), ylim=(0, max(top, earlier_top) or 1.0))
    ax.set(xlabel="s, along the line", ylabel="|jump in ∂u/∂y|" if is_soft else "|jump in u|")
    ax.grid(alpha=0.4)
    add_legend(ax, label)
    set_title(ax, title)
    return ax


def _default_range(solution: Solution) -> Range:
    geometry = solution.geometry
    first, last = geometry._extent
    scale = geometry.span if geometry._is_finite else scene_size(solution)
    before, after = (
        scale * (0.03 if math.isfinite(end) else 0.6)
        for end in (geometry.intervals[0][0], geometry.intervals[-1][1])
    )
    return first - before, last + after


def _cells(pieces: Reals, per_length: float) -> tuple[Reals, Reals]:
    """Middles and widths of cells that crowd towards the tips, with a NaN after each piece."""
    lengths = pieces[:, 1] - pieces[:, 0]
    counts = np.maximum(np.ceil(per_length * lengths), _FEWEST_ON_A_STRIP).astype(int)
    piece = np.repeat(np.arange(len(pieces)), counts + 1)
    index = np.arange(piece.size) - (np.cumsum(counts + 1) - counts - 1)[piece]
    start, end = (np.sin(np.pi / 2 * (index + side) / counts[piece]) ** 2 for side in (0, 1))
    end[index == counts[piece]] = np.nan
    return pieces[piece, 0] + lengths[piece] * (start + end) / 2, lengths[piece] * (end - start)


def _typical_top(values: Reals, widths: Reals) -> float:
    """The value that is passed only on a twentieth of the length."""
    order = np.argsort(values)[: np.isfinite(values).sum()]
    covered = np.cumsum(widths[order])
    return float(values[order][np.searchsorted(covered, 0.95 * covered[-1])])
