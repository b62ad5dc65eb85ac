"""Strokes, arrows and plain-text labels in the view. Points are pixels, as complex numbers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from platewright.pictures.marks import Mark
from platewright.pictures.placing import Room
from platewright_app.theme import ink, tint

SOLID, DASHED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine
MM = 4.8
"""Pixels to a millimetre of the pictures' paper."""
POINT = MM * 25.4 / 72
Colour = str | QColor


def on_paper(pixels: Any) -> Any:
    return np.conj(pixels) / MM


def on_screen(z: Any) -> Any:
    return np.conj(z) * MM


def _polygon(points: Any) -> QPolygonF:
    return QPolygonF([QPointF(z.real, z.imag) for z in np.asarray(points, dtype=complex).tolist()])


class Pen:
    def __init__(self, painter: QPainter, size: complex) -> None:
        self.painter, self.ink, self._room = painter, ink(), Room(size)
        self._labels: list[tuple[complex, str, Colour, bool]] = []
        self.tips: list[tuple[QRectF, str]] = []
        """What a pointer is told where it rests."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        font = painter.font()
        font.setPointSizeF(0.92 * font.pointSizeF())
        painter.setFont(font)

    def write_smaller(self) -> None:
        """From now on."""
        font = self.painter.font()
        font.setPointSizeF(0.85 * font.pointSizeF())
        self.painter.setFont(font)

    def draw(self, marks: Iterable[Mark]) -> None:
        for mark in marks:
            pen = QPen(Qt.PenStyle.NoPen)
            if mark.ink:
                colour = tint(getattr(self.ink, mark.ink), 1 if mark.fill else mark.opacity)
                pen = QPen(colour, POINT * mark.width, SOLID, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
                pen.setDashPattern(list(mark.dashes))
            self.painter.setPen(pen)
            polygons = [_polygon(on_screen(line)) for line in mark.lines]
            if not mark.fill:
                for polygon in polygons:
                    self.painter.drawPolyline(polygon)
                continue
            path = QPainterPath()
            path.setFillRule(Qt.FillRule.WindingFill)
            for polygon in polygons:
                path.addPolygon(polygon)
                path.closeSubpath()
            self.painter.setBrush(tint(getattr(self.ink, mark.fill), mark.opacity))
            self.painter.drawPath(path)

    def line(self, points: Any, colour: Colour, width: float = 1.0, style: Qt.PenStyle = SOLID) -> None:
        self.painter.setPen(QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin))
        self.painter.drawPolyline(_polygon(points))

    def strokes(self, starts: Any, ends: Any, colour: Colour, width: float = 1.0) -> None:
        self.painter.setPen(QPen(QColor(colour), width))
        self.painter.drawLines(_polygon(np.stack([starts, ends], axis=-1).ravel()).toList())

    def fill(self, rings: Iterable[Any], colour: Colour) -> None:
        path = QPainterPath()
        for ring in rings:
            path.addPolygon(_polygon(ring))
        self.painter.fillPath(path, QColor(colour))

    def disc(self, at: complex, radius: float, edge: Colour, inside: Colour | None = None, width: float = 1.5) -> None:
        self.painter.setPen(QPen(QColor(edge), width))
        self.painter.setBrush(QColor(inside) if inside else Qt.BrushStyle.NoBrush)
        self.painter.drawEllipse(QPointF(at.real, at.imag), radius, radius)

    def marker(self, at: Any, corners: Any, edge: Colour, inside: Colour) -> None:
        self.painter.setPen(QPen(QColor(edge), 1.4, SOLID, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin))
        self.painter.setBrush(QColor(inside))
        self.painter.drawConvexPolygon(_polygon(at + corners))

    def arrow(self, tail: complex, tip: complex, colour: Colour, width: float = 1.5) -> None:
        if length := abs(tip - tail):
            back = (tail - tip) / length * min(4.5 * width, length)
            self.line([tail, tip + back / 2], colour, width)
            self.fill([tip + back * np.array([0, 1 + 0.42j, 1 - 0.42j])], colour)

    def frame(self, at: complex, text: str, side: complex, padding: complex = 3 + 1j) -> QRectF:
        """The box of a text that lies to one `side` of a point: 1 is right, -1j above, 0 centred."""
        size = self.painter.fontMetrics().size(0, text)
        half = complex(size.width(), size.height()) / 2 + padding
        corner = at + complex(side.real * half.real, side.imag * half.imag) - half
        return QRectF(corner.real, corner.imag, 2 * half.real, 2 * half.imag)

    def text(self, at: complex, text: str, colour: Colour, side: complex = 0) -> None:
        self.painter.setPen(QColor(colour))
        self.painter.drawText(self.frame(at, text, side), Qt.AlignmentFlag.AlignCenter, text)

    def plaque(self, box: QRectF, text: str, colour: Colour, behind: Colour | None = None) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(behind or tint(self.ink.paper, 0.85)))
        self.painter.drawRoundedRect(box, 3, 3)
        self.painter.setPen(QColor(colour))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        self._room.take(complex(*box.center().toTuple()), complex(box.width(), box.height()) / 2)

    def reserve(self, at: complex, radius: float) -> None:
        """Keep labels off a symbol."""
        self._room.take(at, radius * (1 + 1j))

    def label(
        self,
        at: complex,
        text: str,
        colour: Colour,
        gap: float = 7,
        first: complex = -1j,
        insist: bool = False,
        detail: str = "",
        upright: bool = True,
        beside: bool = False,
    ) -> None:
        """Beside a point, on the first side that is free. Where there is no room it is left out, not overprinted.

        One that insists may stand further off, at the end of a leader. A `first` side of 0 is on the point, or nowhere.
        One that is `beside` a line has only that side and the opposite one.
        """
        size = self._label_box(0, text)
        half = complex(size.width(), size.height()) / 2 if upright else complex(size.height(), size.width()) / 2
        sides = [first, -first, 1, -1, 1j, -1j, 1 - 1j, -1 + 1j, 1 + 1j, -1 - 1j] if first else [0j]
        if detail:
            self.tips.append((QRectF(at.real - 5, at.imag - 5, 10, 10), detail))
        if spot := self._room.claim(at, half, gap, sides[:2] if beside else sides, insist):
            if spot.leader is not None:
                self.line(spot.leader, colour)
            self._labels.append((spot.centre, text, colour, upright))
            if detail:
                corner = spot.centre - half
                self.tips.insert(0, (QRectF(corner.real, corner.imag, 2 * half.real, 2 * half.imag), detail))

    def _label_box(self, at: complex, text: str) -> QRectF:
        return self.frame(at, text, 0, 2 - 1j)

    def write_labels(self) -> None:
        """Last of all, so that no line crosses them."""
        while self._labels:
            centre, text, colour, upright = self._labels.pop()
            self.painter.save()
            self.painter.translate(centre.real, centre.imag)
            self.painter.rotate(0 if upright else -90)
            self.plaque(self._label_box(0, text), text, colour)
            self.painter.restore()
