"""The commands, their options, and how they end."""

from __future__ import annotations

import io
import os
import re
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import click

from .. import _paper
from .._base import _core
from .cases import Case, Overrides, RadarCase, SeaCase, SoundCase, WaveCase, read_case
from .radar import solve_radar
from .report import Report, to_json
from .sea import solve_sea
from .solve import solve_case, solve_paper_case
from .sound import solve_sound
from .sweep import sweep_case

# What a shell reports for a process that SIGINT ended.
_INTERRUPTED = 130


def _fail(message: str, status: int = 1) -> NoReturn:
    visible = "".join(c if c.isprintable() else " " for c in message)
    click.echo(f"screenwave: {visible}", err=True)
    sys.exit(status)


class _Commands(click.Group):
    """Ends any failure with one line, where click would print usage and Python a traceback."""

    def main(self, *args: Any, **options: Any) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="replace")  # a name may not fit the terminal's encoding
        options["standalone_mode"] = False
        # Pictures need no backend, and Matplotlib will not import if this names one that it lacks,
        # as it does under a notebook of another environment.
        backend = os.environ.pop("MPLBACKEND", None)
        try:
            sys.exit(super().main(*args, **options))
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
            sys.exit(error.exit_code)
        except click.ClickException as error:
            _fail(f"error: {error.format_message()}", error.exit_code)
        except click.Abort:
            _fail("interrupted", _INTERRUPTED)
        except OSError as error:
            _fail(
                f"error: {error.filename}: {error.strerror}"
                if error.filename
                else f"error: {error}"
            )
        except (ValueError, RuntimeError, ImportError) as error:
            _fail(f"error: {error}")
        except MemoryError:
            _fail(f"error: {_core.OUT_OF_MEMORY}")
        finally:
            if backend is not None:
                os.environ["MPLBACKEND"] = backend


def _run(work: Callable[[], tuple[str, dict[str, Any]]], as_json: bool) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", category=UserWarning)
        # One library's complaints about another say nothing of the case.
        warnings.filterwarnings("ignore", category=DeprecationWarning)
        text, values = work()
    messages = list(dict.fromkeys(str(warning.message) for warning in caught))
    click.echo(
        to_json(values | {"warnings": messages, "version": _core.VERSION}) if as_json else text
    )
    for message in messages:
        click.echo(f"screenwave: warning: {message}", err=True)


def _parts(report: Report) -> tuple[str, dict[str, Any]]:
    return str(report), report.values


def _do(case: Case, out: Path, with_waves: Callable[[WaveCase, Path], Report]) -> Report:
    try:
        if isinstance(case, SeaCase):
            return solve_sea(case, out)
        if isinstance(case, SoundCase):
            return solve_sound(case, out)
        if isinstance(case, RadarCase):
            return solve_radar(case, out)
        assert isinstance(case, WaveCase)
        return with_waves(case, out)
    except _core.NotEnoughMemory as error:
        # The library says which k would fit.
        raise _core.NotEnoughMemory(
            re.sub(
                r"(?<=, or )k = ([\d.e+-]+)",
                lambda match: case.describe_wavenumber(float(match[1])),
                str(error),
            )
        ) from None


_CASE = click.Path(path_type=Path, readable=False)
_k = click.option(
    "--k", type=float, multiple=True, help="The wavenumber, in place of the case's frequency."
)
_frequency = click.option(
    "--frequency", type=float, multiple=True, help="In hertz, in place of the case's."
)
_period = click.option(
    "--period", type=float, multiple=True, help="Of water waves, in place of the case's."
)
_degrees = click.option(
    "--degrees",
    type=float,
    multiple=True,
    help="The wave's direction of travel, anticlockwise from +x, in place of the case's. "
    "With [radar], the direction in which the radar lies.",
)
_out = click.option(
    "--out",
    type=click.Path(path_type=Path),
    default="screenwave-out",
    show_default=True,
    metavar="DIR",
    help="Where the files go.",
)
_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object, for scripts.")


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(_core.VERSION, "--version", message="screenwave %(version)s")
def main() -> None:
    """Scattering of a 2D wave by strips, walls and solids: barriers, radar targets, harbours."""


@main.command()
@click.argument("file", metavar="[CASE.toml]", type=_CASE, required=False)
@_k
@_frequency
@_period
@_degrees
@_out
@_json
def solve(file: Path | None, out: Path, as_json: bool, **options: tuple[float, ...]) -> None:
    """Solve a case, and write its tables and its picture.

    A case has one wave, states of the sea, sound in bands, or a radar. With no file, solve the
    paper's five strips by the paper's method, and check the answer against another method.
    """
    given = Overrides(**options)

    def work() -> tuple[str, dict[str, Any]]:
        if file is not None:
            return _parts(_do(read_case(file, given), out, solve_case))
        if given.frequency or given.period:
            raise ValueError("the paper's case has no units; give --k, or a case file")
        return _parts(solve_paper_case(given.k, given.degrees, out))

    _run(work, as_json)


@main.command()
@click.argument("file", metavar="CASE.toml", type=_CASE)
@_k
@_frequency
@_period
@_degrees
@_out
@_json
def sweep(file: Path, out: Path, as_json: bool, **options: tuple[float, ...]) -> None:
    """Solve for every frequency and wave of a case's [wave].

    The options that replace them may be repeated. An interrupted sweep resumes when it is run
    again. Any other case is solved as by solve.
    """

    def resumable(case: WaveCase, out: Path) -> Report:
        try:
            return sweep_case(case, out)
        except KeyboardInterrupt:
            _fail("interrupted; the same command will resume the sweep", _INTERRUPTED)

    def work() -> tuple[str, dict[str, Any]]:
        return _parts(_do(read_case(file, Overrides(**options)), out, resumable))

    _run(work, as_json)


@main.command()
@_out
@_json
@click.option("--tables", is_flag=True, help="Print the tables alone, and write no file.")
def paper(out: Path, as_json: bool, tables: bool) -> None:
    """Regenerate the paper's tables and figures."""

    def work() -> tuple[str, dict[str, Any]]:
        result = _paper.regenerate(None if tables else out, progress=sys.stderr.isatty())
        return _paper.report(result), result

    _run(work, as_json)
