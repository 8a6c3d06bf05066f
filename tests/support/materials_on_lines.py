"""What the tests of gratings and of imperfect strips share."""

import re

import numpy as np

import screenwave as sw
from accuracy_tools import recorded_warnings

MATERIALS = {
    "resistive": sw.Sheet(conductance=1.5 + 0.4j),
    "plasmonic": sw.Sheet(conductance=0.1 - 3j),
    "porous": sw.Sheet(permeability=0.4 + 0.2j),
    "limp": sw.Sheet(permeability=0.02 - 0.6j),
    "lined": sw.Impedance(admittance=0.4 - 0.3j),
    "matched": sw.Impedance(admittance=1),
    "two-valued": sw.Sheet(conductance=0.7 - 1j, permeability=1.2 + 0.5j),
}


def complexes(pairs):
    return np.array(pairs) @ [1, 1j]


def admittances(boundary):
    """Those that the even and the odd part of the field see."""
    if isinstance(boundary, str):
        return (np.inf, np.inf) if boundary == "soft" else (0, 0)
    if isinstance(boundary, sw.Impedance):
        return boundary.admittance, boundary.admittance
    odd = boundary.permeability
    return boundary.conductance / 2, np.inf if np.isinf(odd) else 2 * odd


def whole_wall(boundary, sine):
    """The reflection and transmission of a wall with no openings."""
    even, odd = (-1 if np.isinf(b) else (sine - b) / (sine + b) for b in admittances(boundary))
    return (even + odd) / 2, (even - odd) / 2


def random_material(rng, decades):
    def value():
        angle = rng.choice([-np.pi / 2, np.pi / 2, *rng.uniform(-np.pi / 2, np.pi / 2, 4)])
        size = 10 ** (rng.uniform(-decades, decades) * rng.choice([0.3, 1]))
        return size * complex(0 if abs(angle) == np.pi / 2 else np.cos(angle), np.sin(angle))

    style = rng.integers(4)
    if style == 0:
        return sw.Impedance(admittance=value())
    names = [["conductance"], ["permeability"], ["conductance", "permeability"]][style - 1]
    return sw.Sheet(**{name: value() for name in names})


def condition_residual(solution, boundary, x, to_tip):
    """How far the field on the strips is from ∂u/∂n + ikbu = 0 in each parity, as an error of u."""
    k, sides = solution.k, np.array([[0.0], [-1e-300]])
    u, slope = solution.field(x, sides), solution.gradient(x, sides)[1] / k
    parts = (u[0] + u[1], slope[0] - slope[1]), (u[0] - u[1], slope[0] + slope[1])
    residuals = [
        value if np.isinf(b) else (outward + 1j * b * value) / (abs(b) + 1 + 1 / (k * to_tip))
        for (value, outward), b in zip(parts, admittances(boundary), strict=True)
    ]
    return np.abs(residuals).max(axis=0) / 2


def solved_with_stated_error(geometry, wave, **keywords):
    """The solution, and the error that its warning states, if there is one."""
    with recorded_warnings() as caught:
        solution = sw.solve(geometry, wave, **keywords)
    if not caught:
        return solution, None
    (warning,) = caught
    return solution, float(re.search(r"error reached is about ([^,]+),", str(warning.message))[1])
