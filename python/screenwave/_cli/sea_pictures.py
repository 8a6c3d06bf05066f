"""The figures of a case with [sea]."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING

import numpy as np

from .._base.points import NO_POINTS
from .._base.types import Reals
from .._files.labelled import Labelled
from .cases import SeaCase
from .charts import blank_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def sea_figure(
    case: SeaCase, x: Reals, y: Reals, maps: Reals, values: Reals, titles: list[str]
) -> Figure:
    from ..plot._water import draw_heights

    if np.isnan(maps).all():
        raise ValueError("output.x and output.y give a window that holds no water")
    columns = min(len(maps), 2)
    rows, width = math.ceil(len(maps) / columns), 7 if columns == 1 else 5.6
    height = 1.2 + width * float(np.clip(np.ptp(y) / np.ptp(x), 0.3, 1))
    figure = blank_figure(columns * (width + 1.8), 0.2 + rows * height)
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
    figure = blank_figure(9, 7.5)
    names = [f"{name}\n{text}".strip() for name, text in zip(case.points.names, texts, strict=True)]
    ax = plot.scene(
        case.geometry, ax=figure.add_subplot(), points=case.points._replace(names=names)
    )
    ax.set(xlabel="x (m)", ylabel="y (m)")
    return figure
