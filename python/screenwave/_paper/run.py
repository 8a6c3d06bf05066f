"""Measuring, then writing the tables and the figures."""

from __future__ import annotations

import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._files.atomic import atomic_path
from .setup import CITATION
from .study import Plan, Study
from .tables import Row, notes, table1, table2, write_csv

_DOTS_PER_INCH = 150


def regenerate(out: Path | None, *, progress: bool, plan: Plan | None = None) -> dict[str, Any]:
    """Writes both tables and every numerical figure into the directory `out`.

    With None it computes only what the tables need, and writes nothing.

    The result is ready for JSON: the tables' rows, notes on how they compare with the published
    ones, and the files written.
    """
    # Not at the top: the command line takes the five strips from this package, and starts quickly.
    from tqdm import tqdm

    start, plan, study = time.perf_counter(), plan or Plan(), Study()
    if out is None:
        plan = replace(plan, boundary_errors=(), domain_errors=(), far_field_errors=())
    else:
        out.mkdir(parents=True, exist_ok=True)
    study.time(plan)
    for k in tqdm(plan.wavenumbers, "solving", unit="k", disable=not progress, leave=False):
        study.measure(plan, k)

    tables = {"table1": table1(plan, study), "table2": table2(plan, study)}
    files = [] if out is None else _write(out, tables, plan, study, progress)
    return {
        "paper": CITATION,
        **tables,
        "notes": notes(1, tables["table1"]) + notes(2, tables["table2"]),
        "files": [str(file) for file in files],
        "seconds": time.perf_counter() - start,
    }


def _write(
    out: Path, tables: dict[str, list[Row]], plan: Plan, study: Study, progress: bool
) -> list[Path]:
    from tqdm import tqdm

    from .figures import figures

    files = []
    for name, rows in tables.items():
        files.append(out / f"{name}.csv")
        write_csv(files[-1], rows)
    drawings = figures(plan, study).items()
    for name, draw in tqdm(drawings, "drawing", unit="figure", disable=not progress, leave=False):
        files.append(out / f"{name}.png")
        with atomic_path(files[-1]) as temporary:
            draw().savefig(temporary, dpi=_DOTS_PER_INCH)
    return files
