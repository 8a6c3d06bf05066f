"""The figure of a case with [radar]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from .._files.labelled import Labelled
from .._problem.waves import PlaneWave
from .cases import RadarCase
from .charts import Axis, blank_figure, draw_panel

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def radar_figure(case: RadarCase, data: Labelled) -> Figure:
    """The target and its curves, or where they would be too many, a map for each polarisation."""
    from .. import plot
    from ..plot._tables import MOST_CURVES, describe_echo, echo_axis, echo_label

    dims, levels = data.variables["echo_width_db"][0], data["echo_width_db"]
    if levels.size <= MOST_CURVES * max(levels.shape[1:]):
        figure = blank_figure(12, 5)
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
    first, second = (Axis(*echo_axis(data, dim)) for dim in (across, other))
    ordered = levels.transpose([0, *(dims.index(dim) for dim in (across, other, *rest))])
    figure = blank_figure(9, 1 + 3.6 * len(levels))
    for index, name in enumerate(data["polarisation"].tolist()):
        ax = figure.add_subplot(len(levels), 1, index + 1)
        draw_panel(
            ax, echo_label(data), first, second, ordered[index, ..., 0] if rest else ordered[index]
        )
        told = [describe_echo("polarisation", name), *(describe_echo(d, data[d][0]) for d in rest)]
        ax.set_title(", ".join(told), fontsize="medium")
    return figure
