"""The calculation report: one description of it, and a writer for each format."""

from __future__ import annotations

import os
from pathlib import Path

from platewright.io.toml import replacing
from platewright.report.chapters import describe
from platewright.report.pdf import to_pdf
from platewright.results.solution import Solution

__all__ = ["describe", "write_report"]

_WRITERS = {".pdf": to_pdf}


def write_report(solution: Solution, path: str | os.PathLike[str]) -> None:
    """Write the report of a solution, in the format of the file's extension. If that fails, an old file stays whole."""
    path = Path(path)
    if path.suffix.lower() not in _WRITERS:
        raise ValueError(f"{path}: there is no such format of report; end the name with {' or '.join(_WRITERS)}")
    content = _WRITERS[path.suffix.lower()](describe(solution))
    with replacing(path) as draft:
        draft.write_bytes(content)
