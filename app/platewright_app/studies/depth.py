"""The stresses over the depth at one point. It follows the model, and clicks on the plate."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QComboBox, QDialog, QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout

import platewright as pw
from platewright.display import depth
from platewright.display.quantities import unit
from platewright_app.editing.numerals import as_value, local
from platewright_app.labels import paint, plain_label
from platewright_app.solving.tables import Table
from platewright_app.studies.chart import Chart
from platewright_app.tools.snapping import Snapper

if TYPE_CHECKING:
    from platewright_app.window import Window

_SOLID = "From Piltner's three-dimensional field. It has no error estimate."
_PLATE = "From plate theory: straight bending stresses and parabolic shear."


def show(window: Window) -> None:
    dialog = window.findChild(DepthDialog) or DepthDialog(window)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()


class DepthDialog(QDialog):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.setWindowTitle("Through the thickness")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.host = window
        self.subject, self.probe, self.place = QComboBox(), QComboBox(), (QLineEdit(), QLineEdit())
        self.chart, self.news, self._unit = Chart(window), plain_label(), plain_label(wrap=False)
        self.chart.setSizes([540, 460])
        self.probe.setPlaceholderText("Go to a probe")
        top, column = QHBoxLayout(), QVBoxLayout(self)
        for words, field in (("Result", self.subject), ("x", self.place[0]), ("y", self.place[1])):
            field.setAccessibleName(words)
            field.setMinimumWidth(90)
            field.setMaximumWidth(200 if field is self.subject else 110)
            top.addWidget(plain_label(words, wrap=False))
            top.addWidget(field)
        for widget in (self._unit, self.probe, plain_label("or click on the plate", "faint", wrap=False)):
            top.addWidget(widget)
        top.addStretch()
        column.addLayout(top)
        column.addWidget(self.chart, 1)
        column.addWidget(self.news)
        column.addWidget(self.chart.buttons)
        for button in self.findChildren(QPushButton):
            button.setAutoDefault(False)  # Enter belongs to the coordinates
        self.resize(min(window.width() - 40, 980), min(window.height() - 30, 720))

        self.chart.buttons.rejected.connect(self.reject)
        self.subject.activated.connect(self._refresh)
        self.probe.activated.connect(self._go_to_probe)
        for field in self.place:
            field.editingFinished.connect(self._refresh)
        window.live.changed.connect(self._follow)
        window.view.sheet.installEventFilter(self)
        self._follow()

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        if event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton:
            view = self.host.view
            z = view.point_at(complex(event.position().x(), event.position().y()))
            if z is not None and not self.host.controller.tool:
                at = Snapper(self.host.document.sketch, view.camera)(z, []).at
                self._go_to(at.real, at.imag)
        return False

    def _go_to(self, *at: float) -> None:
        for field, value in zip(self.place, at, strict=True):
            field.setText(local(f"{value:.10g}"))
        self._refresh()

    def _go_to_probe(self, row: int) -> None:
        self._go_to(*self.probe.itemData(row))
        self.probe.setCurrentIndex(-1)

    def _follow(self) -> None:
        if not (solution := self.host.live.solution):
            return self._refresh()
        model, reading = solution.model, self.host.viewing.reading
        chosen = self.subject.currentText() or (reading.subject.name if reading else "")
        self.subject.clear()
        self.subject.addItems(list(solution))
        self.subject.setCurrentText(str(chosen))
        self.probe.clear()
        for name, probe in zip(model.names("probes"), model.probes, strict=True):
            self.probe.addItem(name, probe.at)
        self.probe.setEnabled(bool(model.probes))
        self._unit.setText(unit(model, "length").label)
        if any(field.text() for field in self.place):
            return self._refresh()
        return self._go_to(*(model.probes[0].at if model.probes else _middle(solution)))

    def _refresh(self) -> None:
        solution, (x, y) = self.host.live.solution, (as_value(field.text()) for field in self.place)
        if not solution:
            return self._say("Solving…" if self.host.live.busy else "The model has no results yet.")
        if not all(isinstance(value, int | float) for value in (x, y)):
            return self._say("Give x and y as numbers.", "wrong")
        try:
            values, rows = (solution[self.subject.currentText()].through_thickness(x, y, n) for n in (41, 11))
        except ValueError as error:
            return self._say(f"{str(error).capitalize()}.", "wrong")
        self.news.setText(_SOLID if "sigma_z" in values else _PLATE)
        paint(self.news, "faint")
        table = Table(*depth.table(solution.model, rows))
        return self.chart.display(partial(depth.plot, solution.model, values), table)

    def _say(self, text: str, colour: str = "text") -> None:
        self.chart.display()
        self.news.setText(text)
        paint(self.news, colour)


def _middle(solution: pw.Solution) -> Any:
    """The middle of the plate, or the point of it that is nearest to that."""
    points = solution.surface.points
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    on_plate = np.isfinite(next(iter(solution.values())).at(*middle).w)
    return middle if on_plate else points[np.abs(points - middle).sum(axis=1).argmin()]
