"""Waves that cling to a reactive surface, and are slower than those in the open."""

from __future__ import annotations

import cmath

from .._problem.materials import Boundary, Impedance


def slowness(boundary: Boundary | None) -> float:
    """The wavenumber of its slowest surface wave over k, or 1. It must not depend on frequency."""
    if boundary is None or isinstance(boundary, str):
        return 1.0
    # To the even and the odd part of the field, a sheet is two admittances.
    parts = (
        [(1.0, boundary.admittance)]
        if isinstance(boundary, Impedance)
        else [(0.5, boundary.conductance), (2.0, boundary.permeability)]
    )
    admittances = [f * v for f, v in parts if isinstance(v, complex) and cmath.isfinite(v)]
    return max([1.0, *(cmath.sqrt(1 - b * b).real for b in admittances if b.imag < 0)])
