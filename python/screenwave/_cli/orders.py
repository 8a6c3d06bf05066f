"""What a report says of a grating's orders."""

from __future__ import annotations

import numpy as np

from .._files.labelled import Labelled
from .report import ROWS_SHOWN, Report
from .tables import along

_LISTED = 9
_TOTALS = {
    "total_reflectance": "reflected",
    "total_transmittance": "transmitted",
    "absorptance": "absorbed",
}


def _report_incidence(report: Report, data: Labelled) -> None:
    """As opticians measure it, since a direction of travel is easily taken for that."""
    if "degrees" in data.coordinates:
        along_the_line = data["degrees"] - data.attributes["geometry_degrees"]
        angles = np.abs(along_the_line % 180 - 90)
        shown = " to ".join(
            dict.fromkeys(f"{angle:.6g}°" for angle in (angles.min(), angles.max()))
        )
        gloss = "; at 90° the wave grazes the grating" * bool(angles.max() == 90)
        report.add("incidence", f"{shown} from the normal{gloss}")


def report_orders(report: Report, data: Labelled) -> None:
    """For one wave at one frequency."""
    _report_incidence(report, data)
    index = data["order"]
    values = {name: each[0, 0] for name, each in along(data, "order").items()}
    report.add("orders", _describe(data), order=index, **values)
    for name, label in _TOTALS.items():
        if name in data.variables:
            share = report.values[name] = data[name].item()
            if share or name != "absorptance":
                report.add(label, f"{share:.8g} of the incident power")

    is_cut = index.size > ROWS_SHOWN
    power = values["reflectance"] + values["transmittance"]
    rows = np.argsort(-power, kind="stable")[:ROWS_SHOWN] if is_cut else np.arange(index.size)
    cells = [
        [
            cell
            for way, share in (("reflection", "reflectance"), ("transmission", "transmittance"))
            for cell in (f"{values[share][row]:.6g}", _towards(values[f"{way}_degrees"][row]))
        ]
        for row in rows
    ]
    first = "order, strongest first" if is_cut else "order"
    header = [first, "reflectance", "towards", "transmittance", "towards"]
    report.add_table(header, [str(n) for n in index[rows]], cells, index.size)


def report_swept_orders(report: Report, data: Labelled) -> None:
    _report_incidence(report, data)
    report.add("orders", _describe(data), order=data["order"])
    for name, label in _TOTALS.items():
        if name in data.variables and (name != "absorptance" or data[name].any()):
            low, high = data[name].min(), data[name].max()
            report.add(label, f"from {low:.6g} to {high:.6g} of the incident power")


def _describe(data: Labelled) -> str:
    index = data["order"]
    if "total_reflectance" not in data.variables:
        return (
            f"{index.size:,} chosen: "
            + ", ".join(map(str, index[:_LISTED]))
            + ", …" * (index.size > _LISTED)
        )
    return "only 0 travels" if index.size == 1 else f"all that travel, {index[0]} to {index[-1]}"


def _towards(degrees: float) -> str:
    return "dies away" if np.isnan(degrees) else f"{degrees:.6g}°"
