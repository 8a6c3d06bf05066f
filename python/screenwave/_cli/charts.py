"""What the commands' figures share. Matplotlib is imported only when one is drawn."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.types import Reals

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


# More curves than this cannot be told apart, and become a map.
MOST_IN_A_PANEL = 8
# Curves with no more values than this show them, so that none is taken for a resolved one.
_MOST_MARKERS = 40
# A few deep nulls must not take most of a map's colours.
_PERCENTILE_HIDDEN = 0.5
_LEGEND_CHARACTERS = 12


def blank_figure(width: float, height: float) -> Figure:
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


class Axis(NamedTuple):
    label: str
    values: NDArray[Any]
    names: list[str] | None = None

    def name(self, index: int) -> str:
        return self.names[index] if self.names else f"{self.values[index]:.6g}"


def draw_panel(ax: Axes, label: str, across: Axis, other: Axis, values: Reals) -> None:
    """values[across, other], as curves along the longer axis or else as a map."""
    if across.values.size <= MOST_IN_A_PANEL and across.values.size < other.values.size:
        across, other, values = other, across, values.T
    x, rows = np.unique(across.values, return_index=True)
    values = np.where(np.isfinite(values), values, np.nan)[rows]
    if other.values.size <= MOST_IN_A_PANEL:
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
