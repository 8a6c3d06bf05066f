"""The values that the paper prints."""

from __future__ import annotations

import csv
from importlib import resources

# The columns of each row, found by its incidence and wavenumber. A blank is None.
Published = dict[tuple[str, int], dict[str, float | None]]


def published_table(number: int) -> Published:
    text = (resources.files(__package__) / f"published-table{number}.csv").read_text("utf-8")
    table: Published = {}
    for row in csv.DictReader(line for line in text.splitlines() if not line.startswith("#")):
        key = row.pop("incidence"), int(row.pop("k"))
        table[key] = {name: float(cell) if cell else None for name, cell in row.items()}
    return table
