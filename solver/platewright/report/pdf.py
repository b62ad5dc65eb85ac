"""A report as a PDF, set by typst. The text goes in as JSON, so that none of it is ever read as markup."""

from __future__ import annotations

import json
from dataclasses import fields, is_dataclass
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from platewright.report.document import Picture, Report
from platewright.report.figures.style import printable, rendered

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")


def to_pdf(report: Report) -> bytes:
    with TemporaryDirectory(prefix="platewright-") as name:
        folder = Path(name)
        text = json.dumps(_data(report, folder), ensure_ascii=False)
        (folder / "report.json").write_text(text, encoding="utf-8")
        (folder / "report.typ").write_bytes(files("platewright_resources").joinpath("report.typ").read_bytes())
        letters = FT2Font(str(_FONTS / "DejaVuSans.ttf")).get_charmap()
        # Searching the system's fonts is slow, and is needed only for scripts such as Chinese.
        self_sufficient = all(ord(letter) in letters for letter in set(text))
        (folder / "fonts").mkdir()
        for font in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf"):
            (folder / "fonts" / font).write_bytes((_FONTS / font).read_bytes())
        return typst.compile(
            str(folder / "report.typ"), font_paths=[str(folder / "fonts")], ignore_system_fonts=self_sufficient
        )


def _data(part: Any, folder: Path) -> Any:
    """Plain tables and lists, each block with its class as its `kind`. Figures are drawn into the folder."""
    if isinstance(part, Picture):
        file = folder / f"{len(list(folder.iterdir()))}.svg"
        file.write_bytes(rendered(part.draw, "svg"))
        return {"title": printable(part.title), "note": printable(part.note), "file": file.name}
    if is_dataclass(part):
        return {"kind": type(part).__name__} | {f.name: _data(getattr(part, f.name), folder) for f in fields(part)}
    if isinstance(part, list | tuple):
        return [_data(item, folder) for item in part]
    return printable(part) if isinstance(part, str) else part
