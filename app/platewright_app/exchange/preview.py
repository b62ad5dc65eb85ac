"""The drawing, with the model that it gives on top. The wheel zooms, a drag pans, and a double click fits."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen, QTransform, QWheelEvent
from PySide6.QtWidgets import QWidget

import platewright as pw
from platewright.pictures.items import STRUCTURE, Item, body_of, items_of
from platewright.pictures.symbols import Symbols
from platewright_app.theme import ink, tint
from platewright_app.viewport.pen import Pen, on_paper

ROLE_COLOURS = {"outline": "text", "opening": "text", "column": "accent", "wall": "accent"}
ROLE_COLOURS |= {"partition": "load", "beam": "accent", "hinge": "text"}
ROLE_COLOURS |= {"region": "reaction", "outline+wall": "accent", "outline+column": "accent"}
ROLE_COLOURS |= {"wall+column": "accent", "opening+wall": "accent", "ignore": "faint"}


class Preview(QWidget):
    """Everything is held in the drawing's units, and from `_origin`, so that survey coordinates cost no digits."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(420, 300)
        self.setToolTip("Turn the wheel to zoom, and drag to pan. A double click shows it all.")
        self.roles: dict[str, str] = {}
        self.lit: str | None = None  # a layer
        self.mark: tuple[float, float] | None = None  # in the model's units
        self._layers: dict[str, QPainterPath] = {}
        self._items: list[Item] = []
        self._body: Any = None
        self._origin, self._scale, self._shift = np.zeros(2), 1.0, np.zeros(2)  # the last is the model's origin
        self._whole = self._box = np.array([[0.0, 0], [1, 1]])
        self._zoom, self._pan, self._held = 1.0, QPointF(), QPointF()

    def _path(self, lines: Iterable[Any]) -> QPainterPath:
        path = QPainterPath()
        for line in lines:
            points = (np.asarray(line) - self._origin).tolist()
            path.moveTo(*points[0])
            for x, y in points[1:] or [np.add(points[0], 1e-6 * np.ptp(self._whole, axis=0))]:
                path.lineTo(x, y)
        return path

    def show_drawing(self, lines: dict[str, list[Any]]) -> None:
        if points := [line for layer in lines.values() for line in layer]:
            every = np.concatenate(points)
            self._origin = np.median(every, axis=0)
            self._whole = np.array([every.min(axis=0), every.max(axis=0)]) - self._origin
        self._layers = {name: self._path(layer) for name, layer in lines.items()}
        self.show_model(None)

    def show_model(self, model: pw.Model | None, scale: float = 1.0, origin: tuple[float, float] = (0, 0)) -> None:
        self._items, self._scale, self.mark, box = [], scale, None, self._whole
        self._shift = np.array(origin)
        if model:
            self._items, self._body, outline = (
                items_of(model, *STRUCTURE, "loads"),
                body_of(model),
                model.plate.shape.outline(),
            )
            box = (np.array([outline.min(axis=0), outline.max(axis=0)]) + origin) / scale - self._origin
            strays = np.ptp(self._whole, axis=0).max() >= 3 * np.ptp(box, axis=0).max()
            box = box if strays else self._whole  # far strays must not shrink the plate
        if not np.allclose(box, self._box):
            self._box, self._zoom, self._pan = box, 1.0, QPointF()
        self.update()

    def _transform(self) -> QTransform:
        size, centre = np.ptp(self._box, axis=0), self._box.mean(axis=0)
        step = 0.92 * self._zoom / max(size[0] / self.width(), size[1] / self.height(), 1e-30)
        middle = QPointF(self.rect().center()) + self._pan
        return QTransform(step, 0, 0, -step, middle.x() - step * centre[0], middle.y() + step * centre[1])

    def pixel(self, x: float, y: float) -> QPointF:
        """Of a point in the model's units."""
        return self._transform().map(QPointF(*(np.add([x, y], self._shift) / self._scale - self._origin)))

    def _on_paper(self, z: Any) -> Any:
        """Points in the model's units."""
        to, z = self._transform(), (z + complex(*self._shift)) / self._scale - complex(*self._origin)
        return on_paper(to.m11() * np.conj(z) + complex(to.dx(), to.dy()))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(ink().paper))
            pen, transform = Pen(painter, complex(self.width(), self.height())), self._transform()
            pen.ink = replace(pen.ink, support=pen.ink.accent)
            symbols = Symbols(self._on_paper, self._items[0].points if self._items else np.zeros(1))

            def draw(layer: str, colour: str, opacity: float) -> None:
                stroke = QPen(tint(getattr(ink(), colour), opacity), 1, c=Qt.PenCapStyle.RoundCap)
                painter.strokePath(transform.map(self._layers[layer]), stroke)

            pen.draw([symbols.body(self._body)] if self._items else [])
            for name in self._layers:
                role = self.roles.get(name, "ignore")
                draw(name, ROLE_COLOURS[role], 0.3 if role == "ignore" else 0.55)
            pen.draw(mark for item in self._items for mark in symbols.marks(item))
            if self.lit in self._layers:
                draw(self.lit, "load", 1)
            if self.mark:
                pen.disc(complex(*self.pixel(*self.mark).toTuple()), 14, ink().wrong, width=2)

    def wheelEvent(self, event: QWheelEvent) -> None:
        zoom = float(np.clip(self._zoom * 1.25 ** (event.angleDelta().y() / 120), 1e-3, 1e4))
        arm = event.position() - QPointF(self.rect().center())
        self._pan, self._zoom = arm + (self._pan - arm) * (zoom / self._zoom), zoom
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held = event.position() - self._pan

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pan = event.position() - self._held
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._zoom, self._pan, self._held = 1.0, QPointF(), event.position()
        self.update()
