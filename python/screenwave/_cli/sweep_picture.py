"""The figure of a sweep: a panel for each of its results."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from .._base.features import describe_point
from .._base.types import Reals
from .._files.labelled import Labelled
from .._problem.units import hertz_unit
from .charts import MOST_IN_A_PANEL, Axis, blank_figure, draw_panel
from .tables import per_case, readable_degrees

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..plot._orders import Share


_MOST_POINT_PANELS = 3


def sweep_figure(data: Labelled, frequency_name: str, language: str) -> Figure:
    from .. import plot

    size, unit = (1.0, "s") if frequency_name == "period" else (1.0, "")
    if frequency_name == "frequency":
        size, unit = hertz_unit(data["frequency"].max())
    frequency = Axis(frequency_name + f" ({unit})" * bool(unit), data[frequency_name] / size)
    if "waist" in data.coordinates:
        wave = _beams(data)
    elif "degrees" in data.coordinates:
        wave = Axis("direction of travel (degrees)", data["degrees"])
    else:
        wave = _places("line source", data["source_x"], data["source_y"])

    titles = {"cross_section": "total scattering cross-section", "transmission": "transmission"}
    if "monostatic_db" in data.variables:
        titles = {"monostatic_db": "monostatic echo width (dB)"} | titles
    if language in ("water", "sound") and "field" in data.variables:
        del titles["cross_section"]
    panels: list[tuple[str, Axis, Reals, str]] = [
        (title, wave, data[name], "") for name, title in titles.items() if name in per_case(data)
    ]
    is_spectrum = "order" in data.coordinates and frequency.values.size > MOST_IN_A_PANEL
    if is_spectrum and 1 < data["order"].size <= MOST_IN_A_PANEL:
        order, title = Axis("order", data["order"]), f"{wave.label}: {wave.name(0)}"
        panels += [(n, order, data[n][:, 0], title) for n in ("reflectance", "transmittance")]
    if {"monostatic", "cross_section"} <= data.variables.keys() and language == "plain":
        panels.append(("|F| back to the source (dB)", wave, _decibels(data["monostatic"]), ""))
    if "field" in data.variables:
        is_water = language == "water"
        label = "diffraction coefficient $K_d$" if is_water else "insertion loss (dB)"
        loss = data["diffraction_coefficient" if is_water else "insertion_loss"]
        point = _places("point", data["x"], data["y"])
        if "name" in data.coordinates:
            point = point._replace(names=[n.replace("$", r"\$") for n in data["name"].tolist()])
        if wave.values.size == 1:
            panels.append((label, point, loss[:, 0], ""))
        else:
            for index in range(min(point.values.size, _MOST_POINT_PANELS)):
                panels.append((label, wave, loss[..., index], f"at {point.name(index)}"))
    if "far_field" in data.variables:
        theta = Axis("θ (degrees)", readable_degrees(data["theta"]))
        title = f"{wave.label}: {wave.name(0)}"
        if "echo_width_db" in data.variables:
            panels.append(("bistatic echo width (dB)", theta, data["echo_width_db"][:, 0], title))
        else:
            panels.append(("|F| (dB)", theta, _decibels(data["far_field"][:, 0]), title))

    shares = _shares_drawn(data)
    rows = len(shares) + len(panels)
    figure = blank_figure(9, 1 + 3.2 * rows)
    for index, share in enumerate(shares, 1):
        plot.orders(cast(Any, data), ax=figure.add_subplot(rows, 1, index), part=share)
    for index, (label, other, values, title) in enumerate(panels, len(shares) + 1):
        ax = figure.add_subplot(rows, 1, index)
        draw_panel(ax, label, frequency, other, values)
        ax.set_title(title, fontsize="medium")
    return figure


def _shares_drawn(data: Labelled) -> list[Share | None]:
    """Of a grating's power, a panel each. For one frequency or one wave they share a panel."""
    if "order" not in data.coordinates:
        return []
    if min(data["absorptance"].shape) == 1:
        return [None]
    shares: list[Share | None] = ["reflectance", "transmittance", "absorptance"]
    return shares if data["absorptance"].any() else shares[:2]


def _beams(data: Labelled) -> Axis:
    """By what varies among them, or else by number."""
    titles = {
        "degrees": "direction of travel (degrees)",
        "waist": "waist",
        "focus_x": "x of the focus",
        "focus_y": "y of the focus",
    }
    varying = [name for name in titles if np.ptp(data[name])] or ["degrees"]
    if len(varying) == 1:
        return Axis(titles[varying[0]], data[varying[0]])
    names = [
        f"{degrees:g}°, waist {waist:g} at {describe_point(x, y)}"
        for degrees, waist, x, y in zip(*(data[name] for name in titles), strict=True)
    ]
    return Axis("beam", np.arange(1, len(names) + 1), names)


def _places(label: str, x: Reals, y: Reals) -> Axis:
    names = [describe_point(*place) for place in zip(x, y, strict=True)]
    return Axis(label, np.arange(1, x.size + 1), names)


def _decibels(values: NDArray[Any]) -> Reals:
    with np.errstate(divide="ignore"):
        return np.asarray(20 * np.log10(np.abs(values)))
