"""Times screenwave against its targets and against conventional solvers.

docs/performance.md explains each part.
"""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click
from threadpoolctl import threadpool_limits

import screenwave as sw
from suite import (
    contenders,
    corners,
    fields,
    grating_race,
    gratings,
    machine,
    method_choice,
    pictures,
    professions,
    publish,
    race_tables,
    races,
    scale,
    scenes,
    speed,
    threads,
)
from suite.effort import FULL, QUICK, Effort

SAVED = Path(__file__).with_name("results.json")
DOCS = Path(__file__).parents[1] / "docs"

TABLES = {
    "speed": speed.measure,
    "fields": fields.measure,
    "scale": scale.measure,
    "threads": threads.measure,
    "gratings": gratings.measure,
    "corners": corners.measure,
    "scenes": scenes.measure,
    "professions": professions.measure,
    "choice": method_choice.measure,
}
# Each race's measurement of one solver, its table and its picture.
RACES: dict[
    str,
    tuple[
        Callable[[Any, Effort], list[races.Run]],
        Callable[[race_tables.Curves], str],
        Callable[[race_tables.Curves, Path], None],
    ],
] = {
    "time-against-k": (races.against_k, race_tables.against_k, pictures.against_k),
    "error-against-time": (races.against_error, race_tables.against_error, pictures.against_error),
    "time-against-strips": (
        races.against_strips,
        race_tables.against_strips,
        pictures.against_strips,
    ),
    "square-against-k": (corners.against_k, race_tables.against_k, pictures.square_against_k),
    "grating-error-against-time": (
        grating_race.against_error,
        race_tables.grating_against_error,
        pictures.grating_against_error,
    ),
}
PARTS = [*TABLES, *RACES]


@click.command(help=f"Runs the benchmark, or only the PARTS named: {', '.join(PARTS)}.")
@click.argument("parts", nargs=-1, type=click.Choice(PARTS), metavar="[PARTS]...")
@click.option("--quick", is_flag=True, help="Smaller sizes and fewer repeats.")
@click.option("--reuse-rivals", is_flag=True, help="Take the rivals' times from results.json.")
@click.option("--update-docs", is_flag=True, help="Write into docs/ and benchmarks/results.json.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="screenwave-out/benchmark",
    show_default=True,
    help="Where the pictures and results.json go otherwise.",
)
def main(
    parts: Sequence[str], quick: bool, reuse_rivals: bool, update_docs: bool, out: Path
) -> None:
    if quick and update_docs:
        raise click.UsageError("the manual's figures come from a full run: leave out --quick")
    results: dict[str, Any] = (
        json.loads(SAVED.read_text("utf-8")) if reuse_rivals or update_docs else {}
    )
    effort = QUICK if quick else FULL
    folder = DOCS / "images" if update_docs else out
    folder.mkdir(parents=True, exist_ok=True)
    on_strips, on_square, on_grating = (
        field.ours() + ([] if reuse_rivals else field.rivals())
        for field in (contenders, corners, grating_race)
    )
    # The solvers of each race, and the rival among them that is optional.
    entrants = dict.fromkeys(RACES, (on_strips, contenders.NGSOLVE)) | {
        "square-against-k": (on_square, contenders.NGSOLVE),
        "grating-error-against-time": (on_grating, contenders.GRCWA),
    }

    # The limit comes after the rivals are imported, to reach their BLAS too.
    with threadpool_limits(1), warnings.catch_warnings():
        # At the highest k rounding exceeds the tolerance, as is expected.
        warnings.simplefilter("ignore", sw.AccuracyWarning)
        sw.set_threads(1)
        sections = {"machine": machine.describe()}
        print(sections["machine"])
        for part in parts or PARTS:
            print(f"\n## {part}\n", flush=True)
            if part in TABLES:
                sections[part] = TABLES[part](effort)
            else:
                solvers, optional = entrants[part]
                if not reuse_rivals:
                    results[part] = {}
                    where = f"{sections['machine']} {contenders.rival_version(optional)}"
                    results.setdefault("rivals", {})[part] = where
                sections[part] = _race(part, solvers, effort, results, folder)
            print(sections[part], flush=True)

    if "rivals" in results:
        sections["rivals"] = _where_rivals_ran(results["rivals"])
        print(f"\nThe rivals were timed on:\n{sections['rivals']}")
    saved = SAVED if update_docs else out / SAVED.name
    saved.write_text(json.dumps(results, indent=1, ensure_ascii=False) + "\n", "utf-8")
    if update_docs:
        publish.refresh(DOCS / "performance.md", sections)


def _race(
    part: str,
    solvers: Sequence[contenders.Contender | grating_race.Entrant],
    effort: Effort,
    results: dict[str, Any],
    folder: Path,
) -> str:
    """Runs one race, adds it to `results`, draws it, and returns its table."""
    measure, tabulate, draw = RACES[part]
    curves = results.setdefault(part, {})
    curves.update({solver.name: measure(solver, effort) for solver in solvers})
    draw(curves, folder / f"{part}.png")
    print(f"  drawn in {folder / part}.png", file=sys.stderr)
    return tabulate(curves)


def _where_rivals_ran(machines: dict[str, str]) -> str:
    """A line for each run that the saved times come from."""
    parts: dict[str, list[str]] = {}
    for part, description in machines.items():
        parts.setdefault(description, []).append(f"`{part}`")
    return "\n".join(f"- {', '.join(names)}: {where}" for where, names in parts.items())


if __name__ == "__main__":
    main()
