"""The figure of a case with [sound]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._files.labelled import Labelled
from .._problem.waves import LineSource, Superposition
from .cases import SoundCase
from .charts import blank_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def sound_figure(case: SoundCase, data: Labelled) -> Figure:
    """The cross-section, over the loss in each band at the first few receivers."""
    from .. import plot
    from ..plot._tables import MOST_CURVES

    figure = blank_figure(9, 8)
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
