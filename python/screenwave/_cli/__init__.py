"""The `screenwave` command. docs/command-line.md describes it and its files."""

from .commands import main

__all__ = ["main"]
