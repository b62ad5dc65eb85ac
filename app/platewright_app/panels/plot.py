"""A small plot of curves with their error bands. It is painted directly, so it keeps up with a drag."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from platewright.display.quantities import number, with_error
from platewright_app.editing.shapes import Points
from platewright_app.theme import tint
from platewright_app.viewport.camera import round_up
from platewright_app.viewport.pen import Pen


@dataclass(frozen=True)
class Curve:
    x: Points
    y: Points  # NaN leaves a gap
    error: Points | None = None


class Plot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.curves: Sequence[Curve] = ()
        self._caption, self._steps, self._cursor = "", False, -1 + 0j
        self.setMinimumSize(200, 80)
        self.setMouseTracking(True)

    def display(self, caption: str = "", curves: Sequence[Curve] = (), steps: bool = False) -> None:
        """`steps` marks each point, and takes y as a power of ten."""
        self._caption, self._steps = caption, steps
        self.curves = [curve for curve in curves if np.isfinite(curve.y).any()]
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._cursor = complex(*event.position().toTuple())
        self.update()

    def leaveEvent(self, event: Any) -> None:
        self._cursor = -1 + 0j
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            pen = Pen(painter, complex(self.width(), self.height()))
            painter.fillRect(self.rect(), self.palette().base())
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            pen.text(4 + 1j, self._caption, pen.ink.text, 1 + 1j)
            if self.curves:
                self._paint(pen)
                pen.write_labels()

    def _paint(self, pen: Pen) -> None:
        x, y = (np.concatenate([getattr(curve, key) for curve in self.curves]) for key in "xy")
        low, high = (np.nanmin(y), np.nanmax(y)) if self._steps else (min(np.nanmin(y), 0), max(np.nanmax(y), 0))
        left, top, width, height = 52, 24, self.width() - 68, self.height() - 44
        rise = round_up((high - low or 1) * 20 / max(height, 20))
        rise, run = max(rise, self._steps), max(round_up((np.ptp(x) or 1) * 55 / width), self._steps)
        low, high = rise * math.floor(low / rise), rise * max(math.ceil(high / rise), math.floor(low / rise) + 1)

        def pixel(x_: Any, y_: Any) -> Any:
            return left + width * (x_ - x.min()) / (np.ptp(x) or 1) + 1j * (top + height * (high - y_) / (high - low))

        for level in rise * np.arange(round(low / rise), round(high / rise) + 1):
            strong = level == 0 and not self._steps
            pen.line(pixel(np.array([x.min(), x.max()]), level), tint(pen.ink.faint, 1 if strong else 0.25))
            pen.text(pixel(x.min(), level) - 3, number(10.0**level if self._steps else level), pen.ink.faint, -1)
        for tick in run * np.arange(math.ceil(x.min() / run), math.floor(x.max() / run + 1e-9) + 1):
            pen.text(pixel(tick, low) + 2j, number(tick), pen.ink.faint, 1j)
        for curve in self.curves:
            for part in np.split(np.arange(len(curve.x)), np.flatnonzero(np.diff(np.isnan(curve.y))) + 1):
                if not np.isnan(curve.y[part[0]]):
                    bar = 0 if curve.error is None else curve.error[part]
                    upper, middle, lower = (pixel(curve.x[part], curve.y[part] + k * bar) for k in (1, 0, -1))
                    pen.fill([np.r_[upper, lower[::-1]]], tint(pen.ink.accent, 0.25))
                    pen.line(middle, pen.ink.accent, 1.6)
            for at in pixel(curve.x, curve.y)[np.isfinite(curve.y)] if self._steps else ():
                pen.disc(at, 2.5, pen.ink.accent, pen.ink.accent)
        if self._cursor.real >= 0 and not self._steps:
            gaps = pixel(x, y) - self._cursor
            k = int(np.nanargmin(np.abs(gaps.real) + np.abs(gaps.imag) / 100))  # of two curves, the nearer
            errors = np.concatenate([0 * curve.y if curve.error is None else curve.error for curve in self.curves])
            pen.disc(pixel(x[k], y[k]), 3, pen.ink.accent, pen.ink.paper)
            pen.label(pixel(x[k], y[k]), f"{with_error(y[k], errors[k], high - low)} at {number(x[k])}", pen.ink.text)
