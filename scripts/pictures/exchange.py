"""The pictures of docs/import.md and docs/export.md."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import Any

from keeping import RESOURCES, driver, keep, shoot
from PIL import Image

import platewright as pw
from platewright_app.exchange import importing


def exchange(user: Any, folder: Path) -> None:
    drawn = import_module("drawn")
    dialog = importing.show(user.window, drawn.floor(drawn.Sheet(folder / "level 2.dxf", units=4)).saved())
    assert dialog is not None
    driver.until(dialog.ok.isEnabled)
    shoot(dialog, "import.png")
    dialog.reject()

    pw.export(pw.load(RESOURCES / "examples" / "floor.toml"), folder / "plots.png", fields=["w", "Mx"])
    with Image.open(folder / "plots.png") as plots:
        plots.thumbnail((1100, 1100), Image.Resampling.LANCZOS)
        keep(plots, "export.png")
