"""The bar that explains the colour bands of a plot."""

from __future__ import annotations

import numpy as np

from platewright.pictures.bands import Bands
from platewright.pictures.sheet import Sheet, text_width
from platewright.pictures.style import QUIET
from platewright.words import exact


def draw_bar(sheet: Sheet, bands: Bands, y: float, unit: str, beyond: tuple[bool, bool]) -> None:
    """A pointed end says that the field goes beyond it."""
    beside = max(text_width(unit), text_width("clipped"))
    length = min(sheet.width - 16 - beside, 100)
    edges = (sheet.width - length - beside) / 2 + np.linspace(0, length, len(bands.levels)) + 1j * y
    for left, right, colour in zip(edges[:-1], edges[1:], bands.colours, strict=True):
        sheet.fill([np.array([left, right, right + 2.2j, left + 2.2j])], colour, edgecolor=QUIET, linewidth=0.2)
    for end, way in ((0, -1), (-1, 1)):
        if beyond[end]:
            tip = edges[end] + np.array([0, 2.2 * way + 1.1j, 2.2j])
            sheet.fill([tip], bands.colours[end], edgecolor=QUIET, linewidth=0.2)
    sheet.text(edges[-1] + 3.5 + 1.1j, unit, ha="left")
    if any(beyond):
        sheet.text(edges[-1] + 3.5 - 1.9j, "clipped", QUIET, ha="left")
    steps = np.diff(bands.levels)
    if not steps.any():
        sheet.text(edges.mean() - 1.9j, f"{exact(bands.levels[0], 3)} everywhere")
        return
    texts = [exact(level, 8) for level in bands.levels]
    crowding = (max(map(text_width, texts)) + 1.2) / abs(edges[1] - edges[0])
    every = next(count for count in (1, 2, 4, 5, 10, max(10, int(crowding) + 1)) if count >= crowding)
    shown = np.flatnonzero((np.arange(len(texts)) + round(bands.levels[0] / steps[0])) % every == 0)
    sheet.stroke(edges[shown, None] + np.array([0, -0.6j]), QUIET, 0.3)
    for k in shown:
        sheet.text(edges[k] - 1.9j, texts[k])
