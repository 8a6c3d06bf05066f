"""The two tables, with each published value beside ours, and notes on where they differ."""

from __future__ import annotations

import csv
import math
from pathlib import Path
from typing import Any

from .._files.atomic import atomic_path
from .published import published_table
from .setup import FIVE_STRIPS, TABLE_DEGREE, WAVES
from .study import Errors, Plan, Study

# A column `name` holds our value, and `name_published` the paper's. A blank is None.
Row = dict[str, Any]

AGREEMENT = 0.05
# Orders and relative errors follow from these, and times depend on the machine.
_COMPARED = {
    "error": "the error",
    "condition_number": "the condition number",
    "maximum": "the largest |F7|",
}


def table1(plan: Plan, study: Study) -> list[Row]:
    length = sum(end - start for start, end in FIVE_STRIPS.intervals)
    ours = {
        (incidence, k): {
            "unknowns_per_wavelength": study.unknowns * 2 * math.pi / (k * length),
            **_error_columns(study.boundary, incidence, k),
            "condition_number": study.condition_numbers[k][TABLE_DEGREE],
            "relative_time": study.seconds[incidence, k] / study.seconds[incidence, plan.table1[0]],
        }
        for incidence in WAVES
        for k in plan.table1
    }
    return _beside_published(1, ours)


def table2(plan: Plan, study: Study) -> list[Row]:
    ours = {
        (incidence, k): {
            **_error_columns(study.far_field, incidence, k),
            "maximum": study.far_field[incidence, k].size,
            "forward_peak": study.forward_peak[incidence, k],
        }
        for incidence in WAVES
        for k in plan.table2
    }
    return _beside_published(2, ours)


def _error_columns(errors: dict[tuple[str, int], Errors], incidence: str, k: int) -> Row:
    here, doubled = errors[incidence, k], errors.get((incidence, 2 * k))
    error = here.by_degree[TABLE_DEGREE]
    return {
        "error": error,
        "order": None if doubled is None else math.log2(doubled.by_degree[TABLE_DEGREE] / error),
        "relative_error": error / here.size,
    }


def _beside_published(number: int, ours: dict[tuple[str, int], Row]) -> list[Row]:
    published = published_table(number)
    rows = []
    for (incidence, k), values in ours.items():
        row: Row = {"incidence": incidence, "k": k}
        for name, value in values.items():
            row[name] = value
            if name in published[incidence, k]:
                row[f"{name}_published"] = published[incidence, k][name]
        rows.append(row)
    return rows


def _departure(row: Row, name: str) -> float:
    return float(abs(row[name] / row[f"{name}_published"] - 1))


def _differences(row: Row) -> list[str]:
    return [name for name in _COMPARED if name in row and _departure(row, name) > AGREEMENT]


def notes(number: int, rows: list[Row]) -> list[str]:
    """How many rows agree with the paper, and what is known of each that does not."""
    agreeing = sum(not _differences(row) for row in rows)
    found = [f"Table {number}: {agreeing} of {len(rows)} rows agree within {AGREEMENT:.0%}."]
    for row in rows:
        place = f"Table {number}, {row['incidence']}, k = {row['k']}"
        for name in _differences(row):
            found.append(
                f"{place}: {_COMPARED[name]} is {row[name]:.2e}, and the paper prints "
                f"{row[f'{name}_published']:.2e}.{_reference_note(row) if name == 'error' else ''}"
            )
        if "forward_peak" in row and row["maximum"] < (1 - AGREEMENT) * row["forward_peak"]:
            found.append(
                f"{place}: the paper's angles straddle the forward peak, so their largest |F7| is "
                f"{row['maximum']:.2e} where the peak is {row['forward_peak']:.2e}."
            )
    return found


def _reference_note(row: Row) -> str:
    """Whether the degree-7 solutions agree, which the paper shows only through a ratio."""
    ours = row["error"] / row["relative_error"]
    theirs = row["error_published"] / row["relative_error_published"]
    return f" The norm of the degree-7 solution is {ours:.3g} here and {theirs:.3g} there."


def write_csv(path: Path, rows: list[Row]) -> None:
    with atomic_path(path) as temporary, temporary.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
