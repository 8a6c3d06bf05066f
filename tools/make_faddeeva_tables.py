"""Make the tables behind the Faddeeva function, and the values that test it."""

from typing import Any

import mpmath as mp
from cpp_tables import array, write_header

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


def table(kind: str, name: str, entries: list[str]) -> str:
    return f"constexpr std::array<{kind}, {len(entries)}> {name}{{{{{', '.join(entries)}}}}};\n"


def gauss_rule(count: int, family: str) -> list[tuple[Any, Any]]:
    nodes, weights = mp.gauss_quadrature(count, family)
    return sorted(zip(nodes, weights, strict=True))


def tables() -> str:
    series = [
        f"{{.scale = {float(scale)!r}, .terms = {len(values)}, .coefficients = {braces(values)}}}"
        for scale, values in map(rational_series, RATIONAL_TERMS)
    ]
    hermite = []
    for pairs in range(1, MOST_HERMITE_PAIRS + 1):
        positive = gauss_rule(2 * pairs, "hermite")[pairs:]
        squares, weights = [x * x for x, _ in positive], [weight for _, weight in positive]
        hermite.append(f"{{.squares = {braces(squares)}, .weights = {braces(weights)}}}")
    laguerre = gauss_rule(LAGUERRE_NODES, "laguerre")
    return f"""struct RationalSeries {{
    double scale;
    std::size_t terms;
    std::array<double, {max(RATIONAL_TERMS)}> coefficients;
}};

/// Shortest first.
{table("RationalSeries", "faddeeva_series", series)}
/// The squares of the positive nodes of a Gauss-Hermite rule, and their weights.
struct HermitePairs {{
    std::array<double, {MOST_HERMITE_PAIRS}> squares;
    std::array<double, {MOST_HERMITE_PAIRS}> weights;
}};

/// Entry n has n + 1 pairs of nodes.
{table("HermitePairs", "hermite_pairs", hermite)}
{array("laguerre_nodes", [x for x, _ in laguerre])}
{array("laguerre_weights", [weight for _, weight in laguerre])}"""


def test_values() -> str:
    rows = []
    for modulus in (0, 1e-12, 1e-3, 0.3, 1, 1.7, 2.5, 3.3, 4.2, 5, 6, 7.5, 10, 30, 1e3, 1e8, 1e18):
        for turn in (0, 1e-4, 0.02, 0.25, 0.5, 0.7, 0.95, 1) if modulus else (0,):
            z = complex(modulus * mp.expjpi(turn))
            w = faddeeva(mp.mpc(z))
            rows.append(braces([z.real, z.imag, w.real, w.imag]))
    return table("std::array<double, 4>", "faddeeva_values", rows)


if __name__ == "__main__":
    mp.mp.dps = 80
    write_header(
        "cpp/src/special/faddeeva_tables.hpp",
        "Rational series for the Faddeeva function, and Gauss rules for where it is smooth.",
        "screenwave::detail",
        tables(),
    )
    write_header(
        "cpp/tests/special/faddeeva_values.hpp",
        "Re z, Im z, Re w(z) and Im w(z), from mpmath.",
        "reference",
        test_values(),
    )
