"""Where pictures come from, and where they are kept."""

from __future__ import annotations

import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PICTURES, RESOURCES = ROOT / "docs" / "pictures", ROOT / "resources" / "platewright_resources"
sys.path.append(str(ROOT / "tests"))
driver: Any = import_module("app.driver")


def image_of(grabbed: Any) -> Image.Image:
    """From a QImage."""
    return Image.fromarray(driver.pixels(grabbed).astype(np.uint8))


def keep(picture: Image.Image, name: str) -> None:
    few = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    few.save(PICTURES / name, optimize=True)


def shoot(widget: Any, name: str) -> None:
    driver.breathe()
    keep(image_of(widget.grab().toImage()), name)
