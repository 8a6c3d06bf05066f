"""Writes the tables of the Faddeeva function, and mpmath's values to test them against.

Run from the project's root: python tools/faddeeva_tables.py
"""

from pathlib import Path
from typing import Any

import mpmath as mp

ROOT = Path(__file__).resolve().parent.parent
NOTICE = "// Written by tools/faddeeva_tables.py."
RATIONAL_TERMS = (16, 24, 32, 40)
MOST_HERMITE_PAIRS = 8
LAGUERRE_NODES = 8


def faddeeva(z: Any) -> Any:
    return mp.exp(-z * z) * mp.erfc(-1j * z)


def rational_series(terms: int) -> tuple[Any, list[Any]]:
    """The scale L, and the Fourier coefficients of (L² + t²) exp(-t²) with t = L tan(angle/2)."""
    scale = mp.mpf(float(mp.sqrt(terms / mp.sqrt(2))))
    samples = 8 * terms
    angles = [mp.pi * (n + 0.5) / samples for n in range(samples)]
    squares = [(scale * mp.tan(angle / 2)) ** 2 for angle in angles]
    values = [(scale**2 + square) * mp.exp(-square) for square in squares]
    return scale, [
        mp.fdot(values, [mp.cos(order * angle) for angle in angles]) / samples
        for order in range(1, terms + 1)
    ]


def braces(values: list[Any]) -> str:
    return "{" + ", ".join(repr(float(value)) for value in values) + "}"


def gauss_rule(count: int, family: str) -> list[tuple[Any, Any]]:
    nodes, weights = mp.gauss_quadrature(count, family)
    return sorted(zip(nodes, weights, strict=True))


def tables() -> str:
    series = ", ".join(
        f"{{.scale = {float(scale)!r}, .terms = {len(values)}, .coefficients = {braces(values)}}}"
        for scale, values in map(rational_series, RATIONAL_TERMS)
    )
    hermite = []
    for pairs in range(1, MOST_HERMITE_PAIRS + 1):
        positive = gauss_rule(2 * pairs, "hermite")[pairs:]
        squares, weights = [x * x for x, _ in positive], [weight for _, weight in positive]
        hermite.append(f"{{.squares = {braces(squares)}, .weights = {braces(weights)}}}")
    laguerre = gauss_rule(LAGUERRE_NODES, "laguerre")
    return f"""{NOTICE}
#pragma once

#include <array>
#include <cstddef>

namespace screenwave::detail {{

struct RationalSeries {{
    double scale;
    std::size_t terms;
    std::array<double, {max(RATIONAL_TERMS)}> coefficients;
}};

/// Shortest first.
inline constexpr std::array<RationalSeries, {len(RATIONAL_TERMS)}> faddeeva_series{{{{{series}}}}};

/// The squares of the positive nodes of a Gauss-Hermite rule, and their weights.
struct HermitePairs {{
    std::array<double, {MOST_HERMITE_PAIRS}> squares;
    std::array<double, {MOST_HERMITE_PAIRS}> weights;
}};

/// Entry n has n + 1 pairs of nodes.
inline constexpr std::array<HermitePairs, {MOST_HERMITE_PAIRS}> hermite_pairs{{{{{", ".join(hermite)}}}}};

inline constexpr std::array laguerre_nodes{braces([x for x, _ in laguerre])};
inline constexpr std::array laguerre_weights{braces([weight for _, weight in laguerre])};

}}  // namespace screenwave::detail
"""


def test_values() -> str:
    rows = []
    for modulus in (0, 1e-12, 1e-3, 0.3, 1, 1.7, 2.5, 3.3, 4.2, 5, 6, 7.5, 10, 30, 1e3, 1e8, 1e18):
        for turn in (0, 1e-4, 0.02, 0.25, 0.5, 0.7, 0.95, 1) if modulus else (0,):
            z = complex(modulus * mp.expjpi(turn))
            w = faddeeva(mp.mpc(z))
            rows.append(braces([z.real, z.imag, w.real, w.imag]))
    return f"""{NOTICE}
#pragma once

#include <array>

/// Re z, Im z, Re w(z), Im w(z), from mpmath.
inline constexpr std::array<std::array<double, 4>, {len(rows)}> faddeeva_values{{{{{", ".join(rows)}}}}};
"""


if __name__ == "__main__":
    mp.mp.dps = 80
    (ROOT / "cpp/src/special/faddeeva_tables.hpp").write_text(tables())
    (ROOT / "cpp/tests/faddeeva_values.hpp").write_text(test_values())
