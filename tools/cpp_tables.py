"""Writing tables of numbers as C++ headers."""

import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import SupportsFloat

ROOT = Path(__file__).resolve().parent.parent


def array(name: str, values: Iterable[SupportsFloat]) -> str:
    """A constexpr std::array of the nearest doubles."""
    numbers = [repr(float(value)) for value in values]
    return f"constexpr std::array<double, {len(numbers)}> {name}{{{', '.join(numbers)}}};\n"


def write_header(path: str, summary: str, namespace: str, body: str) -> None:
    """Write and format a header, at a path relative to the repository."""
    script = Path(sys.argv[0]).name
    target = ROOT / path
    target.write_text(
        f"// {summary}\n// Written by tools/{script}: do not edit.\n"
        "#pragma once\n\n#include <array>\n\n"
        f"namespace {namespace} {{\n\n{body}\n}}  // namespace {namespace}\n"
    )
    formatter = shutil.which("clang-format", path=Path(sys.executable).parent) or "clang-format"
    subprocess.run([formatter, "-i", target], check=True)
