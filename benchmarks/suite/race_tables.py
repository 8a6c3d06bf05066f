"""The races in figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .races import Run
from .tables import duration, number, power, table

Curves = Mapping[str, Sequence[Run]]

_WAVENUMBERS = (10, 100, 1e4, 1e8)
_STRIP_COUNTS = (1, 10, 100, 10_000)
_ERRORS = (1e-2, 1e-4, 1e-6, 1e-9, 1e-12)
_SHARES = (1e-2, 1e-3, 1e-6, 1e-12)
_ABSENT = "—"


def against_k(curves: Curves) -> str:
    return _by_size(curves, {k: f"k = {power(k)}" for k in _WAVENUMBERS}, "highest k")


def against_strips(curves: Curves) -> str:
    labels = {float(n): f"{n:,} strips" if n > 1 else "1 strip" for n in _STRIP_COUNTS}
    return _by_size(curves, labels, "most strips")


def against_error(curves: Curves) -> str:
    rows = [
        [name, *(_fastest([run for run in runs if run["error"] <= error]) for error in _ERRORS)]
        for name, runs in curves.items()
        if runs
    ]
    return table(["", *(f"error {power(error)}" for error in _ERRORS)], rows)


def grating_against_error(curves: Curves) -> str:
    rows = []
    for period in sorted({run["size"] for runs in curves.values() for run in runs}):
        for name, every in curves.items():
            runs = [run for run in every if run["size"] == period]
            times = [_fastest([run for run in runs if run["error"] <= error]) for error in _SHARES]
            rows.append([f"{period:g}", name, *times, power(min(run["error"] for run in runs))])
    header = ["period", "", *(f"error {power(error)}" for error in _SHARES), "least error"]
    return table(header, rows)


def _by_size(curves: Curves, labels: Mapping[float, str], furthest: str) -> str:
    rows = []
    for name, runs in curves.items():
        cells = [_fastest([run for run in runs if run["size"] == size]) for size in labels]
        rows.append([name, *cells, _furthest(runs[-1]) if runs else _ABSENT])
    return table(["", *labels.values(), furthest], rows)


def _fastest(runs: Sequence[Run]) -> str:
    return duration(min(run["seconds"] for run in runs)) if runs else _ABSENT


def _furthest(run: Run) -> str:
    size = number(run["size"]) if run["size"] < 1e5 else power(run["size"])
    return f"{size}, in {duration(run['seconds'])}"
