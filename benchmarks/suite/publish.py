"""Puts fresh figures into a Markdown page, between its marks."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path


def refresh(page: Path, sections: Mapping[str, str]) -> None:
    """Replaces what lies between `<!-- benchmark: name -->` and the next `<!-- end -->`."""

    def fill(marked: re.Match[str]) -> str:
        name = marked[1]
        if name not in sections:
            return marked[0]
        return f"<!-- benchmark: {name} -->\n{sections[name]}\n<!-- end -->"

    marks = re.compile(r"<!-- benchmark: ([\w-]+) -->.*?<!-- end -->", re.DOTALL)
    page.write_text(marks.sub(fill, page.read_text("utf-8")), "utf-8")
