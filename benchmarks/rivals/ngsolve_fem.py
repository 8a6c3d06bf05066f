"""High-order finite elements for a plane wave on soft strips, with NGSolve.

The scattered field is even in y, so only the upper half of the window is meshed, with u_s = -uⁱ on
the strips and ∂u_s/∂y = 0 between them. The mesh is refined geometrically at each tip, a perfectly
matched layer surrounds it, the unknowns inside each element are condensed away, and the rest are
found by a sparse symmetric factorisation.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import ngsolve as ng
import numpy as np
from netgen import meshing
from numpy.typing import NDArray

from five_strips import Rectangle

# Each refinement at a tip shrinks the elements there by this much.
_GRADING = 0.2


@dataclass(frozen=True)
class Settings:
    """How finely to discretise.

    Attributes:
        order: The polynomial degree.
        phase: k times the size of an element.
        refinements: The number of geometric refinements at each tip.
        absorption: The natural logarithm of what the layer takes from a wave that crosses it once.
        layer: Its thickness, in elements.
    """

    order: int
    phase: float
    refinements: int
    absorption: float
    layer: int


class Solution:
    """The field of exp(ik direction·x) in a window."""

    def __init__(
        self,
        intervals: Sequence[tuple[float, float]],
        k: float,
        direction: tuple[float, float],
        window: Rectangle,
        settings: Settings,
    ) -> None:
        ng.SetNumThreads(1)
        self._k, self._direction = k, direction
        size = min(settings.phase / k, window.top)
        thickness = settings.layer * size
        self._mesh = _mesh(intervals, window, size, thickness)
        self._mesh.RefineHP(settings.refinements, _GRADING)
        space = ng.H1(self._mesh, order=settings.order, complex=True, dirichlet="strip")
        self.unknowns: int = space.ndof

        # The imaginary part of each coordinate grows as the cube of the depth into the layer.
        strength = 3 * settings.absorption / (k * thickness**3)
        sx = 1 + 1j * strength * (_beyond(ng.x - window.right) + _beyond(window.left - ng.x)) ** 2
        sy = 1 + 1j * strength * _beyond(ng.y - window.top) ** 2
        u, v = space.TnT()
        du, dv = ng.grad(u), ng.grad(v)
        stretched = sy / sx * du[0] * dv[0] + sx / sy * du[1] * dv[1] - k**2 * sx * sy * u * v
        form = ng.BilinearForm(space, symmetric=True, condense=True)
        form += (du * dv - k**2 * u * v) * ng.dx("window")
        form += stretched * ng.dx("layer", bonus_intorder=2)
        form.Assemble()

        self._scattered = ng.GridFunction(space)
        incident = ng.exp(1j * k * direction[0] * ng.x)
        self._scattered.Set(-incident, definedon=self._mesh.Boundaries("strip"), dual=True)
        values = self._scattered.vec
        inverse = form.mat.Inverse(space.FreeDofs(coupling=True), inverse="sparsecholesky")
        values.data -= inverse * (form.mat * values).Evaluate()
        values.data += (form.harmonic_extension * values).Evaluate()

    def field(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.complex128]:
        incident = np.exp(1j * self._k * (self._direction[0] * x + self._direction[1] * y))
        return np.asarray(incident + self._scattered(self._mesh(x, np.abs(y))).ravel())


def _beyond(depth: Any) -> Any:
    return ng.IfPos(depth, depth, 0)


def _mesh(
    intervals: Sequence[tuple[float, float]], window: Rectangle, size: float, thickness: float
) -> Any:
    """Rectangles, with a vertex at each tip. They beat an unstructured mesh at equal accuracy."""
    tips = np.ravel(intervals)
    # Square cells about each tip, which touch no other, suit the refinement.
    core = min(size, float(np.diff(tips).min()) / 2)
    ends = [window.left - thickness, window.left, window.right, window.right + thickness]
    xs = _divide([*ends, *tips, *(tips - core), *(tips + core)], size)
    ys = _divide([0.0, core, window.top, window.top + thickness], size)
    x, y = np.meshgrid(xs, ys)
    vertex = np.arange(x.size, dtype=np.int32).reshape(x.shape)
    cells = np.stack([vertex[:-1, :-1], vertex[:-1, 1:], vertex[1:, 1:], vertex[1:, :-1]], axis=-1)
    inside = ((x >= window.left) & (x < window.right) & (y < window.top))[:-1, :-1]
    on_strip = np.searchsorted(tips, xs[:-1], side="right") % 2 == 1

    mesh = meshing.Mesh(dim=2)
    mesh.AddPoints(np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]))
    for name, dim, elements in (
        ("window", 2, cells[inside]),
        ("layer", 2, cells[~inside]),
        ("strip", 1, cells[0, on_strip, :2]),
    ):
        index = mesh.AddRegion(name, dim=dim)
        mesh.AddElements(dim=dim, index=index, data=np.ascontiguousarray(elements), base=0)
    for tip in np.searchsorted(xs, tips):
        mesh.AddSingularity(meshing.PointId(int(tip) + 1), 1)
    return ng.Mesh(mesh)


def _divide(breaks: Sequence[float], size: float) -> NDArray[np.float64]:
    """Grid lines at most `size` apart through `breaks`, of which coincident ones count once."""
    rounding = 1e-9
    pieces = [
        np.linspace(start, end, math.ceil((end - start) / size - rounding) + 1)[1:]
        for start, end in pairwise(sorted(breaks))
    ]
    return np.concatenate([[min(breaks)], *pieces])
