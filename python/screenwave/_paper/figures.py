"""The paper's numerical figures. Its Figure 3 is a sketch of the mesh, and is not among them."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import plot
from .._base.types import Complexes, Reals
from .._problem.geometry import Aperture, Geometry
from .._problem.methods import Galerkin
from .._solving.solution import Solution
from .._solving.solver import solve
from .published import published_table
from .setup import FIVE_STRIPS, RECTANGLE_X, REFERENCE_DEGREE, TABLE_DEGREE, WAVES, circle
from .study import Errors, Plan, Study

_FIELD_Y = (-2 * math.pi, 2 * math.pi)


def figures(plan: Plan, study: Study) -> dict[str, Callable[[], Figure]]:
    """The name of each figure's file, and what draws it."""
    return {
        "figure1-screen": partial(_fields, plan, FIVE_STRIPS, "Figure 1. The sound-soft screen"),
        "figure2-aperture": partial(
            _fields, plan, Aperture(FIVE_STRIPS.intervals), "Figure 2. Apertures in a hard wall"
        ),
        "figure4-boundary-solution": partial(_boundary_solutions, plan),
        "figure5-boundary-errors": partial(
            _errors,
            "Figure 5. Errors in the boundary solution",
            r"$\|\psi_7 - \psi_p\|_\Gamma$",
            study.boundary,
            plan.boundary_errors,
            table=1,
        ),
        "figure6-condition-number": partial(_condition_numbers, plan, study),
        "figure7-domain-errors": partial(
            _errors,
            f"Figure 7. Errors at {plan.rectangle_points:,} points on a rectangle round the screen",
            r"$\max\,|u_7 - u_p|$",
            study.domain,
            plan.domain_errors,
            table=None,
        ),
        "figure8-far-field": partial(_far_fields, plan),
        "figure9-far-field-errors": partial(
            _errors,
            "Figure 9. Errors in the far field",
            r"$\max\,|F_7 - F_p|$",
            study.far_field,
            plan.far_field_errors,
            table=2,
        ),
    }


def _panels(title: str, rows: int, columns: int, height: float) -> tuple[Figure, list[list[Axes]]]:
    figure = Figure(figsize=(9.5, height), layout="constrained")
    figure.suptitle(title)
    return figure, figure.subplots(rows, columns, squeeze=False).tolist()


def _reference(incidence: str, k: int) -> Solution:
    return solve(FIVE_STRIPS, WAVES[incidence], k=k, method=Galerkin(REFERENCE_DEGREE))


def _fields(plan: Plan, geometry: Geometry, title: str) -> Figure:
    figure, panels = _panels(title, len(plan.fields), 1, 3.4 * len(plan.fields))
    for (ax,), k in zip(panels, plan.fields, strict=True):
        solution = solve(geometry, WAVES["non-grazing"], k=k, method=Galerkin(TABLE_DEGREE))
        plot.field(solution, ax=ax, x=RECTANGLE_X, y=_FIELD_Y, title=f"k = {k}")
    return figure


def boundary_solution(solution: Solution, j: int, s: Reals) -> Complexes:
    """The paper's φ_N on strip `j`, from its two amplitudes."""
    assert isinstance(solution.geometry, Geometry)
    start, end = solution.geometry.intervals[j]
    plus, minus = solution.amplitudes(j, s - start)[0], solution.amplitudes(j, end - s)[1]
    return np.asarray(plus * np.exp(1j * solution.k * s) + minus * np.exp(-1j * solution.k * s))


def _boundary_solutions(plan: Plan) -> Figure:
    figure, panels = _panels("Figure 4. The boundary solution", len(plan.boundary_solutions), 2, 7)
    s = np.linspace(0, FIVE_STRIPS.span, plan.strip_points)
    for row, k in zip(panels, plan.boundary_solutions, strict=True):
        for ax, incidence in zip(row, WAVES, strict=True):
            solution = _reference(incidence, k)
            for j, (start, end) in enumerate(FIVE_STRIPS.intervals):
                inside = s[(start < s) & (s < end)]
                ax.semilogy(inside, np.abs(boundary_solution(solution, j, inside)), "C0", lw=0.6)
            ax.set(title=f"{incidence}, k = {k}", xlabel="s", ylabel=r"$|\psi_7(s)|$")
    return figure


def _errors(
    title: str,
    quantity: str,
    errors: dict[tuple[str, int], Errors],
    wavenumbers: tuple[int, ...],
    *,
    table: int | None,
) -> Figure:
    figure, panels = _panels(title, 2, 2, 7)
    for row, column in zip(panels, ("error", "relative_error"), strict=True):
        for ax, incidence in zip(row, WAVES, strict=True):
            for k in wavenumbers:
                found = errors[incidence, k]
                scale = 1.0 if column == "error" else found.size
                values = {p: error / scale for p, error in found.by_degree.items()}
                printed = None if table is None else published_table(table)[incidence, k][column]
                _draw_curve(ax, k, values, printed)
            ax.set_title(incidence)
            _finish(ax, quantity if column == "error" else f"{quantity}, relative", table)
    return figure


def _condition_numbers(plan: Plan, study: Study) -> Figure:
    figure, ((ax,),) = _panels("Figure 6. The condition number", 1, 1, 5.5)
    for k in plan.boundary_errors:
        printed = published_table(1)["non-grazing", k]["condition_number"]
        _draw_curve(ax, k, study.condition_numbers[k], printed)
    _finish(ax, "COND", table=1)
    return figure


def _draw_curve(ax: Axes, k: int, values: dict[int, float], printed: float | None) -> None:
    (line,) = ax.semilogy(list(values), list(values.values()), ".-", lw=1, label=f"k = {k}")
    if printed is not None:
        ax.semilogy(TABLE_DEGREE, printed, "o", ms=8, mfc="none", color=line.get_color())


def _finish(ax: Axes, quantity: str, table: int | None) -> None:
    if table is not None:
        ax.plot([], [], "o", ms=8, mfc="none", color="grey", label=f"published, Table {table}")
    ax.set(xlabel="p", ylabel=quantity)
    ax.grid(alpha=0.4)
    ax.legend(fontsize="x-small")


def _far_fields(plan: Plan) -> Figure:
    figure, (row,) = _panels(f"Figure 8. The far field at k = {plan.far_field}", 1, 2, 4.4)
    for ax, (incidence, wave) in zip(row, WAVES.items(), strict=True):
        theta = circle(wave, plan.angles)
        moduli = np.abs(_reference(incidence, plan.far_field).far_field(theta))
        ax.semilogy(theta - theta[0], moduli, lw=0.3)
        marks = {"shadow": [wave.radians]}
        if wave.direction[1] != 0:
            marks |= {"reflection": [-wave.radians], r"$\Gamma_\infty$": [0, math.pi]}
        for name, angles in marks.items():
            for t in (np.array(angles) - theta[0]) % (2 * math.pi):
                ax.axvline(t, color="grey", lw=0.6, ls=":", zorder=1)
                ax.text(t, 1.01, name, transform=ax.get_xaxis_transform(), ha="center", size=8)
        printed = published_table(2)[incidence, plan.far_field]["maximum"]
        ax.plot(math.pi, printed or np.nan, "o", mfc="none", label="published maximum, Table 2")
        ax.set(xlabel="t, anticlockwise from the source", ylabel="$|F_7(t)|$")
        ax.set_xticks(np.arange(5) * math.pi / 2, ["0", "π/2", "π", "3π/2", "2π"])
        ax.set_title(incidence, pad=16)
        ax.legend(fontsize="x-small", loc="lower right")
    return figure
