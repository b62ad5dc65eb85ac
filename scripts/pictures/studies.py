"""The pictures of the two studies."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from keeping import RESOURCES, driver, shoot

import platewright as pw
from platewright_app.studies.comparing import CompareDialog
from platewright_app.studies.depth import DepthDialog


def studies(user: Any, folder: Path) -> None:
    model = pw.load(RESOURCES / "examples" / "skew-deck.toml")
    user.begin(model)
    (comparing := CompareDialog(user.window, model)).show()
    user.push(comparing.start)
    driver.until(lambda: not comparing.worker.busy)
    shoot(comparing, "compare.png")
    comparing.reject()
    user.begin(model.edited(("analysis", "element"), "piltner"))
    user.settle()
    (depth := DepthDialog(user.window)).show()
    shoot(depth, "depth.png")
    depth.reject()
