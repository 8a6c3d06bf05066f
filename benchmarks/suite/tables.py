"""Markdown tables that also read well in a terminal, and the figures in their cells."""

from __future__ import annotations

from collections.abc import Sequence


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def number(value: float) -> str:
    """Three digits, with no exponent."""
    return f"{float(f'{value:.3g}'):,.10g}"


def power(value: float) -> str:
    """A tolerance or a wavenumber, as 160 or 1e6 or 1e-8."""
    if 0.1 <= value < 1e5:
        return f"{value:g}"
    mantissa, exponent = f"{value:.0e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{number(seconds / size)} {unit}"
    return f"{number(seconds * 1e9)} ns"


def at_most(value: float, target: float, unit: str = "") -> list[str]:
    """The cells for a measured value, its target and the verdict."""
    return _judged(value, "≤", target, unit, value <= target)


def at_least(value: float, target: float) -> list[str]:
    return _judged(value, "≥", target, "", value >= target)


def verdict(met: bool) -> str:
    return "pass" if met else "MISS"


def _judged(value: float, sign: str, target: float, unit: str, met: bool) -> list[str]:
    return [f"{number(value)} {unit}".strip(), f"{sign} {target:g} {unit}".strip(), verdict(met)]
