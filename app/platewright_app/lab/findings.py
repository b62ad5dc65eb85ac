"""A diagnosis: its verdicts, beside the plot of the one that is chosen."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QSize
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QSplitter,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from platewright import lab
from platewright_app.labels import paint, plain_label
from platewright_app.theme import ink

_INKS = {"pass": "reaction", "caution": "caution", "fail": "wrong"}


class _Roomy(QStyledItemDelegate):
    def sizeHint(self, option: Any, index: Any) -> QSize:
        return super().sizeHint(option, index) + QSize(10, 6)


class Findings(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._plots: dict[str, Callable[[Any], None]] = {}
        self.note, self.table, self.choice = plain_label(), QTableWidget(0, 3), QComboBox()
        self.canvas = FigureCanvasQTAgg(Figure(layout="constrained"))
        self.table.horizontalHeader().hide()
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().sectionResized.connect(self.table.resizeRowsToContents)
        self.table.verticalHeader().hide()
        self.table.setShowGrid(False)
        self.table.setItemDelegate(_Roomy(self))
        self.table.setAlternatingRowColors(True)
        self.table.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        right = QVBoxLayout(picture := QWidget())
        right.setContentsMargins(0, 0, 0, 0)
        right.addWidget(self.choice)
        right.addWidget(self.canvas, 1)
        self.body = QSplitter()
        self.body.addWidget(self.table)
        self.body.addWidget(picture)
        self.body.setSizes([600, 600])
        self.canvas.setMinimumSize(420, 240)
        column = QVBoxLayout(self)
        column.addWidget(self.note)
        column.addWidget(self.body, 1)
        self.table.currentCellChanged.connect(self._follow)
        self.choice.currentTextChanged.connect(self._plot)

    def say(self, text: str, colour: str = "faint", current: bool = False) -> None:
        """Verdicts that are not `current` are greyed, and their plot is hidden."""
        self.note.setText(text)
        paint(self.note, colour)
        self.body.setEnabled(current)
        self.canvas.figure.set_visible(current)
        self.canvas.draw_idle()
        for row in range(self.table.rowCount()):
            if cell := self.table.item(row, 1):
                cell.setForeground(QColor(getattr(ink(), _INKS[cell.text()] if current else "faint")))

    def display(self, found: lab.Diagnosis) -> None:
        verdicts, shown = found.verdicts, self.choice.currentText()
        self.table.setRowCount(len(verdicts))
        for row, verdict in enumerate(verdicts):
            for column, text in enumerate((verdict.title, verdict.outcome, verdict.text)):
                self.table.setItem(row, column, QTableWidgetItem(text))
        self.table.resizeRowsToContents()
        self._plots = found.plots()
        self.choice.blockSignals(True)
        self.choice.clear()
        self.choice.addItems(list(self._plots))
        self.choice.setCurrentText(shown)
        self.choice.blockSignals(False)
        self._plot(self.choice.currentText())

    def _follow(self, row: int) -> None:
        if cell := self.table.item(row, 0):
            self.choice.setCurrentIndex(max(self.choice.findText(cell.text()), 0))

    def _plot(self, title: str) -> None:
        self.canvas.figure.clear()
        self._plots[title](self.canvas.figure)
        self.canvas.draw_idle()
