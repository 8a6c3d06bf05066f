"""The far field's error against the number of unknowns."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from .._solving.solution import Solution
from ._canvas import add_legend, new_axes, set_title
from ._checks import check_canvas, check_far_field, check_solution
from ._pattern import line_angle, whole_pattern


def convergence(
    solutions: Iterable[Solution],
    *,
    reference: Solution | None = None,
    ax: Axes | None = None,
    label: str | None = None,
    title: str | None = None,
) -> Axes:
    """Draws max|F − F_reference| / max|F_reference| against the number of unknowns.

    Args:
        solutions: Solutions of one problem, at several degrees or tolerances.
        reference: A better solution of that problem, by any method. None takes the last of
            `solutions`.
        ax: The axes to draw on. None makes a new figure.
        label: The curve's entry in a legend, as plain text.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> strip, wave = sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45)
        >>> solutions = [sw.solve(strip, wave, k=10, method=sw.Galerkin(p)) for p in range(1, 7)]
        >>> ax = sw.plot.convergence(solutions, reference=sw.solve(strip, wave, k=10, tol=1e-12))
        >>> ax.figure.savefig("convergence.png")
    """
    check_canvas(ax, label=label, title=title)
    if not isinstance(solutions, Iterable):
        raise TypeError(f"solutions must be a list of Solutions, not {reprlib.repr(solutions)}")
    listed = list(solutions)
    for index, solution in enumerate(listed):
        check_solution(solution, f"solutions[{index}]")
    if len(listed) < (2 if reference is None else 1):
        raise ValueError(f"solutions needs one to compare with the reference, and is {listed!r}")
    reference = listed.pop() if reference is None else reference
    check_solution(reference, "reference")
    check_far_field(reference)
    for index, solution in enumerate(listed):
        if _problem(solution) != _problem(reference):
            raise ValueError(
                f"solutions[{index}] = {solution!r} solves another problem than {reference!r}"
            )

    theta = whole_pattern(reference).angles + line_angle(reference)
    exact = reference.far_field(theta)
    errors = np.array([np.abs(solution.far_field(theta) - exact).max() for solution in listed])
    errors /= np.abs(exact).max() or 1.0

    ax = new_axes((6.0, 4.0)) if ax is None else ax
    unknowns = [solution.unknowns for solution in listed]
    # A logarithmic axis has no place for an error of zero.
    ax.semilogy(unknowns, np.maximum(errors, np.finfo(float).eps), "o-", label=label)
    ax.set(xlabel="unknowns", ylabel="far-field error, relative to max |F|")
    ax.grid(alpha=0.4)
    add_legend(ax, label)
    set_title(ax, title)
    return ax


def _problem(solution: Solution) -> tuple[object, ...]:
    return solution.geometry, solution.wave, solution.k
