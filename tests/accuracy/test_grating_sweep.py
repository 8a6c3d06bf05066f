"""`tol` holds for gratings: on seeded random problems it is met, or a warning says that it is not.

Besides a far tighter solve there is a judge that needs none. Close to the line the field is built
from a few cells, and must obey the boundary condition and equal the sum of the orders, which is
periodic and radiates. Only the true solution does both.
SCREENWAVE_SWEEP sets the number of problems.
"""

import os
from functools import cache

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import rounding_floor
from materials_on_lines import (
    admittances,
    condition_residual,
    random_material,
    solved_with_stated_error,
)
from tolerance_sweeps import Problem

SEEDS = range(int(os.environ.get("SCREENWAVE_SWEEP", "200")))
K = 2 * np.pi


def random_cosine(rng, period):
    """Anywhere, near grazing, or on or near an anomaly."""
    style = rng.integers(4)
    order = rng.integers(0, 1 + int(2 * period))
    if style == 0 and order > 0:
        return 1 - order / period + rng.choice([0, 1, -1]) * 10 ** rng.uniform(-9, -1) / period
    return np.cos(10 ** rng.uniform(-6, -1) if style == 1 else rng.uniform(0, np.pi))


def random_problem(seed):
    rng = np.random.default_rng([1902, seed])
    count = rng.integers(5, 15) if seed % 9 == 8 else rng.integers(1, 4)
    period = 10 ** rng.uniform(-3, 6 if seed % 4 == 3 else 2)
    lengths = 10 ** rng.uniform(-3, 0, 2 * count)
    ends = period * (np.cumsum(lengths) / lengths.sum() - rng.uniform(0, 2))
    boundary = random_material(rng, 4) if seed % 2 else ["soft", "hard"][seed % 4 // 2]
    period = float(period)
    cosine = np.clip(random_cosine(rng, period), -1, 1)
    direction = rng.choice([-1, 1], 2) * [cosine, np.sqrt((1 - cosine) * (1 + cosine))]
    grating = sw.Grating(ends.reshape(-1, 2), period, boundary)
    return Problem(grating, sw.PlaneWave(direction=direction), K, 10.0 ** -int(rng.integers(3, 12)))


@cache
def solved(seed):
    problem = random_problem(seed)
    return solved_with_stated_error(problem.geometry, problem.wave, k=K, tol=problem.tol)


def sum_of_orders(solution, x, height):
    """The total field on the lit side and on the other, at this distance from the line."""
    period, (cosine, sine) = solution.geometry.period, solution.wave.direction
    reach = int(period * (2 + 40 / (K * height))) + 2
    orders = solution.order(np.arange(-reach, reach + 1))
    xi = cosine + orders.index / period
    square = (sine**2 - orders.index / period * (cosine + xi)) * (abs(abs(xi) - 1) > 1e-15)
    gamma = np.where(orders.index == 0, abs(sine), np.sqrt(square + 0j))
    waves = np.exp(1j * K * (np.outer(x, xi) + gamma * height))
    incident = np.exp(1j * K * (x * cosine - abs(sine) * height))
    return incident + waves @ orders.reflection, waves @ orders.transmission


@pytest.mark.parametrize("seed", SEEDS)
def test_no_problem_misses_tol_silently(seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    grating, wave, period = problem.geometry, problem.wave, problem.geometry.period
    solution, stated = solved(seed)
    tol = problem.tol if stated is None else 3 * stated
    exact, judges_error = solved_with_stated_error(grating, wave, k=K, tol=1e-13)
    tol += judges_error or 0
    sizes = [abs(b) for b in admittances(grating.boundary) if b.imag < -10 * b.real]
    floor = rounding_floor(K * np.hypot(1, max(sizes, default=0)), 6 * period)

    grazing = np.round(period * (np.array([[1], [-1]]) - wave.direction[0])) + np.arange(-1, 2)
    index = np.concatenate(
        [grazing.ravel(), np.arange(-3, 4), rng.integers(-3, 4, 5) * int(period)]
    )
    ours, theirs = solution.order(index), exact.order(index)
    for name in ("reflection", "transmission", "reflectance", "transmittance"):
        assert np.abs(getattr(ours, name) - getattr(theirs, name)).max() <= tol + floor, problem

    ends = np.ravel(grating.intervals)
    # Far from the line, a point costs as many terms as there are orders.
    highest = 3 * period if period < 1e4 else np.sqrt(period) / 3
    heights = highest * 10 ** rng.uniform(-6, 0, 12)
    x = np.concatenate([ends[:4], period * rng.uniform(-3, 3, 12)])
    y = np.concatenate([np.zeros(ends[:4].size), heights * rng.choice([-1, 1], 12)])
    assert np.abs(solution.field(x, y) - exact.field(x, y)).max() <= tol + floor, problem

    starts, widths = ends[::2], np.diff(ends)[::2]
    fractions = rng.uniform(0.02, 0.98, starts.size)
    to_tip = widths * np.minimum(fractions, 1 - fractions)
    on_strips = starts + fractions * widths + period * rng.integers(-2, 3)
    assert condition_residual(solution, grating.boundary, on_strips, to_tip).max() <= tol + floor

    if period < 300:
        x, height = period * rng.uniform(-2, 2, 6), min(period / 40, np.sqrt(period) / 4)
        lit = height * (1 if wave.direction[1] <= 0 else -1)
        near = solution.field(x, np.array([[lit], [-lit]]))
        assert np.abs(near - sum_of_orders(exact, x, height)).max() <= tol + 3 * floor + 1e-12, (
            problem
        )
        orders = solution.orders
        total = orders.reflectance.sum() + orders.transmittance.sum() + orders.absorptance
        assert total == pytest.approx(1, abs=tol + floor), problem


def test_fewer_than_one_problem_in_ten_warns():
    assert sum(solved(seed)[1] is not None for seed in SEEDS) < len(SEEDS) / 10
