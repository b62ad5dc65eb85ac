"""A piece of paper to draw on, in mm from its lower left corner. A point on it is the complex number x + iy."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.image import BboxImage
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox

from platewright.geometry import Array, pairs
from platewright.pictures.marks import ARROWHEAD, Mark, merged
from platewright.pictures.placing import AROUND, Room
from platewright.pictures.style import INK, INKS, MM, TEXT_SIZE, printable

_LINE_HEIGHT = 2.5
_LONGEST_LABEL = 30


def text_width(text: str) -> float:
    """In mm, a little on the safe side."""
    shares = (
        0.35 if letter in " .,:;()il" else 1.0 if letter in "MWmw" or letter > "\u2e7f" else 0.67 for letter in text
    )
    return sum(shares) * TEXT_SIZE * 25.4 / 72


def _path(lines: Iterable[Array], closed: bool) -> Path:
    rings = (Path(pairs(np.r_[line, line[:1]] if closed else line), closed=closed) for line in lines)
    return Path.make_compound_path(*rings)


def patch_of(mark: Mark) -> PathPatch:
    """For matplotlib."""
    edge = "none" if mark.ink is None else (getattr(INKS, mark.ink), 1 if mark.fill else mark.opacity)
    face = (getattr(INKS, mark.fill), mark.opacity) if mark.fill else "none"
    style: dict[str, Any] = {"linewidth": mark.width, "linestyle": (0, mark.dashes) if mark.dashes else "-"}
    return PathPatch(_path(mark.lines, bool(mark.fill)), edgecolor=edge, facecolor=face, joinstyle="round", **style)


class Sheet:
    """What is drawn later lies on top, but text lies above all lines."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.figure = Figure(figsize=(width * MM, height * MM))
        self._paper = Affine2D().scale(MM) + self.figure.dpi_scale_trans
        self._room = Room(complex(width, height))

    def _add(self, artist: Artist, within: Sequence[Array] = ()) -> None:
        artist.set_transform(self._paper)
        self.figure.add_artist(artist)
        if within:
            artist.set_clip_path(_path(within, closed=True), self._paper)

    def draw(self, marks: Iterable[Mark]) -> None:
        for mark in merged(marks):
            self._add(patch_of(mark))

    def stroke(
        self, lines: Iterable[Array], colour: Any = INK, width: float = 0.5, within: Sequence[Array] = (), **style: Any
    ) -> None:
        self._add(PathPatch(_path(lines, False), fill=False, edgecolor=colour, linewidth=width, **style), within)

    def fill(self, rings: Iterable[Array], colour: Any, within: Sequence[Array] = (), **style: Any) -> None:
        """A ring that runs the other way round is a hole."""
        style = {"edgecolor": "none", "linewidth": 0.4} | style
        self._add(PathPatch(_path(rings, True), facecolor=colour, **style), within)

    def arrow(self, start: complex, end: complex, colour: str) -> None:
        self.stroke([np.array([start, end])], colour)
        self.fill([end + ARROWHEAD * np.exp(1j * np.angle(end - start))], colour)

    def image(self, pixels: Array, low: complex, high: complex, within: Sequence[Array]) -> None:
        """(rows, columns, 4) RGBA, from the bottom row up."""
        box = TransformedBbox(Bbox(pairs(np.array([low, high]))), self._paper)
        image = BboxImage(box, origin="lower", interpolation="bilinear", zorder=1, data=pixels)
        self.figure.add_artist(image)
        image.set_clip_path(_path(within, closed=True), self._paper)

    def text(self, at: complex, text: str, colour: str = INK, ha: str = "center", **style: Any) -> None:
        self._add(Text(at.real, at.imag, printable(text), color=colour, ha=ha, va="center_baseline", **style))

    def reserve(self, centres: Array, half: complex | Array) -> None:
        """Keep labels off boxes that reach `half` from their centres."""
        self._room.take(centres, half)

    def label(
        self,
        at: complex,
        text: str,
        colour: str = INK,
        gap: float = 1.0,
        towards: Sequence[complex] = AROUND,
        leaders: bool = False,
        upright: bool = True,
    ) -> None:
        """Text beside a point, in the first of the directions that has room. With no room it is left out."""
        lines = [line[: _LONGEST_LABEL - 1] + "…" if line[_LONGEST_LABEL:] else line for line in text.split("\n")]
        half, turn = complex(max(map(text_width, lines)) + 0.4, _LINE_HEIGHT * len(lines)) / 2, 1 if upright else 1j
        if spot := self._room.claim(at, half if upright else 1j * half.conjugate(), gap, towards, leaders):
            if spot.leader is not None:
                self.stroke([spot.leader], colour, 0.3)
            corners = half.real * np.array([-1, 1, 1, -1]) + 0.85j * half.imag * np.array([-1, -1, 1, 1])
            self.fill([spot.centre + turn * corners], "white", alpha=0.75, zorder=2)
            for k, line in enumerate(lines):
                place = spot.centre + 1j * turn * _LINE_HEIGHT * ((len(lines) - 1) / 2 - k)
                self.text(place, line, colour, rotation=0 if upright else 90, rotation_mode="anchor")
