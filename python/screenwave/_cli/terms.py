"""A result for regular waves, in the terms of the case's own profession."""

from __future__ import annotations

import numpy as np

from .._files.labelled import Arrays, Labelled
from .._problem.any_geometry import is_perfect_line
from ..water._heights import question_calm
from .cases import WaveCase


def in_own_terms(data: Labelled, case: WaveCase) -> Labelled:
    """Water gets K_d and wave heights, and radar echo widths. Points get names, orders totals."""
    variables: Arrays = dict(data.variables)
    coordinates: Arrays = dict(data.coordinates)
    if case.language == "water" and "field" in variables:
        dims = variables["field"][0]
        variables["diffraction_coefficient"] = dims, np.abs(data["field"])
        if case.points is not None and "point" in dims and not is_perfect_line(case.geometry):
            question_calm(case.points, np.abs(data["field"]))
        if case.height is not None:
            variables["wave_height"] = dims, case.height * np.abs(data["field"])
        # The files of release 1.0 have it, and scripts may read it.
        if not is_perfect_line(case.geometry):
            del variables["insertion_loss"]
    if case.language == "radar" and case.plan.wave_dimension == "degrees":
        for source, name in (("far_field", "echo_width_db"), ("monostatic", "monostatic_db")):
            if source in variables:
                k = data["k"].reshape(-1, *[1] * (data[source].ndim - 1))
                with np.errstate(divide="ignore"):
                    width = 10 * np.log10(np.abs(data[source]) ** 2 / (4 * k))
                variables[name] = variables[source][0], width
    if case.has_every_order and "order" in coordinates:
        for name in ("reflectance", "transmittance"):
            variables[f"total_{name}"] = variables[name][0][:-1], data[name].sum(axis=-1)
    if (
        case.points is not None
        and any(case.points.names)
        and coordinates.get("x", [()])[0] == ("point",)
    ):
        coordinates["name"] = case.points.coordinates()["name"]
    return Labelled(variables, coordinates, data.attributes)
