"""High-order finite elements for a plane wave on soft walls, with NGSolve.

The mesh is of rectangles, refined geometrically at each tip and corner. A perfectly matched layer
surrounds it, the unknowns inside each element are condensed away, and the rest are found by a
sparse symmetric factorisation. The wave that strips on y = 0 scatter is even in y, so for those
only the upper half is meshed, with ∂u_s/∂y = 0 between them.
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
        core: The size of the elements at a tip before they are refined, relative to the others.
    """

    order: int
    phase: float
    refinements: int
    absorption: float
    layer: int
    core: float = 1.0


# From (x, y) to a greater x or a greater y.
Wall = tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True)
class Window:
    """Where the field is wanted. With no `bottom`, the scattered wave is even in y."""

    left: float
    right: float
    top: float
    bottom: float | None = None
    # The diagonal of a solid rectangle, which is not meshed.
    solid: Wall | None = None


class Solution:
    """The field of exp(ik direction·x) in a window."""

    def __init__(
        self,
        walls: Sequence[Wall],
        k: float,
        direction: tuple[float, float],
        window: Window,
        settings: Settings,
    ) -> None:
        ng.SetNumThreads(1)
        self._k, self._direction, self._is_even = k, direction, window.bottom is None
        size = min(settings.phase / k, window.top)
        thickness = settings.layer * size
        self._mesh = _mesh(walls, window, size, settings.core * size, thickness)
        self._mesh.RefineHP(settings.refinements, _GRADING)
        space = ng.H1(self._mesh, order=settings.order, complex=True, dirichlet="wall")
        self.unknowns: int = space.ndof

        # The imaginary part of each coordinate grows as the cube of the depth into the layer.
        strength = 3 * settings.absorption / (k * thickness**3)
        sx = 1 + 1j * strength * _depth(ng.x, window.left, window.right) ** 2
        sy = 1 + 1j * strength * _depth(ng.y, window.bottom, window.top) ** 2
        u, v = space.TnT()
        du, dv = ng.grad(u), ng.grad(v)
        stretched = sy / sx * du[0] * dv[0] + sx / sy * du[1] * dv[1] - k**2 * sx * sy * u * v
        form = ng.BilinearForm(space, symmetric=True, condense=True)
        form += (du * dv - k**2 * u * v) * ng.dx("window")
        form += stretched * ng.dx("layer", bonus_intorder=2)
        form.Assemble()

        self._scattered = ng.GridFunction(space)
        incident = ng.exp(1j * k * (direction[0] * ng.x + direction[1] * ng.y))
        self._scattered.Set(-incident, definedon=self._mesh.Boundaries("wall"), dual=True)
        values = self._scattered.vec
        inverse = form.mat.Inverse(space.FreeDofs(coupling=True), inverse="sparsecholesky")
        values.data -= inverse * (form.mat * values).Evaluate()
        values.data += (form.harmonic_extension * values).Evaluate()

    def field(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.complex128]:
        incident = np.exp(1j * self._k * (self._direction[0] * x + self._direction[1] * y))
        points = self._mesh(x, np.abs(y) if self._is_even else y)
        return np.asarray(incident + self._scattered(points).ravel())


def _depth(coordinate: Any, low: float | None, high: float) -> Any:
    above = ng.IfPos(coordinate - high, coordinate - high, 0)
    return above if low is None else above + ng.IfPos(low - coordinate, low - coordinate, 0)


def _mesh(walls: Sequence[Wall], window: Window, size: float, core: float, thickness: float) -> Any:
    """Rectangles, with a vertex at each tip. They beat an unstructured mesh at equal accuracy."""
    tips = np.unique(np.reshape(walls, (-1, 2)), axis=0)
    tip_xs, tip_ys = np.unique(tips[:, 0]), np.unique(tips[:, 1])
    # Square cells about each tip, which touch no other, suit the refinement.
    core = min(core, *np.diff(tip_xs) / 2, *np.diff(tip_ys) / 2)
    sides = [window.left - thickness, window.left, window.right, window.right + thickness]
    xs = _divide([*sides, *tip_xs, *(tip_xs - core), *(tip_xs + core)], size)
    below = (
        [] if window.bottom is None else [window.bottom - thickness, window.bottom, *tip_ys - core]
    )
    ys = _divide([*below, *tip_ys, *(tip_ys + core), window.top, window.top + thickness], size)
    x, y = np.meshgrid(xs, ys)
    vertex = np.arange(x.size, dtype=np.int32).reshape(x.shape)
    cells = np.stack([vertex[:-1, :-1], vertex[:-1, 1:], vertex[1:, 1:], vertex[1:, :-1]], axis=-1)
    inside = (
        (x >= window.left) & (x < window.right) & (y >= (window.bottom or 0)) & (y < window.top)
    )

    is_layer = ~inside

    def place(point: Sequence[float]) -> tuple[int, int]:
        return int(np.abs(ys - point[1]).argmin()), int(np.abs(xs - point[0]).argmin())

    if window.solid is not None:
        (bottom, left), (top, right) = map(place, window.solid)
        inside[bottom:top, left:right] = False
    edges: list[tuple[int, int]] = []
    for start, end in walls:
        (bottom, left), (top, right) = place(start), place(end)
        edges += pairwise(vertex[bottom : top + 1, left : right + 1].ravel())

    mesh = meshing.Mesh(dim=2)
    mesh.AddPoints(np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]))
    for name, dim, elements in (
        ("window", 2, cells[inside[:-1, :-1]]),
        ("layer", 2, cells[is_layer[:-1, :-1]]),
        ("wall", 1, np.array(edges)),
    ):
        index = mesh.AddRegion(name, dim=dim)
        mesh.AddElements(dim=dim, index=index, data=np.ascontiguousarray(elements), base=0)
    for tip in tips:
        mesh.AddSingularity(meshing.PointId(int(vertex[place(tip)]) + 1), 1)
    return ng.Mesh(mesh)


def _divide(breaks: Sequence[float], size: float) -> NDArray[np.float64]:
    """Grid lines at most `size` apart through `breaks`, of which coincident ones count once."""
    rounding = 1e-9
    pieces = [
        np.linspace(start, end, math.ceil((end - start) / size - rounding) + 1)[1:]
        for start, end in pairwise(sorted(breaks))
    ]
    return np.concatenate([[min(breaks)], *pieces])
