"""Typst, with the report's fonts. Text goes in as data files, so that none of it is ever read as markup."""

from __future__ import annotations

import json
import shutil
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from platewright.model import Model, Notice

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_FACES = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf")


@cache
def _letters() -> frozenset[str]:
    return frozenset(map(chr, FT2Font(str(_FONTS / _FACES[0])).get_charmap())) | {"\n"}


def _compiled(source: str, files: Mapping[str, bytes], **options: Any) -> Any:
    texts = (content.decode() for name, content in files.items() if not name.endswith(".png"))
    # Searching the system's fonts is slow, and is needed only for scripts such as Chinese.
    self_sufficient = all(text.isascii() or _letters().issuperset(text) for text in texts)
    with TemporaryDirectory(prefix="platewright-") as name:
        folder = Path(name)
        for file, content in {**files, "main.typ": source.encode()}.items():
            (folder / file).write_bytes(content)
        for face in _FACES:
            shutil.copyfile(_FONTS / face, folder / face)
        main = str(folder / "main.typ")
        return typst.compile(main, font_paths=[name], ignore_system_fonts=self_sufficient, **options)


def foreign_letters(model: Model) -> list[str]:
    """Those in its names that the report's own font lacks."""
    said = str(model.model_dump(warnings=False))
    return [] if said.isascii() else sorted(letter for letter in set(said) - _letters() if letter.isprintable())


def font_notices(model: Model) -> tuple[Notice, ...]:
    """No font has a letter if it is drawn just as a code that stands for nothing."""
    if not (letters := foreign_letters(model)):
        return ()
    source = '#set page(width: 2em, height: 2em, margin: 0.4em)\n#for letter in json("letters.json") { page(letter) }'
    source = f'#set text(font: "DejaVu Sans")\n{source}'
    box, *drawn = as_pngs(
        source, {"letters.json": json.dumps(["\U000effff", *letters], ensure_ascii=False).encode()}, 100
    )
    lacking = " ".join(letter for letter, picture in zip(letters, drawn, strict=True) if picture == box)
    message = f"No font on this computer has {lacking[:40]}, so boxes are printed; install one, such as a Noto font."
    return (Notice("font-missing", message),) if lacking else ()


def as_pdf(source: str, files: Mapping[str, bytes]) -> bytes:
    return _compiled(source, files)


def as_pngs(source: str, files: Mapping[str, bytes], dpi: float) -> list[bytes]:
    """One for each page."""
    pages = _compiled(source, files, format="png", ppi=dpi)
    return pages if isinstance(pages, list) else [pages]


def rasterised(drawings: Sequence[bytes], dpi: float = 250) -> list[bytes]:
    """SVGs as PNGs. Unlike matplotlib, typst finds a font for each script."""
    pages = "".join(f'#page(image("{k}.svg"))' for k in range(len(drawings)))
    source = f"#set page(width: auto, height: auto, margin: 0pt)\n{pages}"
    return as_pngs(source, {f"{k}.svg": svg for k, svg in enumerate(drawings)}, dpi)[: len(drawings)]
