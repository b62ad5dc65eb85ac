"""The pictures of the element lab, made by following its walk-through."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from keeping import driver, keep, shoot
from PIL import Image

from platewright_app.lab import show
from platewright_app.lab.workspace import Workspace


def lab(user: Any, folder: Path) -> None:
    show(user.window)
    bench = user.window.findChild(Workspace)
    bench.setGeometry(0, 0, 1180, 728)
    user.face(bench)

    def click(table: Any, row: int, column: int) -> None:
        table.scrollToItem(table.item(row, column))
        user.push(table.viewport(), table.visualItemRect(table.item(row, column)).center())

    def diagnose(verdict: int) -> None:
        user.push(bench.buttons["Diagnose"])
        driver.until(bench.buttons["Export the page…"].isEnabled)
        click(bench.findings.table, verdict, 0)

    user.enter(bench.start, "lh3")
    diagnose(0)
    shoot(bench, "lab-modes.png")
    for row, column, text in ((0, 9, "xy"), (3, 9, "y"), (1, 10, "xy")):
        click(bench.editor.grids["P"], row, column)
        user.type(text)
    user.push(bench.tabs.tabBar(), bench.tabs.tabBar().tabRect(1).center())
    shoot(bench, "lab-groups.png")
    click(bench.editor.grids["P"], 4, 10)
    user.type("x")
    diagnose(4)
    shoot(bench, "lab-locking.png")
    bench.found.save(folder / "page.png")
    keep(Image.open(folder / "page.png").reduce(2), "lab-page.png")
