"""The root mean square of the field over random seas, where a frequency is dear.

Each frequency costs a factorisation, so it gets many directions, and all the seas share both: a sea
is only a set of weights. The frequencies are the first coordinate of a lattice, which doubles at
the points where its error is too large. The second turns the directions.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.lattice import lattice_points, weighted_mean
from .._base.progress import counting
from .._base.tasks import run_tasks
from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, fixed_at
from .._problem.dependence import Frequency
from .._problem.methods import Method, Panels
from .._problem.units import period_of, wavenumber
from .._problem.waves import PlaneWave
from .._solving.solver import Solver
from ._sea import Spectrum
from ._sector import Sector

# Two standard errors.
ACCURACY = 0.01
# The estimate is noisy too, so in a map this share of the points may have twice as much.
_STRAGGLERS = 0.03

# For one sea. Several get more, as far as they differ.
_FEWEST_FREQUENCIES = 32
_DIRECTIONS = 32
_MOST_DIRECTIONS = 256
_MOST_FREQUENCIES = 1024
# For up to so many points, twice the directions cost little beside a factorisation.
_FEW_POINTS = 2000
# Frequencies are drawn as this power of the spectrum, and directions as this of the spreading. In
# a shadow the tails are all that arrives.
_FREQUENCY_POWER = 0.8
_DIRECTION_POWER = 0.5
_CELLS = 4096
# With Panels the shortest waves would take most of the time. So this share of the energy, with its
# own spreading, is solved for at longer ones: down to this share of the k at which it begins.
_TAIL = 0.015
_TAIL_FOLDED_TO = 0.7
_NEGLIGIBLE_SHARE = 1e-5
# These bound the memory: values for each sea and point, and points.
_VALUES_AT_ONCE = 2**21
_POINTS_AT_ONCE = 2**16


class _Node(NamedTuple):
    """One frequency, with a weight for each sea."""

    k: float
    geometry: AnyGeometry
    weights: Reals
    true_k: float
    turn: float


def tail_start(seas: Sequence[Spectrum]) -> float:
    """The highest wavenumber for which `Panels` will have to solve."""
    return max(float(_wavenumbers(sea)[1]) for sea in seas)


class SceneAverage:
    """K_d by (sea, point) as a function. If materials depend on frequency, there is one depth.

    Attributes:
        error: Two standard errors of the worst value so far, if that has not settled.
        shortfall: One of the solver's own warnings, if it had any.
    """

    def __init__(
        self,
        geometry: AnyGeometry,
        method: Method,
        seas: Sequence[Spectrum],
        sectors: Sequence[Sector],
    ) -> None:
        self._geometry, self._method, self._seas = geometry, method, seas
        self._tail_start = tail_start(seas) if isinstance(method, Panels) else math.inf
        lowest, _, highest = np.transpose([_wavenumbers(sea) for sea in seas])
        self._wavenumbers = np.geomspace(lowest.min(), highest.max(), _CELLS + 1)
        middles = np.sqrt(self._wavenumbers[1:] * self._wavenumbers[:-1])
        densities = np.array([_per_wavenumber(sea, middles) for sea in seas])
        drawn = densities**_FREQUENCY_POWER * np.diff(self._wavenumbers)
        self._scales = drawn.sum(axis=1)
        self._shares = np.r_[0, np.cumsum((drawn / self._scales[:, None]).max(axis=0))]
        self._fewest = 2 ** round(math.log2(_FEWEST_FREQUENCIES * self._shares[-1]))

        # No cell of directions lies across an infinite wall.
        bounds = [(s.start + width) % math.tau for s in sectors for width in (0, s.width)]
        self._angles = np.unique(np.r_[np.linspace(0, math.tau, _CELLS // 2 + 1), bounds])
        self._middles = (self._angles[1:] + self._angles[:-1]) / 2
        self._reach = np.diff(self._angles) * [
            (self._middles - sector.start) % math.tau < sector.width for sector in sectors
        ]
        self.error = 0.0
        self.shortfall: str | None = None

    def __call__(self, x: Reals, y: Reals) -> Reals:
        size = max(min(_VALUES_AT_ONCE // len(self._seas), _POINTS_AT_ONCE), 1)
        blocks = [slice(first, first + size) for first in range(0, x.size, size)]
        return np.concatenate([self._converge(x[block], y[block]) for block in blocks], axis=1)

    def _converge(self, x: Reals, y: Reals) -> Reals:
        values, active = np.empty((len(self._seas), x.size)), np.arange(x.size)
        nodes: list[_Node] = []
        energies = np.empty((0, *values.shape), np.float32)
        is_dear = isinstance(self._method, Panels)
        directions = (
            _DIRECTIONS * (2 if x.size <= _FEW_POINTS else 1) if is_dear else _DIRECTIONS // 2
        )
        while True:
            added = self._nodes(range(len(nodes), 2 * len(nodes) or self._fewest))
            more = self._energies_at(added, directions, x[active], y[active])
            nodes, energies = nodes + added, np.concatenate([energies, more])
            errors = np.zeros(active.size)
            for sea, weights in enumerate(np.transpose([node.weights for node in nodes])):
                mean, noise = weighted_mean(weights, energies[:, sea])
                values[sea, active] = np.sqrt(mean)
                errors = np.maximum(errors, np.sqrt(mean + 2 * noise) - np.sqrt(mean))
            unfinished = ~(errors <= ACCURACY)
            if unfinished.sum() <= _STRAGGLERS * x.size and errors.max() <= 2 * ACCURACY:
                return values
            if len(nodes) >= _MOST_FREQUENCIES * (1 if is_dear else 8):
                self.error = float(np.maximum(self.error, errors.max()))
                return values
            active, energies = active[unfinished], energies[..., unfinished]

    def _nodes(self, indices: range) -> list[_Node]:
        places, turns = lattice_points(indices)
        drawn = np.interp(places * self._shares[-1], self._shares, self._wavenumbers)
        densities = np.array([_per_wavenumber(sea, drawn) for sea in self._seas])
        likeliest = (densities**_FREQUENCY_POWER / self._scales[:, None]).max(axis=0)
        weights = densities / np.maximum(likeliest, np.finfo(float).tiny)
        nodes = []
        for true_k, turn, own in zip(drawn.tolist(), turns.tolist(), weights.T, strict=True):
            k, start = true_k, self._tail_start
            if k > start:
                k = start * (_TAIL_FOLDED_TO + (1 - _TAIL_FOLDED_TO) * start / k)
            frequency = Frequency(k, "period", float(period_of(k, self._seas[0].depth)))
            nodes.append(_Node(k, fixed_at(self._geometry, frequency), own, true_k, turn))
        return nodes

    def _energies_at(
        self, nodes: list[_Node], directions: int, x: Reals, y: Reals
    ) -> NDArray[np.float32]:
        energies = np.empty((len(nodes), len(self._seas), x.size), np.float32)
        with counting(len(nodes), "frequencies") as count:

            def receive(index: int, values: Reals) -> None:
                energies[index] = values
                count()

            def describe(index: int) -> str:
                period = period_of(nodes[index].k, self._seas[0].depth)
                return f"the part of the sea with a period of {period:.3g} s"

            task = partial(self._energies, nodes, directions, x, y)
            # The highest frequency is the costliest, and the likeliest to be refused.
            order = sorted(range(len(nodes)), key=lambda index: -nodes[index].k)
            run_tasks(task, order, receive, describe=describe)
        return energies

    def _energies(
        self, nodes: list[_Node], directions: int, x: Reals, y: Reals, index: int
    ) -> Reals:
        """The mean of |u|² over each sea's directions."""
        node = nodes[index]
        shares = self._reach * [
            sea._directions(1 / period_of(node.true_k, sea.depth), self._middles)
            for sea in self._seas
        ]
        # A sea may have nothing at this frequency, and then its weight is zero.
        shares = _normalised(np.where(shares.any(axis=1, keepdims=True), shares, self._reach))
        widths = np.diff(self._angles)
        drawn = _normalised((shares / widths) ** _DIRECTION_POWER * widths).max(axis=0)
        cumulative = np.r_[0, np.cumsum(drawn)]
        count = min(round(directions * cumulative[-1]), _MOST_DIRECTIONS)
        places = (np.arange(count) + node.turn) / count * cumulative[-1]
        cells = np.searchsorted(cumulative, places) - 1
        angles = self._angles[cells] + widths[cells] * (places - cumulative[cells]) / drawn[cells]
        solver = Solver(node.geometry, k=node.k, method=self._method)
        u, shortfall = solver._fields([PlaneWave(radians=a) for a in angles.tolist()], x, y)
        self.shortfall = shortfall or self.shortfall
        # Not a matrix product, which BLAS would give threads of its own.
        weights = _normalised(shares[:, cells] / drawn[cells])
        return np.asarray(np.einsum("sw,wp->sp", weights, u.real**2 + u.imag**2))


def _normalised(rows: Reals) -> Reals:
    return np.asarray(rows / np.maximum(rows.sum(axis=1, keepdims=True), np.finfo(float).tiny))


def _wavenumbers(sea: Spectrum) -> Reals:
    """Where its energy begins, where its tail does, and where that ends."""
    above = np.array([1 - _NEGLIGIBLE_SHARE, _TAIL, _NEGLIGIBLE_SHARE])
    return np.asarray(wavenumber(period=1 / sea._quantile(above, 1 - above), depth=sea.depth))


def _per_wavenumber(sea: Spectrum, k: Reals) -> Reals:
    """The share of its energy in a unit of k."""
    step = 1e-5 * k
    below, at, above = (1 / period_of(k + n * step, sea.depth) for n in (-1, 0, 1))
    return np.asarray(sea._density(at) * (above - below) / (2 * step))
